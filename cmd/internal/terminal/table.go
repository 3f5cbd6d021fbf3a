package terminal

import (
	"bytes"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"
)

// narrowestWrap is the least width at which wrapped words are still easy to read.
const narrowestWrap = 16

// Column is the heading and alignment of one column of a Table.
type Column struct {
	heading, unit string
	right         bool
}

// Left returns a column of words.
func Left(heading string) Column { return Column{heading: Safe(heading)} }

// Right returns a column of numbers.
func Right(heading string) Column { return Column{heading: Safe(heading), right: true} }

// Table collects rows for Printer.Table.
type Table struct {
	columns []Column
	widths  []int // of each column's widest cell
	rows    [][]string
}

// NewTable returns an empty table. A column in which every row is blank is not shown.
func NewTable(columns ...Column) *Table {
	return &Table{columns: columns, widths: make([]int, len(columns))}
}

// Row adds a row, with a cell for each column.
func (t *Table) Row(cells ...string) {
	row := make([]string, len(t.columns))
	for i, cell := range cells {
		if !isPlain(cell) {
			cell = Safe(cell)
		}
		row[i], t.widths[i] = cell, max(t.widths[i], widthOf(cell))
	}
	t.rows = append(t.rows, row)
}

func isPlain(cell string) bool {
	for i := range len(cell) {
		if cell[i] < ' ' || cell[i] > '~' {
			return false
		}
	}
	return true
}

// widthOf measures by grapheme only where it must, since that would be most of
// the time that a long listing takes.
func widthOf(cell string) int {
	if isPlain(cell) {
		return len(cell)
	}
	return text.StringWidth(cell)
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// padding is the space that a column takes beyond its text: one on each side.
const padding = 2

// Table prints a table, or nothing when it has no rows.
func (p *Printer) Table(t *Table) {
	if t.Len() == 0 {
		return
	}
	fitted := t.fitted(p.width)
	widths, total := fitted.layout()
	headings, units := make([]string, len(t.columns)), make([]string, len(t.columns))
	for i, column := range t.columns {
		headings[i], units[i] = column.heading, column.unit
	}
	out := t.appendLine(make([]byte, 0, (total+1)*(fitted.Len()+4)), headings, widths)
	if line := t.appendLine(nil, units, widths); len(line) > 0 {
		out = append(append(out, '\n'), line...)
	}
	out = append(append(out, '\n'), strings.Repeat("─", total)...)
	for _, row := range fitted.rows {
		out = t.appendLine(append(out, '\n'), row, widths)
	}
	p.line(string(out))
}

// layout returns each column's width with its heading, which is 0 if it is not
// shown, and the width of the whole table.
func (t *Table) layout() (widths []int, total int) {
	widths = make([]int, len(t.columns))
	for i, column := range t.columns {
		if t.widths[i] > 0 {
			widths[i] = max(t.widths[i], widthOf(column.heading), widthOf(column.unit))
			total += widths[i] + padding
		}
	}
	return widths, total
}

func (t *Table) appendLine(out []byte, cells []string, widths []int) []byte {
	for i, cell := range cells {
		if widths[i] == 0 {
			continue
		}
		gap, before := widths[i]-widthOf(cell), 0
		if t.columns[i].right {
			before = gap
		}
		out = append(out, strings.Repeat(" ", 1+before)...)
		out = append(append(out, cell...), strings.Repeat(" ", 1+gap-before)...)
	}
	return bytes.TrimRight(out, " ")
}

// fitted wraps the widest columns of words, if that fits the table into a window.
// Numbers are never wrapped or cut.
func (t *Table) fitted(window int) *Table {
	widths, total := t.layout()
	if window == 0 || total <= window {
		return t
	}
	for range total - window {
		widest := -1
		for i, column := range t.columns {
			floor := max(narrowestWrap, widthOf(column.heading))
			if !column.right && widths[i] > floor && (widest < 0 || widths[i] > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			return t
		}
		widths[widest]--
	}
	wrapped := NewTable(t.columns...)
	for _, row := range t.rows {
		var lines [][]string
		for i, cell := range row {
			for k, part := range wrap(cell, widths[i]) {
				if k == len(lines) {
					lines = append(lines, make([]string, len(row)))
				}
				lines[k][i] = part
			}
		}
		for _, line := range lines {
			wrapped.Row(line...)
		}
	}
	return wrapped
}
