// Package table reads workbooks and CSV files as rows of located, typed cells,
// and makes sense of the numbers, units and headers that people type in them.
// It knows nothing of what the tables are for.
//
// Open a Book, then either Load a sheet whole or Stream its rows. A file that
// is damaged, cut short or past a limit is an error, never a shorter table.
package table

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"
)

// Kind is the type of a cell's value.
type Kind uint8

// The kinds. Every cell of a CSV file is Text: see ParseNumber.
const (
	Blank  Kind = iota
	Number      // in Cell.Number
	Date        // a serial number shown as a date or time: see Book.Time
	Text        // in Cell.Text; TRUE and FALSE are text
	Error       // Cell.Text is #REF! or the like, or says why a formula has no value

	unsaved // a formula without a result; Cell.Text is the formula
	pending // an unsaved formula that is being calculated
)

// Marks is a set of facts about how a cell was entered or is shown.
type Marks uint8

// The marks.
const (
	Percent    Marks = 1 << iota // shown as a percentage: 0.9 as 90%
	Literal                      // typed with a leading apostrophe
	Struck                       // struck through
	Merged                       // a copy of the first cell of its merged range
	boolean                      // TRUE or FALSE
	calculated                   // a formula that had no saved result
)

// Cell is the stored value of a cell, whatever its display: see Shown.
type Cell struct {
	Text   string
	Number float64
	Column int32 // A is 1
	Kind   Kind
	Marks  Marks

	display *display
}

// Has reports whether the cell has a mark.
func (c Cell) Has(mark Marks) bool { return c.Marks&mark != 0 }

// String returns the cell's text without surrounding space, or its number.
func (c Cell) String() string {
	if c.Kind == Number || c.Kind == Date {
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	}
	return Trim(c.Text)
}

// Row is a row that holds something.
type Row struct {
	Number int    // the first is 1
	Cells  []Cell // those that are not blank, from left to right
	Fields int32  // of a CSV record, blank ones included; 0 in a workbook
	Hidden bool   // by hand, or by a filter
}

// At returns the cell in a column, which may be Blank.
func (r Row) At(column int) Cell {
	i := column - 1 // as in a row without gaps
	if i < 0 || i >= len(r.Cells) || int(r.Cells[i].Column) != column {
		i = r.leftOf(column)
	}
	if i < len(r.Cells) && int(r.Cells[i].Column) == column {
		return r.Cells[i]
	}
	return Cell{Column: int32(column)}
}

// leftOf returns the number of cells to the left of a column.
func (r Row) leftOf(column int) int {
	return sort.Search(len(r.Cells), func(i int) bool { return int(r.Cells[i].Column) >= column })
}

// Sheet is a whole sheet in memory.
type Sheet struct {
	Name      string
	Hidden    bool
	Rows      []Row // from top to bottom
	Delimiter byte  // of a CSV file; 0 in a workbook

	hiddenColumns [][2]int
	merges        []area
}

// ColumnHidden reports whether a column is hidden.
func (s *Sheet) ColumnHidden(column int) bool {
	return slices.ContainsFunc(s.hiddenColumns, func(span [2]int) bool { return span[0] <= column && column <= span[1] })
}

// rowsIn returns the rows of the sheet that cross an area.
func (s *Sheet) rowsIn(a area) []Row {
	byNumber := func(r Row, number int) int { return cmp.Compare(r.Number, number) }
	from, _ := slices.BinarySearchFunc(s.Rows, a.top, byNumber)
	to, _ := slices.BinarySearchFunc(s.Rows, a.bottom+1, byNumber)
	return s.Rows[from:to]
}

// Address returns a cell's name, such as C2.
func Address(column, row int) string { return ColumnName(column) + strconv.Itoa(row) }

// ColumnName returns a column's letters.
func ColumnName(column int) string {
	name := ""
	for ; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// SplitAddress returns the column and the row of an address such as C2, from 1. Both are
// zero if it is no address.
func SplitAddress(address string) (column, row int) {
	column, row, _ = parseAddress(address)
	return column, row
}

// parseAddress reads C2, or just C or 2, and gives 0 for the missing part.
func parseAddress[T string | []byte](address T) (column, row int, ok bool) {
	for i := range len(address) {
		switch c := address[i]; {
		case c == '$':
		case '0' <= c && c <= '9':
			row = row*10 + int(c-'0')
		case 'a' <= c|0x20 && c|0x20 <= 'z' && row == 0:
			column = column*26 + int(c|0x20-'a') + 1
		default:
			return 0, 0, false
		}
		if column > MaxColumns || row > 100*MaxRows {
			return 0, 0, false
		}
	}
	return column, row, column > 0 || row > 0
}

// area is a rectangle of cells, edges included.
type area struct{ left, top, right, bottom int }

// parseArea reads B2, B2:D4, B:D or 2:4.
func parseArea(text string) (area, bool) {
	from, to, isRange := strings.Cut(text, ":")
	if !isRange {
		to = from
	}
	left, top, fromOK := parseAddress(from)
	right, bottom, toOK := parseAddress(to)
	if isRange && top == 0 && bottom == 0 {
		top, bottom = 1, MaxRows
	} else if isRange && left == 0 && right == 0 {
		left, right = 1, MaxColumns
	}
	a := area{min(left, right), min(top, bottom), max(left, right), max(top, bottom)}
	return a, fromOK && toOK && a.left > 0 && a.top > 0 && a.bottom <= MaxRows
}

const secondsInDay = 24 * 60 * 60

// Time returns the wall-clock time, as UTC and to the second, that a Date
// cell's number stands for in this book.
func (b *Book) Time(serial float64) time.Time {
	return time.Unix(b.epoch().Unix()+int64(math.Round(serial*secondsInDay)), 0).UTC()
}

// epoch is day 0, for dates after the 29 February 1900 that only Excel has.
func (b *Book) epoch() time.Time {
	if b.Date1904 {
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
}
