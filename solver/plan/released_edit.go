package plan

import (
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

type (
	// Op is what an edit does to the cells it reaches.
	Op = schema.Op
	// EditError says why an edit or a target cannot be read, or does not fit a case.
	EditError = schema.EditError
)

// The operations, as they are written.
const (
	OpSet      = schema.OpSet
	OpAdd      = schema.OpAdd
	OpSubtract = schema.OpSubtract
	OpMultiply = schema.OpMultiply
	OpDivide   = schema.OpDivide
)

// Edit is a schema.Edit.
type Edit struct {
	Target Target
	Op     Op
	Value  Value // a number, unless Op is OpSet
}

// ParseEdit reads an edit of a one-year case; see schema.Model.ParseEdit.
func ParseEdit(text string) (Edit, error) {
	e, err := Model.ParseEdit(text)
	return Edit{Target{e.Target}, e.Op, e.Value}, err
}

func (e Edit) described() schema.Edit {
	return schema.Edit{Target: e.Target.Target, Op: e.Op, Value: e.Value}
}

// String writes the edit so that ParseEdit reads it back.
func (e Edit) String() string { return e.described().String() }

// Apply returns a copy of the valid case c with the edits made; see schema.Apply.
func (c *Case) Apply(edits ...Edit) (*Case, error) {
	return schema.Apply(c, list.Map(edits, Edit.described)...)
}

// Target is a schema.Target, of any model.
type Target struct{ schema.Target }

// ParseTarget reads the left side of an edit of a one-year case.
func ParseTarget(text string) (Target, error) {
	t, err := Model.ParseTarget(text)
	return Target{t}, err
}

// Column returns the column that the target lies in, which gives its unit and range.
func (t Target) Column() *Column { return releasedColumn(t.Target.Column) }

// Edit returns the edit that does op with a number to the target.
func (t Target) Edit(op Op, number float64) Edit { return Edit{t, op, schema.Number(number)} }

// Numbers returns what a numeric target now holds in the case, without the
// blanks that stand for no number. A match of nothing gives an *EditError.
func (t Target) Numbers(c *Case) (numbers []float64, err error) {
	held, err := t.Held(c, OpSet)
	for _, n := range held {
		if n.Set {
			numbers = append(numbers, n.Value)
		}
	}
	return numbers, err
}
