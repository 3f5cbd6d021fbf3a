package form

import (
	"math"

	"github.com/mattn/go-runewidth"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

// textSheet is a sheet that is for reading, with columns of fixed widths.
type textSheet struct {
	*xlsx.Sheet
	columns []xlsx.Column
}

func newTextSheet(b *xlsx.Book, name string, widths ...float64) textSheet {
	columns := list.Map(widths, func(width float64) xlsx.Column { return xlsx.Column{Width: width} })
	return textSheet{NewSheet(b, name, columns), columns}
}

// add adds a row of the given height, or a higher one if its text needs that, since
// not every program fits a row to its text.
func (s textSheet) add(height float64, cells ...xlsx.Cell) {
	const lineHeight, padding, charactersInADigit = 15, 3, 1.05
	for i, cell := range cells {
		room := -float64(padding)
		for _, column := range s.columns[i : i+max(cell.Span, 1)] {
			room += column.Width * charactersInADigit
		}
		if lines := math.Ceil(float64(runewidth.StringWidth(cell.Text)) / room); cell.Style.Wrap && lines > 1 {
			height = max(height, lines*lineHeight+padding)
		}
	}
	s.AddRow(xlsx.Row{Cells: cells, Height: height})
}

// addAcross adds a row that has one cell over the sheet's whole width.
func (s textSheet) addAcross(cell xlsx.Cell) {
	cell.Span = len(s.columns)
	cell.Style.Wrap = true
	cell.Style.Align, cell.Style.Indent = "left", 1
	s.add(headerHeight, cell)
}

func textCells(style xlsx.Style, texts ...string) []xlsx.Cell {
	return list.Map(texts, func(text string) xlsx.Cell { return xlsx.Cell{Text: text, Style: style} })
}

// AddGuide adds the sheet that explains the workbook: the steps to take, the
// gaps with a link to each, and then every sheet and column.
func (f Form) AddGuide(b *xlsx.Book, name string, steps []string) {
	out := newTextSheet(b, name, 26, 24, 11, 92)
	out.HideGridlines()
	out.addAcross(headerCell("How to fill in this workbook", true))
	for _, step := range steps {
		out.addAcross(xlsx.Cell{Text: step})
	}
	if len(f.Gaps) > 0 {
		out.add(0)
		out.addAcross(xlsx.Cell{Text: "Left to do: the yellow cells", Style: xlsx.Style{Fill: WarningFill, Bold: true}})
	}
	for _, gap := range f.Gaps {
		address := f.address(gap)
		cells := textCells(wrappedText, gap.Sheet, gap.Column, address, gap.Note)
		link(&cells[2], xlsx.Reference(f.Tabs[gap.Sheet], address))
		out.add(0, cells...)
	}
	for _, sheet := range f.Case.Schema().Sheets {
		out.add(0)
		out.addAcross(headerCell(sheet.Name+". "+sheet.Help, sheet.Required))
		for _, column := range sheet.Columns {
			out.explain(column.Name, column, column.Required)
			for _, choice := range column.Choices {
				out.explain("    "+choice.Name, choice, false)
			}
		}
		if sheet.Across != nil {
			out.explain("(each "+sheet.Across.Noun+")", sheet.Across.Column(""), false)
		}
	}
}

// explain adds the row of the guide that is about a column.
func (s textSheet) explain(name string, column *schema.Column, required bool) {
	need := ""
	if required {
		need = "required"
	}
	s.add(0, textCells(wrappedText, name, string(column.Unit), need, column.Help+blankMeans(column))...)
}

func link(cell *xlsx.Cell, reference string) {
	if cell.Link = reference; reference != "" {
		cell.Style.Color = "0563C1" // as Excel shows a link
	}
}

// Finding is a line of a list of findings.
type Finding struct {
	Kind, Sheet, Cell, Message string

	Fill string // of its kind
	Link string // the xlsx.Reference of its cell, if the workbook has that
}

// AddFindings adds a sheet that lists findings.
func AddFindings(b *xlsx.Book, name string, findings []Finding) {
	out := newTextSheet(b, name, 11, 18, 9, 110)
	out.Freeze(1, 0)
	out.add(headerHeight, textCells(darkHeader, "Kind", "Sheet", "Cell", "Message")...)
	for _, finding := range findings {
		cells := textCells(wrappedText, finding.Kind, finding.Sheet, finding.Cell, finding.Message)
		cells[0].Style.Fill = finding.Fill
		link(&cells[2], finding.Link)
		out.add(0, cells...)
	}
}
