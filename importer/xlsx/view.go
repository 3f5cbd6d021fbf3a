package xlsx

import (
	"fmt"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
)

// sheetView returns the element that says how a worksheet is shown in its window.
func sheetView(sheet *etree.Element) *etree.Element {
	return set(child(child(sheet, "sheetViews"), "sheetView"), "workbookViewId", 0)
}

// HideGridlines hides the lines between the cells.
func (s *Sheet) HideGridlines() { set(sheetView(s.root), "showGridLines", 0) }

// SetTabColor colours the sheet's tab.
func (s *Sheet) SetTabColor(color string) {
	set(child(child(s.root, "sheetPr"), "tabColor"), "rgb", "FF"+color)
}

// IgnoreNumbersAsText keeps Excel from flagging names such as 001 in the rows so far.
func (s *Sheet) IgnoreNumbersAsText() {
	add(child(s.root, "ignoredErrors"), "ignoredError", "sqref", s.used(), "numberStoredAsText", 1)
}

// Freeze keeps the rows down to a header in view, and the first columns if any.
// It repeats that header and those columns on every printed page.
func (s *Sheet) Freeze(headerRow, columns int) {
	pane := add(sheetView(s.root), "pane", "ySplit", headerRow, "topLeftCell", table.Address(columns+1, headerRow+1), "activePane", "bottomLeft", "state", "frozen")
	titles := Reference(s.name, fmt.Sprintf("$%d:$%[1]d", headerRow))
	if columns > 0 {
		set(pane, "xSplit", columns, "activePane", "bottomRight")
		titles = Reference(s.name, "$A:$"+table.ColumnName(columns)) + "," + titles
	}
	s.book.define(s.name, "_xlnm.Print_Titles", titles)
}

// AddFilter puts filter buttons on the header of a table that ends at the last row so far.
func (s *Sheet) AddFilter(headerRow, columns int) {
	cells := Range(1, headerRow, columns, s.rows)
	set(child(s.root, "autoFilter"), "ref", cells)
	set(s.book.define(s.name, "_xlnm._FilterDatabase", Reference(s.name, cells)), "hidden", 1)
}

// Page is how a sheet is printed.
type Page struct {
	Wide, Tall     int // the number of pages that it shrinks to fit; 0 is as many as it takes
	Columns        int // if set, no more columns than these are printed, nor rows that are added later
	Landscape      bool
	Centered       bool
	A4             bool   // if not, the paper is the printer's own
	Header, Footer string // with Excel's codes, such as &P for the page number

	TopMargin, BottomMargin, FooterMargin float64 // in inches
}

// SetPage sets the sheet up for printing.
func (s *Sheet) SetPage(p Page) {
	set(child(child(s.root, "sheetPr"), "pageSetUpPr"), "fitToPage", 1)
	set(child(s.root, "printOptions"), "horizontalCentered", flag(p.Centered))
	set(child(s.root, "pageMargins"), "left", 0.5, "right", 0.5, "top", p.TopMargin, "bottom", p.BottomMargin, "header", 0.3, "footer", p.FooterMargin)
	setup := set(child(s.root, "pageSetup"), "orientation", "portrait", "fitToWidth", p.Wide, "fitToHeight", p.Tall)
	if p.Landscape {
		set(setup, "orientation", "landscape")
	}
	if p.A4 {
		set(setup, "paperSize", 9)
	}
	add(child(s.root, "headerFooter"), "oddHeader").SetText(p.Header)
	add(child(s.root, "headerFooter"), "oddFooter").SetText(p.Footer)
	if p.Columns > 0 {
		s.book.define(s.name, "_xlnm.Print_Area", Reference(s.name, Range(1, 1, p.Columns, s.rows)))
	}
}
