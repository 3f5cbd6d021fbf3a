package document

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// Table is rows of typed cells and, if any column is Summed, their total.
type Table struct {
	ID    string // names it in a web address; unique in its topic
	Title string // may be blank under a Heading
	Note  string // how to read it
	Empty string // what to say when it has no rows; if blank, a screen leaves it out

	Columns []Column
	Rows    []Row

	// Noun names one row, for a medium that gives a long table's length in its place.
	Noun string
	// PageSize is how many rows are worth seeing at once. Zero leaves it to the medium.
	PageSize int
	// Ordered is set if the rows make sense only in their own order.
	Ordered bool
	// Matrix gives all Number columns the same decimals.
	Matrix bool
}

// Row is one line of a table, with a cell for each column.
type Row struct {
	Cells  []Cell
	Marked bool // it is one to look at
	Strong bool // it sums up other rows
}

// Cell is a value and what to make of it.
type Cell struct {
	// Value is nil, a string, a finite float64 or a time.Time. Rows are sorted by it.
	Value any
	// Text, if set, is shown in place of Value, except where a column of numbers or
	// dates can keep the value itself.
	Text string

	Color present.Color // of a swatch beside it
	Tone  Tone          // makes it a badge

	// Link is what the cell stands for: one of the kinds of link below.
	// A medium may add kinds of its own.
	Link any
}

// RunLink stands for a stored run, by its ID.
type RunLink int64

// StudyLink stands for a stored sweep, by its ID.
type StudyLink int64

// CaseLink stands for a case's history, open at a version.
type CaseLink plan.Version

// InputsLink stands for a version's inputs.
type InputsLink plan.Version

// ChangesLink stands for how two versions differ.
type ChangesLink struct{ From, To plan.Version }

// NewCell makes a cell of any value that [Table.Row] takes.
func NewCell(value any) Cell {
	switch v := value.(type) {
	case nil:
	case Cell:
		v.Value = NewCell(v.Value).Value
		return v
	case string:
		if v != "" {
			return Cell{Value: value}
		}
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			return Cell{Value: value}
		}
	case int:
		return Cell{Value: float64(v)}
	case int64:
		return Cell{Value: float64(v)}
	case time.Time:
		if !v.IsZero() {
			return Cell{Value: value}
		}
	case plan.Optional:
		return NewCell(v.Or(math.NaN()))
	case plan.Value:
		if v.Number.Set {
			return NewCell(v.Number)
		}
		return NewCell(v.Text)
	default:
		return NewCell(fmt.Sprint(v))
	}
	return Cell{}
}

// IsBlank reports whether the cell shows nothing.
func (c Cell) IsBlank() bool { return c.Value == nil && c.Text == "" }

func (c Cell) size() float64 {
	v, _ := c.Value.(float64)
	return math.Abs(v)
}

// NewTable returns a table without rows.
func NewTable(id, title string, columns ...Column) *Table {
	return &Table{ID: id, Title: title, Columns: columns}
}

// Row adds a row and returns it, until the next is added. A cell is a string, an
// int, a float64, a plan.Optional, a plan.Value, a time.Time, a Cell, or nil for a
// blank. Missing cells at the end are blank.
func (t *Table) Row(values ...any) *Row {
	cells := make([]Cell, len(t.Columns))
	for i, value := range values {
		cells[i] = NewCell(value)
	}
	t.Rows = append(t.Rows, Row{Cells: cells})
	return &t.Rows[len(t.Rows)-1]
}

// AddColumn adds a column to a table, with values as [Table.Row] takes them. It adds
// rows if there are too few, and is blank below its last value.
func AddColumn[T any](t *Table, column Column, values []T) {
	for len(t.Rows) < len(values) {
		t.Row()
	}
	t.Columns = append(t.Columns, column)
	for i := range t.Rows {
		var cell Cell
		if i < len(values) {
			cell = NewCell(values[i])
		}
		t.Rows[i].Cells = append(t.Rows[i].Cells, cell)
	}
}

// DropRowsBlankIn removes the rows that have nothing in the given column.
func (t *Table) DropRowsBlankIn(column int) {
	t.Rows = slices.DeleteFunc(t.Rows, func(r Row) bool { return r.Cells[column].IsBlank() })
}

// DropBlankColumns removes the columns after the first that have nothing in any
// row and no total.
func (t *Table) DropBlankColumns() {
	*t = *t.keep(func(i int) bool {
		filled := slices.ContainsFunc(t.Rows, func(r Row) bool { return !r.Cells[i].IsBlank() })
		return filled || i == 0 || t.Columns[i].summed
	})
}

// Within returns a copy of the table with the columns that a scope shows.
func (t *Table) Within(scope Scope) *Table {
	return t.keep(func(i int) bool { return scope.Shows(t.Columns[i].Detail) })
}

func (t *Table) keep(wanted func(column int) bool) *Table {
	var positions []int
	for i := range t.Columns {
		if wanted(i) {
			positions = append(positions, i)
		}
	}
	kept := *t
	if len(positions) == len(t.Columns) {
		return &kept
	}
	kept.Columns = list.Map(positions, func(i int) Column { return t.Columns[i] })
	kept.Rows = slices.Clone(t.Rows)
	for r, row := range t.Rows {
		kept.Rows[r].Cells = list.Map(positions, func(i int) Cell { return row.Cells[i] })
	}
	return &kept
}

// Total returns the row of sums, or false if no column is Summed.
func (t *Table) Total() (Row, bool) {
	total := Row{Cells: make([]Cell, len(t.Columns)), Strong: true}
	found := false
	for i, column := range t.Columns {
		if !column.summed {
			continue
		}
		var sum float64
		for _, row := range t.Rows {
			v, _ := row.Cells[i].Value.(float64)
			sum += v
		}
		total.Cells[i].Value = sum
		found = true
	}
	if found {
		total.Cells[0].Value = "Total"
	}
	return total, found
}

// Decimals returns the decimals that each column's numbers share: as many as its
// largest is worth, less those that only zeros would fill.
func (t *Table) Decimals() []int {
	decimals := make([]int, len(t.Columns))
	var matrix []int
	for i, column := range t.Columns {
		if t.Matrix && column.Kind == NumberKind {
			matrix = append(matrix, i)
		} else if column.IsNumeric() {
			decimals[i] = t.sharedDecimals(i)
		}
	}
	if len(matrix) > 0 {
		shared := t.sharedDecimals(matrix...)
		for _, i := range matrix {
			decimals[i] = shared
		}
	}
	return decimals
}

func (t *Table) sharedDecimals(columns ...int) int {
	column := t.Columns[columns[0]]
	var largest float64
	needed := 0
	for _, row := range t.Rows {
		for _, i := range columns {
			size := row.Cells[i].size()
			largest = max(largest, size)
			if column.mostDecimals(size) > needed {
				needed = max(needed, column.ownDecimals(size))
			}
		}
	}
	if column.Kind == ExactKind {
		return needed
	}
	return min(needed, column.mostDecimals(largest))
}
