package xlsx

import (
	"bytes"
	"encoding/xml"
	"fmt"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
)

// maxRowHeight is the tallest that Excel lets a row be, in points.
const maxRowHeight = 409

// Sheet is a worksheet that is being written, from its first row down.
type Sheet struct {
	book *Book
	name string
	part *part
	root *etree.Element

	widths        Columns
	rows, columns int // the size of what has been written
}

// Column is the width of a column, in digits, and the style of its unused cells.
type Column struct {
	Width float64
	Style Style
}

// Columns is the columns of a sheet, from the first on.
type Columns []Column

// Width returns the width of a run of columns, which count from 1.
func (c Columns) Width(from, to int) float64 {
	return list.Sum(c[from-1:to], func(column Column) float64 { return column.Width })
}

// Row is cells from the first column on.
type Row struct {
	Cells  []Cell
	Height float64 // in points, unless text that wraps needs more; 0 fits the content
}

// Cell is text, a number or neither. Text is never taken for a formula.
type Cell struct {
	Text     string
	Number   float64
	IsNumber bool // it holds the Number, and not the Text
	Style    Style
	Link     string // the Reference that a click goes to
	Span     int    // the number of columns that it is merged across, if several
}

// AddSheet starts an empty sheet, in place of any that has its name or else after the others.
func (b *Book) AddSheet(name string, columns Columns) *Sheet {
	partName := b.putSheet(name, emptyPart("worksheet"))
	s := &Sheet{book: b, name: name, part: b.part(partName), root: b.root(partName), widths: columns, columns: 1}
	child(s.root, "sheetData").CreateComment("rows") // see rowsMark
	for i, column := range columns {
		add(child(s.root, "cols"), "col", "min", i+1, "max", i+1, "width", column.Width, "style", b.styleID(column.Style), "customWidth", 1)
	}
	return s
}

// Name returns the name on the sheet's tab.
func (s *Sheet) Name() string { return s.name }

// Rows returns the number of rows that have been added.
func (s *Sheet) Rows() int { return s.rows }

// AddRow writes the next row. It writes text and not a tree, since a sheet can have
// millions of cells.
func (s *Sheet) AddRow(row Row) {
	s.rows++
	if len(row.Cells) == 0 && row.Height == 0 {
		return
	}
	out := bytes.NewBuffer(s.part.rows)
	fmt.Fprintf(out, `<row r="%d"`, s.rows)
	if height := s.HeightOf(row); height > 0 {
		fmt.Fprintf(out, ` ht="%g" customHeight="1"`, min(height, maxRowHeight))
	}
	out.WriteString(">")
	column := 0
	for _, cell := range row.Cells {
		column++
		address := table.Address(column, s.rows)
		s.book.writeCell(out, address, cell)
		if cell.Link != "" {
			add(child(s.root, "hyperlinks"), "hyperlink", "ref", address, "location", cell.Link)
		}
		// A merged cell takes its borders from all the cells that it covers.
		for range cell.Span - 1 {
			column++
			s.book.writeCell(out, table.Address(column, s.rows), Cell{Style: cell.Style})
		}
		if cell.Span > 1 {
			add(child(s.root, "mergeCells"), "mergeCell", "ref", address+":"+table.Address(column, s.rows))
		}
	}
	out.WriteString("</row>")
	s.part.rows = out.Bytes()

	s.columns = max(s.columns, column)
	if s.rows > table.MaxRows || s.columns > table.MaxColumns {
		s.book.check(fmt.Errorf("the sheet %s would have more rows or columns than Excel allows", s.name))
	}
	// Programs that stream a workbook read no further than the size it states.
	child(s.root, "dimension").CreateAttr("ref", s.used())
}

// HeightOf returns the height at which a row shows all its text that wraps, which must
// lie in the columns that the sheet was given. Excel does not fit merged cells by itself,
// and not every program fits others. A single line without a Height is left to them.
func (s *Sheet) HeightOf(row Row) float64 {
	height, last := row.Height, 0
	for _, cell := range row.Cells {
		first := last + 1
		last += max(cell.Span, 1)
		if !cell.Style.Wrap {
			continue
		}
		if width := s.widths.Width(first, last); row.Height > 0 || !cell.Style.Fits(cell.Text, width) {
			height = max(height, cell.Style.height(cell.Text, width))
		}
	}
	return height
}

// used returns the range of the cells that have been written.
func (s *Sheet) used() string { return "A1:" + table.Address(s.columns, s.rows) }

func (b *Book) writeCell(out *bytes.Buffer, address string, c Cell) {
	fmt.Fprintf(out, `<c r="%s" s="%d"`, address, b.styleID(c.Style))
	switch {
	case c.IsNumber:
		out.WriteString("><v>" + formatNumber(c.Number) + "</v></c>")
	case c.Text == "":
		out.WriteString("/>")
	case b.sharedStrings != nil:
		fmt.Fprintf(out, ` t="s"><v>%d</v></c>`, b.stringID(c.Text))
	default:
		out.WriteString(` t="inlineStr"><is><t xml:space="preserve">`)
		_ = xml.EscapeText(out, []byte(encode(c.Text))) // a buffer never fails
		out.WriteString("</t></is></c>")
	}
}

// ShareStrings makes a new workbook keep the text of its cells in one table, as Excel
// does. Text otherwise goes into the cells themselves, where not every preview reads it.
func (b *Book) ShareStrings() {
	name := b.create("xl/sharedStrings.xml", typePrefix+"sharedStrings+xml", emptyPart("sst"))
	b.addLink(b.main, "sharedStrings", name)
	b.sharedStrings = b.root(name)
}

// stringID returns the place of some text among the shared strings, where it adds it if need be.
func (b *Book) stringID(text string) int {
	if _, found := b.stringIDs[text]; !found {
		b.stringIDs[text] = len(b.sharedStrings.Child)
		addText(add(b.sharedStrings, "si"), text)
	}
	return b.stringIDs[text]
}

// Rule makes Excel check what is typed into some cells. Its fields are those of
// a dataValidation element.
type Rule struct {
	Cells              string // such as B2:B100
	Type, Operator     string
	Formula1, Formula2 string
	Prompt             string // shown beside the selected cell
	Error              string // shown on a refusal; blank allows anything, as in a list of suggestions
}

// AddRule makes a rule apply to the sheet.
func (s *Sheet) AddRule(r Rule) {
	e := add(child(s.root, "dataValidations"), "dataValidation", "sqref", r.Cells, "type", r.Type, "operator", r.Operator, "allowBlank", 1,
		"prompt", r.Prompt, "showInputMessage", flag(r.Prompt != ""), "error", r.Error, "showErrorMessage", flag(r.Error != ""))
	add(e, "formula1").SetText(r.Formula1)
	if r.Formula2 != "" {
		add(e, "formula2").SetText(r.Formula2)
	}
}
