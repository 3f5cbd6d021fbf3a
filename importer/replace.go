package importer

import (
	"errors"
	"io"
	"slices"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/schema"
)

// replaceSheets writes a copy of the file that r has read, with some sheets of c in
// place of its own and without this program's remarks on the old ones. To what
// was found to depend on those it adds whatever reads them, and what the copy lacks.
func (r *reader) replaceSheets(w io.Writer, path string, c schema.Case, sheets []*schema.Sheet, found findings) ([]Problem, error) {
	o, f := &original{path: path, book: r.book, numbers: r.figuresInText()}, formOf(c)
	for _, sheet := range c.Schema().Sheets {
		if name := r.tabOf(sheet); name != "" && xlsx.IsSheetName(tabName(name, o.book)) {
			f.Tabs[sheet.Name] = tabName(name, o.book)
		}
	}
	remarks := slices.DeleteFunc(r.book.Sheets(), func(name string) bool { return !isOwnSheet(name) || name == guideSheet })
	going := slices.Clone(remarks)
	for _, sheet := range sheets {
		going = append(going, f.Tabs[sheet.Name])
		if name := r.tabOf(sheet); name != "" && r.grids[sheet.Name] == nil && len(o.rows(name)) > 1 {
			found.add(place{sheet: name}, "no table could be read on this sheet, and the new one has taken its place; anything of yours on it is still in the original")
		}
	}
	var readers []xlsx.Dependent
	var lacking []Problem
	b := o.edited(func(b *xlsx.Book, lacks []Problem) {
		lacking = lacks
		readers = b.Detach(going, o.cellAt)
		b.Unmark(o.earlierFindings())
		for _, name := range remarks {
			b.Remove(name)
		}
		writeSheets(b, f, sheets)
		b.Show(f.Tabs[sheets[0].Name])
	})
	for _, lack := range lacking {
		if sheetNamed(r.model, lack.Sheet, r.book) != nil && !slices.Contains(going, tabName(lack.Sheet, o.book)) {
			return nil, refusal(path, errors.New(lack.String())) // or the copy might be solved without it
		}
	}
	for _, reader := range readers {
		o.reportReader(&found, reader)
	}
	return append(lacking, found.sorted(r.book.Sheets())...), b.Write(w)
}

// tabOf returns the name under which the book has a sheet, or a blank. Of several
// that go by one of the sheet's names, it is the one that holds the table.
func (r *reader) tabOf(sheet *schema.Sheet) (tab string) {
	for _, name := range r.book.Sheets() {
		g := r.grids[sheet.Name]
		if sheetNamed(r.model, name, r.book) == sheet && (tab == "" || g != nil && g.Name == name) {
			tab = name
		}
	}
	return tab
}

func (o *original) reportReader(found *findings, reader xlsx.Dependent) {
	at := place{reader.Sheet, reader.Row, reader.Column}
	source := "the old demand"
	if reader.Table != "" {
		source = "the table " + typed.Quote(reader.Table) + " of " + source
	}
	switch {
	case reader.What == "":
		found.add(at, "its formula read %s, so the cell now holds its last value, %s; check that it still applies", source, typed.Quote(o.cellAt(at.sheet, at.column, at.row).String()))
	case reader.Table != "":
		found.add(at, "%s read %s, which is gone; point it at the new sheet", reader.What, source)
	default:
		found.add(at, "%s read %s, and now reads the same cells of the new sheet; check its range", reader.What, source)
	}
}

// figuresInText returns the plain figures in the numeric columns of CSV files, so
// that a copy can hold them as numbers.
func (r *reader) figuresInText() map[place]float64 {
	figures := map[place]float64{}
	for _, g := range r.grids {
		for _, f := range g.fields {
			if g.Delimiter == 0 || !f.Column.Numeric() || g.kind.Settings {
				continue
			}
			for _, row := range g.rows {
				text := row.At(f.at).String()
				if amount, err := table.ParseNumber(text, g.notationFor(text)); err == nil && amount.Unit == "" {
					figures[g.place(row, f.at)] = amount.Value
				}
			}
		}
	}
	return figures
}
