package schema

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/solver/words"
)

// blankWord clears a cell. Nothing at all after = is refused instead, since it
// is what a script with an unset variable would write.
const blankWord = "blank"

func (t Target) parseValue(op Op, text string) (Value, error) {
	column, folded := t.Column, words.Fold(text)
	short := t.model.shorthandFor(column)
	switch {
	case text == "":
		return Value{}, fmt.Errorf("a value must follow %s; to clear the cell, write =%s", op, blankWord)
	case op == OpSet && folded == blankWord && (column.Required || column.Name == "probability"):
		return Value{}, fmt.Errorf("%s cannot be blank; give a number", column.Name)
	case op == OpSet && folded == blankWord:
		return Value{}, nil
	case op == OpSet && short != nil && short.Mark != "" && folded == short.Mark:
		return Value{Text: short.Mark}, nil
	case column.Numeric():
		number, err := column.ParseOperand(op, text)
		return Number(number), err
	case op != OpSet:
		return Value{}, fmt.Errorf("%s holds text, which only = can change", column.Name)
	}
	s := scanner{rest: text}
	if inner, quoted, err := s.quoted(); quoted && err == nil && s.rest == "" {
		text = strings.TrimSpace(inner)
	}
	return Value{Text: text}, nil
}

// ParseOperand reads the number that op applies to the column. A percentage is
// taken where it can mean only one thing.
func (col *Column) ParseOperand(op Op, text string) (float64, error) {
	digits, percent := strings.CutSuffix(norm.NFKC.String(text), "%")
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	share := number
	if percent {
		share = OpDivide.calculate(number, 100)
	}
	switch {
	case err != nil || math.IsNaN(number) || math.IsInf(number, 0):
		return 0, fmt.Errorf("%q is not a plain number; write it like 1250.5 or 2e6, without commas or a unit", text)
	case op == OpDivide && number == 0:
		return 0, errors.New("nothing can be divided by 0")
	case op == OpMultiply && (share < 0 && share >= -1 || percent && digits[0] == '+'):
		return 0, fmt.Errorf("*= takes a factor, not a change; for a change of %s, write *=%s", text, words.Typed(1+share))
	case !percent:
		return number, nil
	case op == OpAdd || op == OpSubtract:
		return 0, fmt.Errorf("a percentage is ambiguous here; for a change of %s, write *=%s", text, words.Typed(op.calculate(1, share)))
	case op == OpSet && !col.Unit.IsFraction():
		return 0, fmt.Errorf("%s is in %s; for %s of what it is now, write *=%[3]s", col.Name, col.Unit, text)
	}
	return share, nil
}
