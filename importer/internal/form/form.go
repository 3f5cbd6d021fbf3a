// Package form lays out the sheets of an input workbook from the schema of any
// model: headers with their notes, checks on what is typed, and the guide.
package form

import (
	"strconv"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/schema"
)

// Form lays out the sheets of one case.
type Form struct {
	Case schema.Case

	// IsMisread reports whether the importer would take a name for something else,
	// such as a total or a note, unless it were typed with an apostrophe.
	IsMisread func(name string) bool

	// Tabs holds the name that each sheet of the workbook goes by. No list refers
	// to a sheet that is not here.
	Tabs map[string]string

	// Years head the columns of a sheet that has one for each year, until the case gives its own.
	Years []int

	// Gaps are the cells to mark as left to do.
	Gaps []Gap
}

// Sheet lays out one sheet of the case.
func (f Form) Sheet(sheet *schema.Sheet) xlsx.Sheet {
	layOut := f.list
	if sheet.Settings {
		layOut = f.settings
	}
	out := layOut(sheet)
	out.Rows = f.withGaps(sheet, out.Rows)
	return out
}

// table returns a sheet of the case, with blank columns for Years if it needs them.
func (f Form) table(sheet *schema.Sheet) schema.Table {
	if !isByYear(sheet) || len(sheet.Across.Headers(f.Case)) > 0 {
		return sheet.Table(f.Case)
	}
	wider, across := *sheet, *sheet.Across
	wider.Across = &across
	across.Headers = func(schema.Case) (years []string) {
		for _, year := range f.Years {
			years = append(years, strconv.Itoa(year))
		}
		return years
	}
	return wider.Table(f.Case)
}

func isByYear(sheet *schema.Sheet) bool { return sheet.Across != nil && sheet.Across.Noun == "year" }

// list lays out a sheet that has a row for each thing.
func (f Form) list(sheet *schema.Sheet) xlsx.Sheet {
	content := f.table(sheet)
	out := xlsx.Sheet{Name: f.Tabs[sheet.Name], FrozenRows: 1, FrozenColumns: max(sheet.Keys, 1)}
	header := make([]xlsx.Cell, len(content.Columns))
	styles := make([]xlsx.Style, len(content.Columns))
	for i, m := range measure(content) {
		column := content.Columns[i]
		header[i] = headerCell(column.Name, column.Required)
		header[i].Style.Align = alignment(column)
		if year, err := strconv.Atoi(column.Name); err == nil && isByYear(sheet) {
			header[i].Number, header[i].IsNumber = float64(year), true
		}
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
	out := textSheet(f.Tabs[sheet.Name], rows, 22, 64)
	out.FrozenRows, out.Rules = 1, rules
	return out
}

func (f Form) cell(value schema.Value, style xlsx.Style) xlsx.Cell {
	if text := value.Text; text != "" && style.Align == "left" {
		style.Literal = text != table.Trim(text) || strings.ContainsAny(text[:1], "=+-@'") || f.IsMisread(text)
	}
	return xlsx.Cell{Text: value.Text, Number: value.Number.Value, IsNumber: value.Number.Set, Style: style}
}
