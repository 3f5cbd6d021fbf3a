package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/schema"
)

// calculator works out a formula that has no saved result, as in a workbook that
// a script wrote. It takes on only what every spreadsheet calculates alike. Any
// other formula becomes an Error cell, so that the user saves the file in Excel.
//
// It keeps the first error met. From then on it reads no more cells, and the values
// that its methods return mean nothing.
type calculator struct {
	book *Book
	err  error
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
		if err := b.calculate(entry, &stored[0].Cells[i]); err != nil {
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
func (b *Book) calculate(sheet *sheetEntry, cell *Cell) error {
	if cell.Kind != unsaved {
		return nil
	}
	c := calculator{book: b}
	if !c.spend(formulaCost + len(cell.Text)/formulaCost) {
		return c.err
	}
	formula, shownAsDate := cell.Text, cell.Number != 0
	cell.Kind = pending
	parsed, err := b.parseFormula(sheet, formula)
	c.fail(err)
	result := c.evaluate(parsed)
	if fatal, ok := errors.AsType[bookError](c.err); ok {
		return fatal
	}
	switch {
	case c.err != nil:
		result = Cell{Kind: Error, Text: fmt.Sprintf("=%.60s, a formula that has no saved result and %v", formula, c.err)}
	case result.Kind != Text && shownAsDate:
		result.Kind = Date
	case result.Kind != Text: // A reference to a blank cell is zero.
		result.Kind = Number
	}
	cell.Kind, cell.Text, cell.Number = result.Kind, result.Text, result.Number
	cell.Marks |= result.Marks & boolean
	return b.held.spend(0, len(result.Text))
}

// fail records an error, unless there is an earlier one, and returns a blank.
func (c *calculator) fail(err error) Cell {
	c.err = cmp.Or(c.err, err)
	return Cell{}
}

// spend counts work against the book's limit, and reports whether the calculation may go on.
func (c *calculator) spend(work int) bool {
	if c.err != nil {
		return false
	}
	c.book.formulaWork += work
	if c.book.formulaWork > MaxFormulaWork || c.book.formulaDepth > maxFormulaDepth {
		c.fail(bookError{errFormulaWork})
	}
	return c.err == nil
}

func (c *calculator) evaluate(e *expression) Cell {
	c.book.formulaDepth++
	defer func() { c.book.formulaDepth-- }()
	switch {
	case !c.spend(1):
		return Cell{}
	case e.ref != nil && e.ref.size() != offset{1, 1}:
		return c.fail(errNeedsExcel)
	case e.ref != nil:
		var only Cell
		c.visit(e.ref, func(_ offset, value Cell) { only = value })
		return only
	case e.operation == "":
		return e.constant
	case bindings[e.operation] == 0:
		return c.call(e.operation, e.args)
	default:
		return c.operate(e.operation, c.evaluate(e.args[0]), c.evaluate(e.args[1]))
	}
}

// visit passes on the value of each filled cell in a range, and its place there.
func (c *calculator) visit(ref *reference, use func(offset, Cell)) {
	if c.err != nil {
		return
	}
	sheet, err := c.book.loadRaw(ref.sheet)
	if err != nil {
		c.fail(bookError{err})
		return
	}
	for _, row := range sheet.rowsIn(ref.area) {
		from, to := row.leftOf(ref.left), row.leftOf(ref.right+1)
		if !c.spend(max(to-from, 1)) {
			return
		}
		for i := from; i < to && c.err == nil; i++ {
			use(offset{int(row.Cells[i].Column) - ref.left, row.Number - ref.top}, c.valueOf(ref.sheet, row.Number, &row.Cells[i]))
		}
	}
}

// valueOf returns a cell as another formula sees it: a Number or Text.
func (c *calculator) valueOf(sheet *sheetEntry, row int, cell *Cell) Cell {
	switch err := c.book.calculate(sheet, cell); {
	case err != nil:
		return c.fail(err)
	case cell.Kind == pending, cell.Kind == Error && strings.HasSuffix(cell.Text, errCircular.Error()):
		return c.fail(errCircular)
	case cell.Kind == Error:
		return c.fail(fmt.Errorf("depends on the error in %s!%s", sheet.name, Address(int(cell.Column), row)))
	case cell.Kind == Text:
		return Cell{Kind: Text, Text: cell.Text, Marks: cell.Marks & boolean}
	default:
		return Cell{Kind: Number, Number: cell.Number}
	}
}
