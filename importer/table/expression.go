package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/efp"
)

// expression is a parsed formula, or a part of one: an operation on its
// arguments, or else a reference, or else a constant.
type expression struct {
	operation string // an operator, or a function's name in capitals
	args      []*expression
	ref       *reference
	constant  Cell
}

// reference is an area that a formula reads.
type reference struct {
	sheet *sheetEntry
	area
}

// offset is a place within a range, or a range's size.
type offset struct{ column, row int }

func (r *reference) size() offset { return offset{r.right - r.left + 1, r.bottom - r.top + 1} }

// maxFormulaBytes is Excel's own limit on a formula's length.
const maxFormulaBytes = 8192

// bindings ranks the operators as Excel does. All group from the left, and a
// sign binds tighter than any: -2^2 is 4.
var bindings = map[string]int{"=": 1, "<>": 1, "<": 1, "<=": 1, ">": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}

// formulaParser keeps the first error met, and then sees no more tokens.
type formulaParser struct {
	book   *Book
	sheet  *sheetEntry
	tokens []efp.Token
	err    error
}

func (b *Book) parseFormula(sheet *sheetEntry, formula string) (_ *expression, err error) {
	defer func() {
		if recover() != nil { // The lexer indexes past the end of some malformed formulas.
			err = errNeedsExcel
		}
	}()
	plain := b.expandNames(sheet, formula)
	if plain == "" || len(plain) > maxFormulaBytes {
		return nil, errors.New("is empty or too long")
	}
	lexer := efp.ExcelParser()
	p := &formulaParser{book: b, sheet: sheet, tokens: lexer.Parse(plain)}
	p.take(efp.TokenTypeOperatorInfix, efp.TokenSubTypeLogical) // the opening =
	parsed := p.operation(1)
	if len(p.tokens) > 0 {
		p.fail(errNeedsExcel)
	}
	return parsed, p.err
}

func (p *formulaParser) fail(err error) *expression {
	p.tokens, p.err = nil, cmp.Or(p.err, err)
	return &expression{}
}

func (p *formulaParser) at(kind, subtype string) bool {
	return len(p.tokens) > 0 && p.tokens[0].TType == kind && (subtype == "" || p.tokens[0].TSubType == subtype)
}

func (p *formulaParser) take(kind, subtype string) bool {
	found := p.at(kind, subtype)
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

// operation reads terms joined by operators that bind at least so tightly.
func (p *formulaParser) operation(binding int) *expression {
	left := p.term()
	for p.at(efp.TokenTypeOperatorInfix, "") && bindings[p.tokens[0].TValue] >= binding {
		operator := p.tokens[0].TValue
		p.tokens = p.tokens[1:]
		left = &expression{operation: operator, args: []*expression{left, p.operation(bindings[operator] + 1)}}
	}
	return left
}

func (p *formulaParser) term() *expression {
	if len(p.tokens) == 0 {
		return p.fail(errNeedsExcel)
	}
	token := p.tokens[0]
	p.tokens = p.tokens[1:]
	var term *expression
	switch opens := token.TSubType == efp.TokenSubTypeStart; {
	case token.TType == efp.TokenTypeOperand:
		term = p.operand(token)
	case token.TValue == "+":
		return p.term()
	case token.TValue == "-":
		return &expression{operation: "-", args: []*expression{{}, p.term()}}
	case opens && token.TType == efp.TokenTypeFunction:
		term = p.call(strings.TrimPrefix(strings.ToUpper(token.TValue), "_XLFN."))
	case opens:
		if term = p.operation(1); !p.take(efp.TokenTypeSubexpression, efp.TokenSubTypeStop) {
			return p.fail(errNeedsExcel)
		}
	default:
		return p.fail(errNeedsExcel)
	}
	for p.take(efp.TokenTypeOperatorPostfix, "") {
		term = &expression{operation: "/", args: []*expression{term, {constant: Cell{Kind: Number, Number: 100}}}}
	}
	return term
}

func (p *formulaParser) call(name string) *expression {
	call := &expression{operation: name}
	for !p.take(efp.TokenTypeFunction, efp.TokenSubTypeStop) {
		if len(call.args) > 0 && !p.take(efp.TokenTypeArgument, "") {
			return p.fail(errNeedsExcel)
		}
		call.args = append(call.args, p.operation(1))
	}
	return call
}

func (p *formulaParser) operand(token efp.Token) *expression {
	switch text := token.TValue; token.TSubType {
	case efp.TokenSubTypeError:
		return p.fail(fmt.Errorf("holds %s", text))
	case efp.TokenSubTypeNumber:
		return &expression{constant: numberCell(text, false)}
	case efp.TokenSubTypeText:
		return &expression{constant: Cell{Kind: Text, Text: text}}
	default:
		if truth, err := strconv.ParseBool(strings.ToUpper(text)); err == nil && len(text) > 1 {
			return &expression{constant: truthCell(truth)}
		}
		ref, ok := p.book.parseReference(p.sheet, text)
		if !ok {
			return p.fail(fmt.Errorf("refers to %s, which is not a range of this workbook", text))
		}
		return &expression{ref: ref}
	}
}

func (b *Book) parseReference(sheet *sheetEntry, text string) (*reference, bool) {
	if bang := strings.LastIndexByte(text, '!'); bang >= 0 {
		i := slices.IndexFunc(b.sheets, func(e *sheetEntry) bool { return strings.EqualFold(e.name, text[:bang]) })
		if i < 0 {
			return nil, false
		}
		sheet, text = b.sheets[i], text[bang+1:]
	}
	a, ok := parseArea(text)
	return &reference{sheet, a}, ok
}
