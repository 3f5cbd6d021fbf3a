package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/reports/document"
)

const (
	// Column widths, in digits. Text wraps rather than pass maxColumnWidth, and
	// a header wraps rather than widen its column past headerWidth.
	minColumnWidth = 10
	headerWidth    = 16
	maxColumnWidth = 52
	maxProseWidth  = 70

	// filterFrom is the number of rows from which a table gets filter buttons.
	filterFrom = 25

	// maxTableRows leaves room under Excel's last row for titles and totals.
	maxTableRows = excelize.TotalRows - 100
)

// table is a document's table, and its place on a sheet.
type table struct {
	*document.Table
	source *document.Table // before its columns were chosen

	// Set as the book is written.
	decimals  []int
	contents  []float64 // the width of each column's widest cell
	widths    []float64 // that the columns need, with their headers
	sheet     string
	headerRow int
	starts    []int // the first sheet column of each column, and one past the last
}

// measure works out the decimals and the width that each column needs.
func (t *table) measure() {
	t.decimals = t.Decimals()
	t.contents, t.widths = make([]float64, len(t.Columns)), make([]float64, len(t.Columns))
	total, _ := t.Total()
	rows := append(slices.Clip(t.Rows), total)
	for i, column := range t.Columns {
		for _, row := range rows {
			text := shown(column, stored(column, row.Cells[i]), t.decimals[i])
			t.contents[i] = max(t.contents[i], rowStyle(row).width(text))
		}
		most := float64(maxColumnWidth)
		if column.Kind == document.ProseKind {
			most = maxProseWidth
		}
		t.widths[i] = math.Ceil(min(max(t.contents[i], widthOfHeader(column)), most))
	}
}

// widthOfHeader lets a header wrap between the words of its name, but not in its unit.
func widthOfHeader(column document.Column) float64 {
	whole := headerCell.width(header(column))
	width := max(minColumnWidth, min(whole, headerWidth), whole/2.5)
	width = max(width, headerCell.width("("+column.Unit+")"))
	for word := range strings.FieldsSeq(column.Name) {
		width = max(width, headerCell.width(word))
	}
	return width
}

func rowStyle(row document.Row) style {
	switch {
	case row.Strong:
		return totalCell
	case row.Marked:
		return markedCell
	default:
		return bodyCell
	}
}

// spans shares a Page's twelve columns among the table's. Each spare one goes to the
// most cramped column, and first to numbers that do not fit, since they cannot wrap.
func (t *table) spans() []int {
	spans := slices.Repeat([]int{1}, len(t.Columns))
	cramped := func(i int) float64 {
		room := float64(spans[i]) * pageColumnWidth
		if t.Columns[i].IsNumeric() && t.contents[i] > room {
			return math.Inf(1)
		}
		return max(min(t.contents[i], maxProseWidth), headerCell.width(t.Columns[i].Name)*0.75) / room
	}
	for range pageColumns - len(spans) {
		neediest := 0
		for i := range spans {
			if cramped(i) > cramped(neediest) {
				neediest = i
			}
		}
		spans[neediest]++
	}
	return spans
}

func (t *table) draw(c *canvas) {
	if len(t.Rows) > maxTableRows || len(t.Columns) > min(excelize.MaxColumns, len(c.widths)) {
		c.check(fmt.Errorf("%d rows by %d columns is more than this sheet holds", len(t.Rows), len(t.Columns)))
		return
	}
	spans := slices.Repeat([]int{1}, len(t.Columns))
	if c.sheet.isPage() {
		spans = t.spans()
	}
	t.sheet, t.headerRow = c.sheet.name, c.row()
	t.starts = []int{1}
	for i, span := range spans {
		t.starts = append(t.starts, t.starts[i]+span)
	}

	filtered := c.sheet.soleTable() == t && len(t.Rows) >= filterFrom
	t.drawHeader(c, filtered)
	for _, row := range t.Rows {
		t.drawRow(c, row)
	}
	if filtered {
		area := cellName(1, t.headerRow) + ":" + cellName(len(t.Columns), c.row()-1)
		c.check(c.file.AutoFilter(t.sheet, area, nil))
		c.endRow(2) // An empty row keeps the total out of sorting.
	}
	if total, ok := t.Total(); ok {
		t.drawRow(c, total)
	}
}

func (t *table) drawHeader(c *canvas, filtered bool) {
	height := 0.0
	for i, column := range t.Columns {
		st := aligned(column, headerCell)
		from, to := t.starts[i], t.starts[i+1]-1
		c.span(from, to, header(column), st)
		height = max(height, st.height(header(column), c.width(from, to)))
	}
	if filtered {
		height += 1.6 * fontSize // room for the buttons, which would hide the last line
	}
	c.endRow(height)
}

func (t *table) drawRow(c *canvas, row document.Row) {
	height := float64(rowHeight)
	for i, column := range t.Columns {
		value := stored(column, row.Cells[i])
		st := rowStyle(row)
		st.format = numberFormat(column, value, t.decimals[i])
		st = aligned(column, st)
		from, to := t.starts[i], t.starts[i+1]-1
		if text, ok := value.(string); ok {
			if c.sheet.isPage() {
				text = truncate(text, longestCell)
				value = text
			}
			// In a cell formatted as text, =1+1 and 001 survive being edited.
			// Excel shows longer text than this as #### in that format.
			if len(text) <= excelize.MaxFieldLength {
				st.format = "@"
			}
			if width := c.width(from, to); st.width(text) > width || strings.Contains(text, "\n") {
				st.wrap = true
				height = max(height, st.height(text, width))
			}
		} else {
			st.shrink = c.sheet.isPage() // or a number that does not fit shows as ####
		}
		c.span(from, to, value, st)
	}
	c.endRow(height)
}

// reference returns the absolute address of some rows of a column. Row -1 is
// the header.
func (t *table) reference(column, first, last int) string {
	at := func(row int) string {
		name, _ := excelize.CoordinatesToCellName(t.starts[column], t.headerRow+1+row, true)
		return name
	}
	if first == last {
		return fmt.Sprintf("'%s'!%s", t.sheet, at(first))
	}
	return fmt.Sprintf("'%s'!%s:%s", t.sheet, at(first), at(last))
}
