package xlsx

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"iter"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
)

// Sheet describes a worksheet to write.
type Sheet struct {
	Name    string
	Columns []Column
	Rows    iter.Seq[Row] // from the first row on; each is written before the next is asked for
	Rules   []Rule

	// Frozen rows and columns stay in view, and are repeated on every printed
	// page. A sheet without frozen rows shows no grid.
	FrozenRows, FrozenColumns int
}

// Column is the width of a column, in digits, and the style of its unused cells.
type Column struct {
	Width float64
	Style Style
}

// Row is cells from the first column on.
type Row struct {
	Cells  []Cell
	Height float64 // in points; 0 fits the content
}

// Cell is text, a number or neither. Text is never taken for a formula.
type Cell struct {
	Text     string
	Number   float64
	IsNumber bool
	Style    Style
	Note     string
	Link     string // the Reference that a click goes to
	Span     int    // the number of columns that the last cell of a row is merged across, if several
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

// Put writes a sheet, in place of any that has its name or else after the others.
func (b *Book) Put(s Sheet) {
	name := b.putSheet(s.Name, emptyPart("worksheet"))
	root := b.root(name)
	notes := b.writeRows(name, s)
	view := add(child(root, "sheetViews"), "sheetView", "workbookViewId", 0)
	if s.FrozenRows == 0 {
		set(view, "showGridLines", 0)
	} else {
		pane := add(view, "pane", "ySplit", s.FrozenRows, "topLeftCell", table.Address(s.FrozenColumns+1, s.FrozenRows+1), "activePane", "bottomLeft", "state", "frozen")
		titles := Reference(s.Name, fmt.Sprint("$1:$", s.FrozenRows))
		if s.FrozenColumns > 0 {
			set(pane, "xSplit", s.FrozenColumns, "activePane", "bottomRight")
			titles = Reference(s.Name, "$A:$"+table.ColumnName(s.FrozenColumns)) + "," + titles
		}
		b.define(s.Name, "_xlnm.Print_Titles", titles)
	}
	for i, column := range s.Columns {
		add(child(root, "cols"), "col", "min", i+1, "max", i+1, "width", column.Width, "style", b.styleID(column.Style), "customWidth", 1)
	}
	for _, rule := range s.Rules {
		rule.addTo(child(root, "dataValidations"))
	}
	setUpPage(root, len(s.Columns))
	b.Mark(s.Name, notes)
}

// writeRows writes the rows as text, since there can be millions of cells, and
// returns their notes.
func (b *Book) writeRows(sheetPart string, s Sheet) (notes []Mark) {
	root := b.root(sheetPart)
	var out bytes.Buffer
	width, number := 1, 0
	for row := range s.Rows {
		number++
		if len(row.Cells) == 0 {
			continue
		}
		fmt.Fprintf(&out, `<row r="%d"`, number)
		if row.Height > 0 {
			fmt.Fprintf(&out, ` ht="%g" customHeight="1"`, row.Height)
		}
		out.WriteString(">")
		for i, cell := range row.Cells {
			address := table.Address(i+1, number)
			cell.write(&out, address, b.styleID(cell.Style))
			if cell.Note != "" {
				notes = append(notes, Mark{Cell: address, Note: cell.Note})
			}
			if cell.Link != "" {
				add(child(root, "hyperlinks"), "hyperlink", "ref", address, "location", cell.Link)
			}
			if cell.Span > 1 {
				add(child(root, "mergeCells"), "mergeCell", "ref", address+":"+table.Address(i+cell.Span, number))
			}
		}
		out.WriteString("</row>")
		width = max(width, len(row.Cells))
	}
	if number > table.MaxRows || width > table.MaxColumns {
		b.check(fmt.Errorf("the sheet %s would have more rows or columns than Excel allows", s.Name))
	}
	// Programs that stream a workbook read no further than the size it states.
	set(child(root, "dimension"), "ref", "A1:"+table.Address(width, max(number, 1)))
	child(root, "sheetData").CreateComment("rows") // see rowsMark
	b.part(sheetPart).rows = out.Bytes()
	return notes
}

func (c Cell) write(out *bytes.Buffer, address string, style int) {
	fmt.Fprintf(out, `<c r="%s" s="%d"`, address, style)
	switch {
	case c.IsNumber:
		out.WriteString("><v>" + formatNumber(c.Number) + "</v></c>")
	case c.Text != "":
		out.WriteString(` t="inlineStr"><is><t xml:space="preserve">`)
		_ = xml.EscapeText(out, []byte(encode(c.Text))) // a buffer never fails
		out.WriteString("</t></is></c>")
	default:
		out.WriteString("/>")
	}
}

func (r Rule) addTo(list *etree.Element) {
	e := add(list, "dataValidation", "sqref", r.Cells, "type", r.Type, "operator", r.Operator, "allowBlank", 1,
		"prompt", r.Prompt, "showInputMessage", flag(r.Prompt != ""), "error", r.Error, "showErrorMessage", flag(r.Error != ""))
	add(e, "formula1").SetText(r.Formula1)
	if r.Formula2 != "" {
		add(e, "formula2").SetText(r.Formula2)
	}
}

// setUpPage prints a sheet across one page, unless that would make it too small.
func setUpPage(root *etree.Element, columns int) {
	const mostOnAPage = 14
	add(child(root, "sheetPr"), "pageSetUpPr", "fitToPage", 1)
	set(child(root, "pageMargins"), "left", 0.5, "right", 0.5, "top", 0.75, "bottom", 0.75, "header", 0.3, "footer", 0.3)
	set(child(root, "pageSetup"), "orientation", "landscape", "fitToWidth", 1+(columns-1)/mostOnAPage, "fitToHeight", 0)
	add(child(root, "headerFooter"), "oddHeader").SetText("&L&B&A")
	add(child(root, "headerFooter"), "oddFooter").SetText("&RPage &P of &N")
}
