package form

import (
	"slices"

	"github.com/capplan/capplan/importer/internal/xlsx"
	"github.com/capplan/capplan/solver/schema"
)

// textSheet returns a sheet that is for reading, with columns of the given widths.
func textSheet(name string, rows []xlsx.Row, widths ...float64) xlsx.Sheet {
	sheet := xlsx.Sheet{Name: name, Rows: slices.Values(rows)}
	for _, width := range widths {
		sheet.Columns = append(sheet.Columns, xlsx.Column{Width: width})
	}
	return sheet
}

func textRow(style xlsx.Style, texts ...string) (row xlsx.Row) {
	for _, text := range texts {
		row.Cells = append(row.Cells, xlsx.Cell{Text: text, Style: style})
	}
	return row
}

// Guide lays out the sheet that explains a model's workbook: the steps to take,
// and then every sheet and column.
func Guide(name string, model *schema.Model, steps []string) xlsx.Sheet {
	var rows []xlsx.Row
	// Excel does not fit the height of merged cells by itself.
	across := func(cell xlsx.Cell) {
		const charactersInLine, lineHeight = 160, 15
		cell.Span, cell.Style.Wrap = 4, true
		rows = append(rows, xlsx.Row{Cells: []xlsx.Cell{cell}, Height: float64(headerHeight + len(cell.Text)/charactersInLine*lineHeight)})
	}
	across(headerCell("How to fill in this workbook", true))
	for _, step := range steps {
		across(xlsx.Cell{Text: step})
	}
	for _, sheet := range model.Sheets {
		rows = append(rows, xlsx.Row{})
		across(headerCell(sheet.Name+". "+sheet.Help, sheet.Required))
		for _, column := range sheet.Columns {
			need := ""
			if column.Required {
				need = "required"
			}
			rows = append(rows, textRow(wrappedText, column.Name, string(column.Unit), need, column.Help+blankMeans(column)))
		}
	}
	return textSheet(name, rows, 26, 24, 11, 92)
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
		if row.Cells[2].Link = finding.Link; finding.Link != "" {
			row.Cells[2].Style.Color = "0563C1" // as Excel shows a link
		}
		rows = append(rows, row)
	}
	sheet := textSheet(name, rows, 11, 18, 9, 110)
	sheet.FrozenRows = 1
	return sheet
}
