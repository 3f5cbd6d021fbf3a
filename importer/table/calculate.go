package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/schema"
)

// calculator works out formulas that have no saved result, as in a workbook that
// a script wrote. It takes on only what every spreadsheet calculates alike. Any
// other formula becomes an Error cell, so that the user saves the file in Excel.
type calculator struct {
	book  *Book
	work  int
	depth int
}

const (
	formulaCost = 10

	// A chain of formulas is followed by recursion, through each of their parts.
	maxFormulaDepth = 50_000
)

var (
	errCircular    = errors.New("is part of a circular reference")
	errNeedsExcel  = errors.New("that only Excel can calculate")
	errFormulaWork = fmt.Errorf("%w: its formulas have no saved results, and calculating them is over the limit on formula work; open the workbook in Excel and save it", ErrTooLarge)
)

// bookError is a fault of the whole book, met while calculating one cell.
type bookError struct{ error }

func (e bookError) Unwrap() error { return e.error }

// calculateRow returns the row with a result in place of each unsaved formula.
func (b *Book) calculateRow(entry *sheetEntry, row Row) (Row, error) {
	if !slices.ContainsFunc(row.Cells, func(c Cell) bool { return c.Has(calculated) }) {
		return row, nil
	}
	sheet, err := b.loadRaw(entry)
	if err != nil {
		return row, err
	}
	stored := sheet.rowsIn(area{top: row.Number, bottom: row.Number})
	if len(stored) == 0 {
		return row, errors.New("the workbook changed while it was being read; try again")
	}
	row.Cells = make([]Cell, 0, len(row.Cells))
	for i := range stored[0].Cells {
		if err := b.calc.calculate(entry, &stored[0].Cells[i]); err != nil {
			return row, err
		}
		cell := stored[0].Cells[i]
		if cell.Has(calculated) { // Other formulas go on seeing every digit.
			cell.Number, cell.Marks = schema.AsKept(cell.Number), cell.Marks&^calculated
		}
		if cell.Kind != Text || Trim(cell.Text) != "" {
			row.Cells = append(row.Cells, cell)
		}
	}
	return row, nil
}

// calculate replaces an unsaved formula by its result, or by an Error that says
// why it has none. It fails only when the book as a whole must be refused.
func (c *calculator) calculate(sheet *sheetEntry, cell *Cell) error {
	if cell.Kind != unsaved {
		return nil
	}
	if err := c.spend(formulaCost + len(cell.Text)/formulaCost); err != nil {
		return err
	}
	formula, shownAsDate := cell.Text, cell.Number != 0
	cell.Kind = pending
	result, err := c.result(sheet, formula)
	if fatal, ok := errors.AsType[bookError](err); ok {
		return fatal
	}
	switch {
	case err != nil:
		result = Cell{Kind: Error, Text: fmt.Sprintf("=%.60s, a formula that has no saved result and %v", formula, err)}
	case result.Kind != Text && shownAsDate:
		result.Kind = Date
	case result.Kind != Text: // A reference to a blank cell is zero.
		result.Kind = Number
	}
	cell.Kind, cell.Text, cell.Number = result.Kind, result.Text, result.Number
	cell.Marks |= result.Marks & boolean
	return c.book.held.spend(0, len(result.Text))
}

func (c *calculator) spend(work int) error {
	c.work += work
	if c.work > MaxFormulaWork || c.depth > maxFormulaDepth {
		return bookError{errFormulaWork}
	}
	return nil
}

func (c *calculator) result(sheet *sheetEntry, formula string) (Cell, error) {
	parsed, err := c.book.parseFormula(sheet, formula)
	if err != nil {
		return Cell{}, err
	}
	return c.evaluate(parsed)
}

func (c *calculator) evaluate(e *expression) (Cell, error) {
	c.depth++
	defer func() { c.depth-- }()
	if err := c.spend(1); err != nil {
		return Cell{}, err
	}
	switch {
	case e.ref != nil && e.ref.size() != offset{1, 1}:
		return Cell{}, errNeedsExcel
	case e.ref != nil:
		var only Cell
		err := c.visit(e.ref, func(_ offset, value Cell) { only = value })
		return only, err
	case e.operation == "":
		return e.constant, nil
	case bindings[e.operation] == 0:
		return c.call(e.operation, e.args)
	}
	left, err := c.evaluate(e.args[0])
	if err != nil {
		return Cell{}, err
	}
	right, err := c.evaluate(e.args[1])
	if err != nil {
		return Cell{}, err
	}
	return operate(e.operation, left, right)
}

// visit passes on the value of each filled cell in a range, and its place there.
func (c *calculator) visit(ref *reference, use func(offset, Cell)) error {
	sheet, err := c.book.loadRaw(ref.sheet)
	if err != nil {
		return bookError{err}
	}
	for _, row := range sheet.rowsIn(ref.area) {
		from, _ := row.find(ref.left)
		to, _ := row.find(ref.right + 1)
		if err := c.spend(max(to-from, 1)); err != nil {
			return err
		}
		for i := from; i < to; i++ {
			value, err := c.valueOf(ref.sheet, row.Number, &row.Cells[i])
			if err != nil {
				return err
			}
			use(offset{int(row.Cells[i].Column) - ref.left, row.Number - ref.top}, value)
		}
	}
	return nil
}

// valueOf returns a cell as another formula sees it: a Number or Text.
func (c *calculator) valueOf(sheet *sheetEntry, row int, cell *Cell) (Cell, error) {
	if err := c.calculate(sheet, cell); err != nil {
		return Cell{}, err
	}
	switch {
	case cell.Kind == pending, cell.Kind == Error && strings.HasSuffix(cell.Text, errCircular.Error()):
		return Cell{}, errCircular
	case cell.Kind == Error:
		return Cell{}, fmt.Errorf("depends on the error in %s!%s", sheet.name, Address(int(cell.Column), row))
	case cell.Kind == Text:
		return Cell{Kind: Text, Text: cell.Text, Marks: cell.Marks & boolean}, nil
	default:
		return Cell{Kind: Number, Number: cell.Number}, nil
	}
}
