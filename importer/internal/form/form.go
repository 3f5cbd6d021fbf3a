// Package form lays out the sheets of an input workbook from the schema of any
// model: headers with their notes, checks on what is typed, and the guide.
package form

import (
	"cmp"
	"strings"

	"github.com/capplan/capplan/importer/internal/xlsx"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// Form lays out the sheets of one case.
type Form struct {
	Case schema.Case

	// IsMisread reports whether the importer would take a name for something else,
	// such as a total or a note, unless it were typed with an apostrophe.
	IsMisread func(name string) bool

	// Tabs holds the names that sheets go by in the workbook, where they are not their own.
	Tabs map[string]string
}

// Tab returns the name that a sheet goes by in the workbook.
func (f Form) Tab(sheet string) string { return cmp.Or(f.Tabs[sheet], sheet) }

// Sheet lays out one sheet of the case.
func (f Form) Sheet(sheet *schema.Sheet) xlsx.Sheet {
	if sheet.Settings {
		return f.settings(sheet)
	}
	content := sheet.Table(f.Case)
	out := xlsx.Sheet{Name: f.Tab(sheet.Name), FrozenRows: 1, FrozenColumns: max(sheet.Keys, 1)}
	header := make([]xlsx.Cell, len(content.Columns))
	styles := make([]xlsx.Style, len(content.Columns))
	for i, m := range measure(content) {
		column := content.Columns[i]
		header[i] = headerCell(column.Name, column.Required)
		header[i].Style.Align = alignment(column)
		// The columns that the case supplies are all alike, so the first note says it all.
		if i <= len(sheet.Columns) {
			header[i].Note = about(column)
		}
		styles[i] = bodyStyle(column, m.decimals)
		out.Columns = append(out.Columns, xlsx.Column{Width: m.width(column), Style: unusedStyle(column)})
		out.Rules = append(out.Rules, f.rules(sheet, column, table.Address(i+1, 2), table.Address(i+1, table.MaxRows))...)
	}
	out.Rows = func(yield func(xlsx.Row) bool) {
		if !yield(xlsx.Row{Cells: header, Height: headerHeight}) {
			return
		}
		cells := make([]xlsx.Cell, len(header))
		for row := range content.Rows {
			for i, value := range row {
				cells[i] = f.cell(value, styles[i])
			}
			if !yield(xlsx.Row{Cells: cells}) {
				return
			}
		}
	}
	return out
}

func (f Form) settings(sheet *schema.Sheet) xlsx.Sheet {
	rows := []xlsx.Row{{Cells: []xlsx.Cell{headerCell("setting", true), headerCell("value", true)}, Height: headerHeight}}
	var rules []xlsx.Rule
	for i, column := range sheet.Columns {
		name := xlsx.Cell{Text: column.Name, Style: plainText, Note: about(column)}
		name.Style.Bold = column.Required
		value := column.Value(f.Case, 0)
		style := bodyStyle(column, decimalsOf(value))
		style.Align = "left"
		if column.Name == "description" {
			style = wrappedText
		}
		rows = append(rows, xlsx.Row{Cells: []xlsx.Cell{name, f.cell(value, style)}})
		rules = append(rules, f.rules(sheet, column, table.Address(2, i+2), table.Address(2, i+2))...)
	}
	out := textSheet(f.Tab(sheet.Name), rows, 22, 64)
	out.FrozenRows, out.Rules = 1, rules
	return out
}

func (f Form) cell(value schema.Value, style xlsx.Style) xlsx.Cell {
	if text := value.Text; text != "" && style.Align == "left" {
		style.Literal = text != table.Trim(text) || strings.ContainsAny(text[:1], "=+-@'") || f.IsMisread(text)
	}
	return xlsx.Cell{Text: value.Text, Number: value.Number.Value, IsNumber: value.Number.Set, Style: style}
}
