package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// Column widths, in digits. Text wraps rather than pass maxColumnWidth, and
	// a header wraps rather than widen its column past headerWidth.
	minColumnWidth = 10
	headerWidth    = 16
	maxColumnWidth = 52

	// filterFrom is the number of rows from which a table gets filter buttons.
	filterFrom = 25

	// maxTableRows leaves room under Excel's last row for titles and totals.
	maxTableRows = excelize.TotalRows - 100
)

// Table is a header, rows of typed cells and, if any column is Summed, a total.
type Table struct {
	columns []Column
	rows    []row
	alike   bool // all Number columns have the same decimals

	// Set as the book is written.
	total     []any
	decimals  []int
	sheet     string
	headerRow int
	starts    []int // the first sheet column of each column, and one past the last
}

type row struct {
	cells  []any
	marked bool
}

// NewTable returns a table without rows.
func NewTable(columns ...Column) *Table { return &Table{columns: columns} }

// Row adds a row. A cell is a string, an int, a float64, a plan.Optional, a
// time.Time, or nil for a blank. Missing cells at the end are blank.
func (t *Table) Row(cells ...any) {
	added := row{cells: make([]any, len(t.columns))}
	for i, cell := range cells {
		added.cells[i] = normalize(cell)
	}
	t.rows = append(t.rows, added)
}

// Mark highlights the row that was added last.
func (t *Table) Mark() { t.rows[len(t.rows)-1].marked = true }

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// ShareDecimals gives all Number columns the same decimals, as a matrix wants.
func (t *Table) ShareDecimals() { t.alike = true }

// DropRowsBlankIn removes the rows that have nothing in the given column.
func (t *Table) DropRowsBlankIn(column int) {
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return r.cells[column] == nil })
}

// DropBlankColumns removes the columns that have nothing in any row and no total.
func (t *Table) DropBlankColumns() {
	for i := len(t.columns) - 1; i > 0; i-- {
		if t.columns[i].summed || slices.ContainsFunc(t.rows, func(r row) bool { return r.cells[i] != nil }) {
			continue
		}
		t.columns = slices.Delete(t.columns, i, i+1)
		for r := range t.rows {
			t.rows[r].cells = slices.Delete(t.rows[r].cells, i, i+1)
		}
	}
}

// measure works out the totals and the decimals, and returns the width that
// each column needs.
func (t *Table) measure() []float64 {
	t.addUp()
	t.chooseDecimals()
	widths := make([]float64, len(t.columns))
	for i, column := range t.columns {
		width := widthOfHeader(column)
		for _, r := range t.rows {
			width = max(width, bodyCell.width(column.shown(r.cells[i], t.decimals[i])))
		}
		if t.total != nil {
			width = max(width, totalCell.width(column.shown(t.total[i], t.decimals[i])))
		}
		widths[i] = math.Ceil(min(width, maxColumnWidth))
	}
	return widths
}

func (t *Table) addUp() {
	if !slices.ContainsFunc(t.columns, func(c Column) bool { return c.summed }) {
		return
	}
	t.total = make([]any, len(t.columns))
	t.total[0] = "Total"
	for i, column := range t.columns {
		if !column.summed {
			continue
		}
		var sum float64
		for _, r := range t.rows {
			v, _ := r.cells[i].(float64)
			sum += v
		}
		t.total[i] = sum
	}
}

func (t *Table) chooseDecimals() {
	t.decimals = make([]int, len(t.columns))
	var largestOfAll float64
	for i, column := range t.columns {
		var largest float64
		given := 0
		for _, r := range t.rows {
			v := magnitude(r.cells[i])
			largest = max(largest, v)
			if column.kind == exactKind || column.kind == moneyKind {
				given = max(given, column.decimalsFor(v))
			}
		}
		switch column.kind {
		case exactKind:
			t.decimals[i] = given
		case moneyKind:
			t.decimals[i] = min(given, moneyDecimals(largest))
		default:
			t.decimals[i] = column.decimalsFor(largest)
		}
		if column.kind == numberKind {
			largestOfAll = max(largestOfAll, largest)
		}
	}
	for i, column := range t.columns {
		if t.alike && column.kind == numberKind {
			t.decimals[i] = column.decimalsFor(largestOfAll)
		}
	}
}

// widthOfHeader lets a header wrap between the words of its name, but not in its unit.
func widthOfHeader(column Column) float64 {
	whole := headerCell.width(column.header())
	width := max(minColumnWidth, min(whole, headerWidth), whole/2.5)
	width = max(width, headerCell.width("("+column.unit+")"))
	for word := range strings.FieldsSeq(column.name) {
		width = max(width, headerCell.width(word))
	}
	return width
}

func (t *Table) draw(c *canvas) {
	if len(t.rows) > maxTableRows || len(t.columns) > excelize.MaxColumns {
		c.check(fmt.Errorf("%d rows by %d columns is more than an Excel sheet holds", len(t.rows), len(t.columns)))
		return
	}
	t.sheet, t.headerRow = c.sheet.name, c.row()
	t.starts = []int{1}
	for i, column := range t.columns {
		span := 1
		if c.sheet.page {
			span = cmp.Or(column.span, pageColumns/len(t.columns), 1)
		}
		t.starts = append(t.starts, t.starts[i]+span)
	}
	if last := t.starts[len(t.columns)] - 1; last > len(c.widths) {
		c.check(fmt.Errorf("a table spans %d columns of a page that has %d", last, len(c.widths)))
		return
	}

	filtered := c.sheet.soleTable() == t && len(t.rows) >= filterFrom
	t.drawHeader(c, filtered)
	for _, r := range t.rows {
		if r.marked {
			t.drawRow(c, r.cells, markedCell)
		} else {
			t.drawRow(c, r.cells, bodyCell)
		}
	}
	if filtered {
		area := cellName(1, t.headerRow) + ":" + cellName(len(t.columns), c.row()-1)
		c.check(c.file.AutoFilter(t.sheet, area, nil))
		c.endRow(2) // an empty row keeps the total out of sorting
	}
	if t.total != nil {
		t.drawRow(c, t.total, totalCell)
	}
}

func (t *Table) drawHeader(c *canvas, filtered bool) {
	height := 0.0
	for i, column := range t.columns {
		st := column.aligned(headerCell)
		from, to := t.starts[i], t.starts[i+1]-1
		c.span(from, to, column.header(), st)
		height = max(height, st.height(column.header(), c.width(from, to)))
	}
	if filtered {
		height += 1.6 * fontSize // room for the buttons, which would hide the last line
	}
	c.endRow(height)
}

func (t *Table) drawRow(c *canvas, row []any, base style) {
	height := float64(rowHeight)
	for i, column := range t.columns {
		st := base
		st.format = column.format(row[i], t.decimals[i])
		st = column.aligned(st)
		from, to := t.starts[i], t.starts[i+1]-1
		if text, ok := row[i].(string); ok {
			// In a cell formatted as text, =1+1 and 001 survive being edited.
			// Excel shows longer text than this as #### in that format.
			if len(text) <= excelize.MaxFieldLength {
				st.format = "@"
			}
			if width := c.width(from, to); st.width(text) > width || strings.Contains(text, "\n") {
				st.wrap = true
				height = max(height, st.height(text, width))
			}
		}
		c.span(from, to, row[i], st)
	}
	c.endRow(height)
}

// reference returns the absolute address of some rows of a column. Row -1 is
// the header.
func (t *Table) reference(column, first, last int) string {
	at := func(row int) string {
		name, _ := excelize.CoordinatesToCellName(t.starts[column], t.headerRow+1+row, true)
		return name
	}
	if first == last {
		return fmt.Sprintf("'%s'!%s", t.sheet, at(first))
	}
	return fmt.Sprintf("'%s'!%s:%s", t.sheet, at(first), at(last))
}
