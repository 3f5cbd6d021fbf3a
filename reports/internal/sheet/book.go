// Package sheet renders a document as a workbook in the house style, with a sheet
// for each section. It settles widths, number formats, frozen headers and print
// set-up, and keeps within Excel's limits.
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

	"github.com/capplan/capplan/reports/document"
)

// book is a workbook whose sheets are known, but not yet laid out.
type book struct {
	footer string
	sheets []*sheet
}

// Write writes a document as an .xlsx file. Nothing reaches w unless the whole
// workbook could be built.
func Write(w io.Writer, d *document.Document) (err error) {
	b := newBook(d)
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := file.SetSheetName(file.GetSheetName(0), b.sheets[0].name); err != nil {
		return err
	}
	if err := b.layOut(file); err != nil {
		return err
	}
	if err := file.SetDocProps(properties(d)); err != nil {
		return err
	}
	return file.Write(w)
}

// Append is like Write, but puts the sheets at the end of a copy of another
// workbook, which opens on the first of them. It must have none of their names.
func Append(w io.Writer, workbook io.Reader, d *document.Document) (err error) {
	file, err := excelize.OpenReader(workbook)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	first := file.SheetCount
	if err := newBook(d).layOut(file); err != nil {
		return err
	}
	file.SetActiveSheet(first)
	return file.Write(w)
}

func newBook(d *document.Document) *book {
	b := &book{footer: d.Footer}
	var charts []*chart
	placed := map[*document.Table]*table{}
	for _, section := range d.Sections {
		if !document.Record.Shows(section.Detail) {
			continue
		}
		s := b.addSheet(section.Name, section.Title, section.Layout)
		for _, block := range section.Blocks(document.Record) {
			s.add(block)
		}
		charts = append(charts, s.charts...)
		for _, t := range s.tables {
			placed[t.source] = t
		}
	}
	var data *sheet
	for _, chart := range charts {
		if t := placed[chart.Points]; t != nil {
			chart.referTo(t)
			continue
		}
		if data == nil {
			data = b.addSheet("Chart data", "Chart data", document.Appendix)
			data.add(document.Note("The points that the charts draw."))
		}
		data.add(document.Heading(chart.Title))
		data.addTable(chart.tabulate())
	}
	return b
}

// addSheet makes the name legal and unique.
func (b *book) addSheet(name, title string, layout document.Layout) *sheet {
	s := &sheet{name: b.freeName(name), title: title, layout: layout}
	s.addText(Shorten(title, longestTitle), titleText)
	b.sheets = append(b.sheets, s)
	return s
}

func (b *book) layOut(file *excelize.File) error {
	styles := newStyles(file)
	canvases := make([]*canvas, len(b.sheets))
	for i, s := range b.sheets {
		if _, err := file.NewSheet(s.name); err != nil { // which leaves alone a sheet that exists
			return err
		}
		canvases[i] = &canvas{file: file, styles: styles, sheet: s}
		canvases[i].draw(b.footer)
	}
	// A chart refers to a table on the last sheet, so charts come last.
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

func properties(d *document.Document) *excelize.DocProperties {
	created := d.Created
	if created.IsZero() {
		created = time.Now()
	}
	stamp := created.UTC().Format(time.RFC3339)
	return &excelize.DocProperties{Title: Shorten(d.Title, 200), Creator: "capplan", Created: stamp, Modified: stamp}
}
