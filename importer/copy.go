package importer

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"github.com/capplan/capplan/importer/internal/form"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/importer/xlsx"
)

// original is a user's file, of which an edited copy is wanted.
type original struct {
	path    string
	book    *table.Book
	numbers map[place]float64 // the figures that a CSV file holds as text, where they are known
	last    *table.Sheet      // the one that rows was last asked for
}

// edited returns a copy of the file after edit, which is told what the copy lacks,
// has changed it. A workbook keeps all that the edit does not touch. If that fails,
// or the file is no workbook, the edit is made to a fresh copy of the cells' values.
func (o *original) edited(edit func(b *xlsx.Book, lacks []Problem)) *xlsx.Book {
	var lacks []Problem
	if o.book.HasMacros {
		lacks = append(lacks, Problem{Message: "the copy is an .xlsx file, so it lacks the macros"})
	}
	if o.book.Format == table.Workbook {
		b, err := o.open()
		if err == nil {
			edit(b, lacks)
			err = b.Err()
		}
		if err == nil {
			return b
		}
		lacks = append(lacks, Problem{Message: fmt.Sprintf("the copy holds only values, without formulas, formats or charts, because the workbook cannot safely be edited: %v", err)})
	}
	b := xlsx.New()
	if o.book.Date1904 {
		b.CountDatesFrom1904()
	}
	for i, name := range o.book.Sheets() {
		sheet, err := o.book.Load(i)
		switch {
		case err != nil:
			lacks = append(lacks, Problem{Sheet: name, Message: "it cannot be copied: " + err.Error()})
		case !xlsx.IsSheetName(tabName(name, o.book)) || b.Has(tabName(name, o.book)):
			lacks = append(lacks, Problem{Sheet: name, Message: "it cannot be copied, because no sheet can have its name; give it a short and plain one"})
		default:
			o.addValues(b, sheet)
		}
	}
	edit(b, lacks)
	return b
}

// rows returns the rows of a sheet, or none if it is absent or cannot be read.
func (o *original) rows(name string) []table.Row {
	if o.last == nil || o.last.Name != name {
		o.last = &table.Sheet{Name: name}
		if i := slices.Index(o.book.Sheets(), name); i >= 0 {
			loaded, _ := o.book.Load(i)
			o.last = cmp.Or(loaded, o.last)
		}
	}
	return o.last.Rows
}

func (o *original) cellAt(sheet string, column, row int) table.Cell {
	rows := o.rows(sheet)
	i, found := slices.BinarySearchFunc(rows, row, func(r table.Row, number int) int { return r.Number - number })
	if !found {
		return table.Cell{}
	}
	return rows[i].At(column)
}

// open refuses a workbook with a damaged sheet, whose copy would be damaged too.
func (o *original) open() (*xlsx.Book, error) {
	for i := range o.book.Sheets() {
		for _, err := range o.book.Stream(i) {
			if err != nil {
				return nil, err
			}
		}
	}
	file, err := os.ReadFile(o.path)
	if err != nil {
		return nil, err
	}
	return xlsx.Open(file)
}

// addValues adds a copy of a sheet that has each value at its address, and only the
// formats that bear on its meaning.
func (o *original) addValues(b *xlsx.Book, sheet *table.Sheet) {
	const columns, width = 14, 18
	out := form.NewSheet(b, tabName(sheet.Name, o.book), slices.Repeat([]xlsx.Column{{Width: width}}, columns))
	out.Freeze(1, 0)
	for _, row := range sheet.Rows {
		for out.Rows() < row.Number-1 {
			out.AddRow(xlsx.Row{})
		}
		cells := make([]xlsx.Cell, row.Cells[len(row.Cells)-1].Column)
		for _, cell := range row.Cells {
			if figure, known := o.numbers[place{sheet.Name, row.Number, int(cell.Column)}]; known {
				cell = table.Cell{Kind: table.Number, Number: figure, Column: cell.Column}
			}
			cells[cell.Column-1] = valueCell(cell)
		}
		out.AddRow(xlsx.Row{Cells: cells})
	}
}

func valueCell(cell table.Cell) xlsx.Cell {
	out := xlsx.Cell{Number: cell.Number, IsNumber: true}
	switch {
	case cell.Kind == table.Text || cell.Kind == table.Error:
		out = xlsx.Cell{Text: cell.Text, Style: xlsx.Style{Literal: cell.Has(table.Literal)}}
	case cell.Kind == table.Date:
		out.Style.Format = "yyyy-mm-dd hh:mm"
	case cell.Has(table.Percent):
		out.Style.Format = "0.00%"
	}
	return out
}
