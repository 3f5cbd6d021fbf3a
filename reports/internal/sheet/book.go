// Package sheet renders a document as a workbook in the house style, with a sheet
// for each section. It settles widths, number formats, frozen headers and print
// set-up, and keeps within Excel's limits.
//
// Cells hold values and never formulas, so that they show in every preview and
// no name can be taken for one.
package sheet

import (
	"cmp"
	"io"
	"time"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/reports/document"
)

// book is a workbook in which a document is being laid out.
type book struct {
	file   *xlsx.Book
	footer string
	names  []string // of the document's sheets
	tables map[*document.Table]*table
	charts []*chart
	err    error // kept here, so that each block need not return one
}

// Write writes a document as an .xlsx file. Nothing reaches w unless the whole
// workbook could be built.
func Write(w io.Writer, d *document.Document) error {
	file := xlsx.New()
	file.ShareStrings()
	file.SetProperties(Shorten(d.Title, longestTitle), cmp.Or(d.Created, time.Now()))
	return write(w, file, d)
}

// Append is like Write, but adds the sheets to a copy of another workbook, in place
// of any that have their names or else at its end.
func Append(w io.Writer, workbook io.Reader, d *document.Document) error {
	content, err := io.ReadAll(workbook)
	if err != nil {
		return err
	}
	file, err := xlsx.Open(content)
	if err != nil {
		return err
	}
	return write(w, file, d)
}

// write adds a document's sheets to a workbook, and writes that so that it opens on the first of them.
func write(w io.Writer, file *xlsx.Book, d *document.Document) error {
	b := &book{file: file, footer: d.Footer, tables: map[*document.Table]*table{}}
	for _, section := range d.Sections {
		if document.Record.Shows(section.Detail) {
			b.addSheet(section)
		}
	}
	// A chart refers to the cells of its points, so it is written once they have a place.
	b.addChartData()
	for _, chart := range b.charts {
		chart.placed = b.tables[chart.Points]
		b.err = cmp.Or(b.err, chart.write())
	}
	if b.err != nil {
		return b.err
	}
	file.Show(b.names[0])
	return file.Write(w)
}

// addChartData adds a sheet with the points of the charts that have them on no other.
func (b *book) addChartData() {
	var blocks []document.Block
	for _, chart := range b.charts {
		if t := b.tables[chart.Points]; t != nil {
			chart.referTo(t)
		} else {
			chart.tabulate()
			blocks = append(blocks, document.Heading(chart.Title), chart.Points)
		}
	}
	if len(blocks) > 0 {
		data := &document.Section{Name: "Chart data", Title: "Chart data", Layout: document.Appendix}
		b.addSheet(data.Add(document.Note("The points that the charts draw.")).Add(blocks...))
	}
}
