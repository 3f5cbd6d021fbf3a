package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/xlsx"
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

	// longestAsText is the most that Excel shows in a cell formatted as text. It shows more as ####.
	longestAsText = 255
)

// table is a document's table, and its place on a sheet.
type table struct {
	*document.Table
	decimals []int
	contents []float64 // the width of each column's widest cell
	widths   []float64 // that the columns need, with their headers

	// These are set when it is added to a sheet.
	sheet     string
	headerRow int
	starts    []int // the first sheet column of each column, and one past the last
}

// newTable works out the decimals and the width that each column needs.
func newTable(described *document.Table) *table {
	t := &table{Table: described, decimals: described.Decimals()}
	t.contents, t.widths = make([]float64, len(t.Columns)), make([]float64, len(t.Columns))
	total, _ := t.Total()
	rows := append(slices.Clip(t.Rows), total)
	for i, column := range t.Columns {
		for _, row := range rows {
			text := shown(column, stored(column, row.Cells[i]), t.decimals[i])
			t.contents[i] = max(t.contents[i], rowStyle(row).Width(text))
		}
		most := float64(maxColumnWidth)
		if column.Kind == document.ProseKind {
			most = maxProseWidth
		}
		t.widths[i] = math.Ceil(min(max(t.contents[i], widthOfHeader(column)), most))
	}
	return t
}

// widthOfHeader lets a header wrap between the words of its name, but not in its unit.
func widthOfHeader(column document.Column) float64 {
	whole := headerCell.Width(header(column))
	width := max(minColumnWidth, min(whole, headerWidth), whole/2.5)
	width = max(width, headerCell.Width("("+column.Unit+")"))
	for word := range strings.FieldsSeq(column.Name) {
		width = max(width, headerCell.Width(word))
	}
	return width
}

func rowStyle(row document.Row) xlsx.Style {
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
		return max(min(t.contents[i], maxProseWidth), headerCell.Width(t.Columns[i].Name)*0.75) / room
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

func (s *sheet) addTable(t *table) {
	if len(t.Columns) > len(s.columns) {
		s.book.err = fmt.Errorf("sheet %q: %d rows by %d columns is more than this sheet holds", s.Name(), len(t.Rows), len(t.Columns))
		return
	}
	spans := slices.Repeat([]int{1}, len(t.Columns))
	if s.isPage() {
		spans = t.spans()
	}
	s.addSpace(gapHeight / 2)
	t.sheet, t.headerRow = s.Name(), s.Rows()+1
	t.starts = []int{1}
	for i, span := range spans {
		t.starts = append(t.starts, t.starts[i]+span)
	}

	filtered := s.soleTable == t && len(t.Rows) >= filterFrom
	s.addHeader(t, filtered)
	for _, row := range t.Rows {
		s.addTableRow(t, row)
	}
	if filtered {
		s.AddFilter(t.headerRow, len(t.Columns))
		s.addSpace(2) // An empty row keeps the total out of sorting.
	}
	if total, ok := t.Total(); ok {
		s.addTableRow(t, total)
	}
}

func (s *sheet) addHeader(t *table, filtered bool) {
	out := xlsx.Row{Height: rowHeight}
	for i, column := range t.Columns {
		out.Cells = append(out.Cells, newCell(header(column), aligned(column, headerCell), t.starts[i+1]-t.starts[i]))
	}
	if filtered {
		out.Height = s.HeightOf(out) + 1.6*headerCell.Size // room for the buttons, which would hide the last line
	}
	s.AddRow(out)
}

func (s *sheet) addTableRow(t *table, row document.Row) {
	out := xlsx.Row{Cells: make([]xlsx.Cell, len(t.Columns)), Height: rowHeight}
	for i, column := range t.Columns {
		value := stored(column, row.Cells[i])
		style := rowStyle(row)
		style.Format = numberFormat(column, value, t.decimals[i])
		style = aligned(column, style)
		from, to := t.starts[i], t.starts[i+1]-1
		if text, ok := value.(string); ok {
			if s.isPage() {
				text = truncate(text, longestCell)
				value = text
			}
			// In a cell formatted as text, =1+1 and 001 survive being edited.
			if len(text) <= longestAsText {
				style.Format = "@"
			}
			style.Wrap = !style.Fits(text, s.columns.Width(from, to))
		} else {
			style.Shrink = s.isPage() // or a number that does not fit shows as ####
		}
		out.Cells[i] = newCell(value, style, to-from+1)
	}
	s.AddRow(out)
}

// reference returns the absolute address of some rows of a column. Row -1 is
// the header.
func (t *table) reference(column, first, last int) string {
	at, top := t.starts[column], t.headerRow+1
	return xlsx.Reference(t.sheet, xlsx.Range(at, top+first, at, top+last))
}
