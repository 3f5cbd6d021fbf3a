// Package form lays out the sheets of an input workbook from the schema of any
// model: headers with their notes, checks on what is typed, and the guide.
package form

import (
	"strconv"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/list"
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

// AddSheet adds one sheet of the case to a workbook.
func (f Form) AddSheet(b *xlsx.Book, sheet *schema.Sheet) {
	add := f.addList
	if sheet.Settings {
		add = f.addSettings
	}
	notes := add(b, sheet)
	b.Mark(f.Tabs[sheet.Name], append(notes, f.gapMarks(sheet)...))
}

// NewSheet starts a sheet that prints across one page, unless that would make it too small.
func NewSheet(b *xlsx.Book, name string, columns []xlsx.Column) *xlsx.Sheet {
	const mostOnAPage = 14
	sheet := b.AddSheet(name, columns)
	sheet.SetPage(xlsx.Page{
		Wide: 1 + (len(columns)-1)/mostOnAPage, Landscape: true, Header: "&L&B&A", Footer: "&RPage &P of &N",
		TopMargin: 0.75, BottomMargin: 0.75, FooterMargin: 0.3,
	})
	return sheet
}

// table returns a sheet of the case, with blank columns for Years if it needs them.
func (f Form) table(sheet *schema.Sheet) schema.Table {
	if !isByYear(sheet) || len(sheet.Across.Headers(f.Case)) > 0 {
		return sheet.Table(f.Case)
	}
	wider, across := *sheet, *sheet.Across
	wider.Across = &across
	across.Headers = func(schema.Case) []string { return list.Map(f.Years, strconv.Itoa) }
	return wider.Table(f.Case)
}

func isByYear(sheet *schema.Sheet) bool { return sheet.Across != nil && sheet.Across.Noun == "year" }

// addList adds a sheet that has a row for each thing, and returns the notes of its header.
func (f Form) addList(b *xlsx.Book, sheet *schema.Sheet) (notes []xlsx.Mark) {
	content := f.table(sheet)
	header := make([]xlsx.Cell, len(content.Columns))
	styles := make([]xlsx.Style, len(content.Columns))
	columns := make([]xlsx.Column, len(content.Columns))
	for i, m := range measure(content) {
		column := content.Columns[i]
		header[i] = headerCell(column.Name, column.Required)
		if column.Numeric() {
			header[i].Style.Align, header[i].Style.Indent = "right", 0
		}
		if year, err := strconv.Atoi(column.Name); err == nil && isByYear(sheet) {
			header[i].Number, header[i].IsNumber = float64(year), true
		}
		// The columns that the case supplies are all alike, so the first note says it all.
		if i <= len(sheet.Columns) {
			notes = append(notes, xlsx.Mark{Cell: table.Address(i+1, 1), Note: about(column)})
		}
		styles[i] = bodyStyle(column, m.decimals)
		columns[i] = xlsx.Column{Width: m.width(column), Style: unusedStyle(column)}
	}
	out := NewSheet(b, f.Tabs[sheet.Name], columns)
	out.Freeze(1, max(sheet.Keys, 1))
	for i, column := range content.Columns {
		f.addRule(out, sheet, column, table.Address(i+1, 2), table.Address(i+1, table.MaxRows))
	}
	out.AddRow(xlsx.Row{Cells: header, Height: headerHeight})
	cells := make([]xlsx.Cell, len(header))
	for row := range content.Rows {
		for i, value := range row {
			cells[i] = f.cell(f.unlessGap(value, sheet, content.Columns[i], out.Rows()-1), styles[i])
		}
		out.AddRow(xlsx.Row{Cells: cells})
	}
	return notes
}

// addSettings adds a sheet that has a row for each setting, and returns the notes of their names.
func (f Form) addSettings(b *xlsx.Book, sheet *schema.Sheet) (notes []xlsx.Mark) {
	out := newTextSheet(b, f.Tabs[sheet.Name], 22, 64)
	out.Freeze(1, 0)
	out.AddRow(xlsx.Row{Cells: textCells(darkHeader, "setting", "value"), Height: headerHeight})
	for i, column := range sheet.Columns {
		name := xlsx.Cell{Text: column.Name, Style: plainText}
		name.Style.Bold = column.Required
		value := f.unlessGap(column.Value(f.Case, 0), sheet, column, 0)
		style := bodyStyle(column, decimalsOf(value))
		style.Align, style.Indent = "left", 1
		if column.Name == "description" {
			style = wrappedText
		}
		out.AddRow(xlsx.Row{Cells: []xlsx.Cell{name, f.cell(value, style)}})
		notes = append(notes, xlsx.Mark{Cell: table.Address(1, i+2), Note: about(column)})
		f.addRule(out, sheet, column, table.Address(2, i+2), table.Address(2, i+2))
	}
	return notes
}

func (f Form) cell(value schema.Value, style xlsx.Style) xlsx.Cell {
	if text := value.Text; text != "" && style.Align == "left" {
		style.Literal = text != table.Trim(text) || strings.ContainsAny(text[:1], "=+-@'") || f.IsMisread(text)
	}
	return xlsx.Cell{Text: value.Text, Number: value.Number.Value, IsNumber: value.Number.Set, Style: style}
}
