package schema

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/words"
)

// Op is what an edit does to the cells it reaches.
type Op string

// The operations, as they are written.
const (
	OpSet      Op = "="
	OpAdd      Op = "+="
	OpSubtract Op = "-="
	OpMultiply Op = "*="
	OpDivide   Op = "/="
)

// Edit is a change to some inputs of a case, such as
// plants[fuel=NG].fuel_price*=1.2.
//
// Arithmetic takes a blank cell for what it stands for, such as an availability
// of 1. Any other blank means "none" or "no limit", and stays blank.
type Edit struct {
	Target Target
	Op     Op
	Value  Value // a number, unless Op is OpSet
}

// String writes the edit so that ParseEdit reads it back.
func (e Edit) String() string {
	value := e.Value.String()
	switch {
	case e.Value == Value{}:
		value = blankWord
	case !e.Target.Column.Numeric():
		value = Quote(value)
	}
	return e.Target.String() + string(e.Op) + value
}

// SetsNumber reports whether the edit writes a number whatever its cells held.
func (e Edit) SetsNumber() bool { return e.Op == OpSet && e.Value.Number.Set }

// EditError says why an edit or a target cannot be read, or does not fit a case.
type EditError struct {
	Edit   string
	Reason error
}

func (e *EditError) Error() string { return fmt.Sprintf("%s: %v", e.Edit, e.Reason) }

// Editing is what a model adds to the edits that follow from its sheets.
type Editing struct {
	Shorthands []Shorthand

	// Cells returns the cells of a case that an edit reaches. It may first add the
	// rows that the edit needs. For an ordinary column it calls Target.Cells.
	Cells func(c Case, e Edit) ([]Cell, error)

	// Hint returns advice on a word that is no column of a sheet, or a blank. The
	// sheet is nil for the first word of an edit.
	Hint func(sheet *Sheet, word string, inBrackets bool) string
}

// Shorthand is a word that stands for a column at the head of an edit, as in
// demand[Peak]*=1.1.
type Shorthand struct {
	Word      string
	Aliases   []string
	Column    *Column
	Selectors []*Column // a bare name in brackets is looked up in the first
	Mark      string    // a text that the cells may hold in place of a number
}

// Cell is the place of one value that an edit can reach.
type Cell interface {
	Label(selector *Column) string // the name that its row has in a selector
	Number() Optional              // what it holds, or what its blank stands for
	Set(Value) error
}

// Apply returns a copy of the valid case c with the edits made in order. An edit
// that reaches no cell gives an *EditError, and edits that together break a rule
// of the workbook give the error of Validate.
func Apply[C Case](c C, edits ...Edit) (edited C, err error) {
	model := c.Schema()
	clone := model.Clone(c)
	for _, edit := range edits {
		if err := edit.apply(clone); err != nil {
			return edited, &EditError{edit.String(), err}
		}
	}
	model.Tidy(clone)
	if err := clone.Validate(); err != nil {
		return edited, err
	}
	return clone.(C), nil
}

func (e Edit) cells(c Case) ([]Cell, error) {
	if model := c.Schema(); model != e.Target.model {
		return nil, fmt.Errorf("it is an edit of %s cases, which this case is not", e.Target.model.Name)
	}
	// A sheet whose rows refer to names elsewhere, as Fuels does, gets the rows that
	// let a number be set where there was none.
	sheet := e.Target.Column.Sheet
	if key := sheet.Columns[0]; sheet.Keys == 1 && key.Names != nil && e.SetsNumber() {
		for _, name := range key.Names(c) {
			if e.Target.Allows(key, name) {
				sheet.AddRow(c, name)
			}
		}
	}
	return e.Target.model.Editing.Cells(c, e)
}

func (e Edit) apply(c Case) error {
	cells, err := e.cells(c)
	if err != nil {
		return err
	}
	if e.Op != OpSet {
		cells = slices.DeleteFunc(cells, func(cell Cell) bool { return !cell.Number().Set })
	}
	if len(cells) == 0 {
		return fmt.Errorf("%s is blank wherever this applies, so there is nothing to calculate with; give it a value with =", e.Target.Column.Name)
	}
	value := e.Value
	if names := e.Target.Column.Names; names != nil {
		// The name as it is spelt now wins, wherever the edited rows come.
		value.Text = words.Spelling(names(c), value.Text)
	}
	for _, cell := range cells {
		if e.Op != OpSet {
			value = Number(e.Op.calculate(cell.Number().Value, e.Value.Number.Value))
		}
		if err := cell.Set(value); err != nil {
			return err
		}
	}
	return nil
}

// calculate gives the number that a person would type: 3.3 for 3 × 1.1, not
// 3.3000000000000003. It keeps the 15 digits that Excel keeps.
func (op Op) calculate(old, operand float64) float64 {
	v := operand
	switch op {
	case OpAdd:
		v = old + operand
	case OpSubtract:
		v = old - operand
	case OpMultiply:
		v = old * operand
	case OpDivide:
		v = old / operand
	case OpSet:
	}
	if v == old {
		return old
	}
	return AsKept(v)
}
