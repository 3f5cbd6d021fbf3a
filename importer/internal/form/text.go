package form

import (
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

var guideWidths = []float64{26, 24, 11, 92}

// newTextSheet starts a sheet that is for reading, with columns of fixed widths.
func newTextSheet(b *xlsx.Book, name string, widths ...float64) *xlsx.Sheet {
	return NewSheet(b, name, list.Map(widths, func(width float64) xlsx.Column { return xlsx.Column{Width: width} }))
}

// banner returns a row that has one cell over the whole width of the guide.
func banner(cell xlsx.Cell) xlsx.Row {
	cell.Span = len(guideWidths)
	cell.Style.Wrap = true
	cell.Style.Align, cell.Style.Indent = "left", 1
	return xlsx.Row{Cells: []xlsx.Cell{cell}, Height: headerHeight}
}

func textCells(style xlsx.Style, texts ...string) []xlsx.Cell {
	return list.Map(texts, func(text string) xlsx.Cell { return xlsx.Cell{Text: text, Style: style} })
}

// AddGuide adds the sheet that explains the workbook: the steps to take, the
// gaps with a link to each, and then every sheet and column.
func (f Form) AddGuide(b *xlsx.Book, name string, steps []string) {
	out := newTextSheet(b, name, guideWidths...)
	out.HideGridlines()
	out.AddRow(banner(headerCell("How to fill in this workbook", true)))
	for _, step := range steps {
		out.AddRow(banner(xlsx.Cell{Text: step}))
	}
	if len(f.Gaps) > 0 {
		out.AddRow(xlsx.Row{})
		out.AddRow(banner(xlsx.Cell{Text: "Left to do: the yellow cells", Style: xlsx.Style{Fill: WarningFill, Bold: true}}))
	}
	for _, gap := range f.Gaps {
		address := f.address(gap)
		cells := textCells(wrappedText, gap.Sheet, gap.Column, address, gap.Note)
		link(&cells[2], xlsx.Reference(f.Tabs[gap.Sheet], address))
		out.AddRow(xlsx.Row{Cells: cells})
	}
	for _, sheet := range f.Case.Schema().Sheets {
		out.AddRow(xlsx.Row{})
		out.AddRow(banner(headerCell(sheet.Name+". "+sheet.Help, sheet.Required)))
		for _, column := range sheet.Columns {
			out.AddRow(explanation(column.Name, column, column.Required))
			for _, choice := range column.Choices {
				out.AddRow(explanation("    "+choice.Name, choice, false))
			}
		}
		if sheet.Across != nil {
			out.AddRow(explanation("(each "+sheet.Across.Noun+")", sheet.Across.Column(""), false))
		}
	}
}

// explanation returns the row of the guide that is about a column.
func explanation(name string, column *schema.Column, required bool) xlsx.Row {
	need := ""
	if required {
		need = "required"
	}
	return xlsx.Row{Cells: textCells(wrappedText, name, string(column.Unit), need, column.Help+blankMeans(column))}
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
	out.AddRow(xlsx.Row{Cells: textCells(darkHeader, "Kind", "Sheet", "Cell", "Message"), Height: headerHeight})
	for _, finding := range findings {
		cells := textCells(wrappedText, finding.Kind, finding.Sheet, finding.Cell, finding.Message)
		cells[0].Style.Fill = finding.Fill
		link(&cells[2], finding.Link)
		out.AddRow(xlsx.Row{Cells: cells})
	}
}
