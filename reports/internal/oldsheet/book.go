// Package sheet builds workbooks in the house style. A report says what each
// sheet holds, from top to bottom; this package settles widths, number formats,
// frozen headers and print set-up, and keeps within Excel's limits.
//
//	book := sheet.NewBook("Plan", "north, run 7")
//	t := sheet.NewTable(sheet.Text("Band"), sheet.Number("Cover", "MW").Summed())
//	t.Row("Base", 4328.0)
//	s := book.Sheet("Bands", "Cover by band")
//	s.Table(t)
//	s.Charts(sheet.Columns("Cover", t, 0, sheet.Series{Column: 1, Color: blue}))
//	err := book.Write(w)
//
// Cells hold values and never formulas, so that they show in every preview and
// no name can be taken for one.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// Book is a workbook that is being described. Nothing is laid out until Write.
type Book struct {
	title, footer string
	sheets        []*Sheet

	// Created, if set, is the date in the file's properties.
	Created time.Time
}

// NewBook starts a workbook. The title goes into the file's properties, and the
// footer on every printed page.
func NewBook(title, footer string) *Book { return &Book{title: title, footer: footer} }

// Sheet is a column of blocks under a title.
type Sheet struct {
	name     string
	page     bool
	onePage  bool // in print
	appendix bool
	blocks   []block
	tables   []*Table
	charts   []*Chart
}

// block is anything that takes up whole rows of a sheet.
type block func(*canvas)

// Sheet adds a sheet whose columns are as wide as its tables need. If it has
// just one table, that table's header stays in view and repeats in print.
// The name may be any text: it is made legal and unique.
func (b *Book) Sheet(name, title string) *Sheet {
	s := &Sheet{name: b.freeName(name)}
	s.text(title, titleText)
	b.sheets = append(b.sheets, s)
	return s
}

// Page adds a sheet that prints on one upright page. It has a fixed grid of
// twelve columns, over which a table's columns are spread: see Column.Span.
func (b *Book) Page(name, title string) *Sheet {
	s := b.Sheet(name, title)
	s.page, s.onePage = true, true
	return s
}

// Appendix adds a Sheet of supporting material, whose tab is grey.
func (b *Book) Appendix(name, title string) *Sheet {
	s := b.Sheet(name, title)
	s.appendix = true
	return s
}

// KeepOnOnePage makes a short sheet print on one upright page, as a Page does.
func (s *Sheet) KeepOnOnePage() { s.onePage = true }

// Write lays the workbook out and writes it as an .xlsx file. Nothing reaches w
// unless the whole workbook could be built. Call it once.
func (b *Book) Write(w io.Writer) (err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := file.SetSheetName(file.GetSheetName(0), b.sheets[0].name); err != nil {
		return err
	}
	if err := b.layOut(file); err != nil {
		return err
	}
	if err := file.SetDocProps(b.properties()); err != nil {
		return err
	}
	return file.Write(w)
}

// Append is like Write, but puts the sheets at the end of a copy of another
// workbook, which opens on the first of them. It must have none of their names.
func (b *Book) Append(w io.Writer, workbook io.Reader) (err error) {
	file, err := excelize.OpenReader(workbook)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	first := file.SheetCount
	if err := b.layOut(file); err != nil {
		return err
	}
	file.SetActiveSheet(first)
	return file.Write(w)
}

func (b *Book) layOut(file *excelize.File) error {
	b.addChartData()
	styles := newStyles(file)
	canvases := make([]*canvas, len(b.sheets))
	for i, s := range b.sheets {
		if _, err := file.NewSheet(s.name); err != nil { // which leaves alone a sheet that exists
			return err
		}
		canvases[i] = &canvas{file: file, styles: styles, sheet: s}
		canvases[i].draw(b.footer)
	}
	// A chart may refer to a table on a later sheet, so charts come last.
	charts := countCharts(file)
	for _, c := range canvases {
		for _, chart := range c.sheet.charts {
			charts++
			c.check(chart.write(file, c.sheet.name, charts))
		}
		if c.err != nil {
			return fmt.Errorf("sheet %q: %w", c.sheet.name, c.err)
		}
	}
	return nil
}

// countCharts counts as excelize does when it numbers a new chart.
func countCharts(file *excelize.File) (n int) {
	for part := range file.Pkg.Range {
		if name, _ := part.(string); strings.Contains(name, "xl/charts/chart") {
			n++
		}
	}
	return n
}

// addChartData gives a home to the tables that only charts use.
func (b *Book) addChartData() {
	placed := map[*Table]bool{}
	var charts []*Chart
	for _, s := range b.sheets {
		charts = append(charts, s.charts...)
		for _, t := range s.tables {
			placed[t] = true
		}
	}
	var data *Sheet
	for _, chart := range charts {
		if placed[chart.table] {
			continue
		}
		if data == nil {
			data = b.Appendix("Chart data", "Chart data")
			data.Note("The points that the charts draw.")
		}
		data.Heading(chart.title)
		data.Table(chart.table)
		placed[chart.table] = true
	}
}

func (b *Book) properties() *excelize.DocProperties {
	created := b.Created
	if created.IsZero() {
		created = time.Now()
	}
	stamp := created.UTC().Format(time.RFC3339)
	return &excelize.DocProperties{Title: Shorten(b.title, 200), Creator: "capplan", Created: stamp, Modified: stamp}
}
