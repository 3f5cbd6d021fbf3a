package form

import (
	"math"
	"slices"

	"github.com/mattn/go-runewidth"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/schema"
)

// textSheet returns a sheet that is for reading, with columns of the given widths.
// Its rows are as high as their text needs, since not every program fits them.
func textSheet(name string, rows []xlsx.Row, widths ...float64) xlsx.Sheet {
	sheet := xlsx.Sheet{Name: name, Rows: slices.Values(rows)}
	for _, width := range widths {
		sheet.Columns = append(sheet.Columns, xlsx.Column{Width: width})
	}
	for r, row := range rows {
		for i, cell := range row.Cells {
			const lineHeight, padding, charactersInADigit = 15, 3, 1.05
			room := -float64(padding)
			for _, width := range widths[i : i+max(cell.Span, 1)] {
				room += width * charactersInADigit
			}
			if lines := math.Ceil(float64(runewidth.StringWidth(cell.Text)) / room); cell.Style.Wrap && lines > 1 {
				rows[r].Height = max(rows[r].Height, min(lines*lineHeight+padding, tallestRow))
			}
		}
	}
	return sheet
}

func textRow(style xlsx.Style, texts ...string) (row xlsx.Row) {
	for _, text := range texts {
		row.Cells = append(row.Cells, xlsx.Cell{Text: text, Style: style})
	}
	return row
}

// Guide lays out the sheet that explains the workbook: the steps to take, the
// gaps with a link to each, and then every sheet and column.
func (f Form) Guide(name string, steps []string) xlsx.Sheet {
	rows := []xlsx.Row{across(headerCell("How to fill in this workbook", true))}
	for _, step := range steps {
		rows = append(rows, across(xlsx.Cell{Text: step}))
	}
	if len(f.Gaps) > 0 {
		rows = append(rows, xlsx.Row{}, across(xlsx.Cell{Text: "Left to do: the yellow cells", Style: xlsx.Style{Fill: WarningFill, Bold: true}}))
	}
	for _, gap := range f.Gaps {
		cell := table.Address(f.address(gap))
		row := textRow(wrappedText, gap.Sheet, gap.Column, cell, gap.Note)
		link(&row.Cells[2], xlsx.Reference(f.Tabs[gap.Sheet], cell))
		rows = append(rows, row)
	}
	for _, sheet := range f.Case.Schema().Sheets {
		rows = append(rows, xlsx.Row{}, across(headerCell(sheet.Name+". "+sheet.Help, sheet.Required)))
		for _, column := range sheet.Columns {
			rows = append(rows, explanation(column.Name, column))
			for _, choice := range column.Choices {
				row := explanation("    "+choice.Name, choice)
				row.Cells[2].Text = ""
				rows = append(rows, row)
			}
		}
		if sheet.Across != nil {
			row := explanation("(each "+sheet.Across.Noun+")", sheet.Across.Column(""))
			row.Cells[2].Text = ""
			rows = append(rows, row)
		}
	}
	return textSheet(name, rows, 26, 24, 11, 92)
}

// across returns a row of the guide that has one cell over its whole width.
func across(cell xlsx.Cell) xlsx.Row {
	cell.Span, cell.Style.Wrap, cell.Style.Align = 4, true, "left"
	return xlsx.Row{Cells: []xlsx.Cell{cell}, Height: headerHeight}
}

func explanation(name string, column *schema.Column) xlsx.Row {
	need := ""
	if column.Required {
		need = "required"
	}
	return textRow(wrappedText, name, string(column.Unit), need, column.Help+blankMeans(column))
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

// Findings lays out a list of findings.
func Findings(name string, findings []Finding) xlsx.Sheet {
	rows := []xlsx.Row{textRow(headerCell("", true).Style, "Kind", "Sheet", "Cell", "Message")}
	rows[0].Height = headerHeight
	for _, finding := range findings {
		row := textRow(wrappedText, finding.Kind, finding.Sheet, finding.Cell, finding.Message)
		row.Cells[0].Style.Fill = finding.Fill
		link(&row.Cells[2], finding.Link)
		rows = append(rows, row)
	}
	sheet := textSheet(name, rows, 11, 18, 9, 110)
	sheet.FrozenRows = 1
	return sheet
}
