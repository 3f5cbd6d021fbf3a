package sheet

import (
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/reports/document"
)

// Widths are in digits of the default font, as Excel counts them.
const (
	pageColumns     = 12
	pageColumnWidth = 9.5

	// Running text and charts take at least minTextWidth, and do not follow a
	// wide table beyond maxTextWidth.
	minTextWidth = 90
	maxTextWidth = 150

	// A sheet prints upright up to portraitWidth. Beyond landscapeWidth it goes
	// on over further pages instead of shrinking until it cannot be read.
	portraitWidth  = 115
	landscapeWidth = 210

	// An appendix of fewer rows than shortRows prints on one upright page, as a Page does.
	shortRows = 45
)

// sheet is a column of blocks under a title. A Page has a fixed grid of twelve
// columns. Any other has columns as wide as its tables need and, if it has just one
// table, keeps that table's header in view.
type sheet struct {
	*xlsx.Sheet
	book    *book
	section *document.Section

	columns     xlsx.Columns
	textColumns int    // how many columns running text spans
	soleTable   *table // the table that the sheet is all about, if there is one
	hasCharts   bool
}

func (s *sheet) isPage() bool { return s.section.Layout == document.Page }

func (b *book) addSheet(section *document.Section) {
	s := &sheet{book: b, section: section}
	blocks := section.Blocks(document.Record)
	var tables []*table
	for _, block := range blocks {
		if t, isTable := block.(*document.Table); isTable && !saysEmpty(t) {
			b.tables[t] = newTable(t.Within(document.Record))
			tables = append(tables, b.tables[t])
		}
	}
	if len(tables) == 1 && !s.isPage() {
		s.soleTable = tables[0]
	}
	s.fitColumns(tables)
	s.Sheet = b.file.AddSheet(b.freeName(section.Name), s.columns)
	b.names = append(b.names, s.Name())

	s.addText(Shorten(section.Title, longestTitle), titleText)
	for _, block := range blocks {
		s.add(block)
	}
	s.setUpView()
	s.setUpPrint()
}

func (s *sheet) fitColumns(tables []*table) {
	for _, t := range tables {
		for i, width := range t.widths {
			if i == len(s.columns) {
				s.columns = append(s.columns, xlsx.Column{})
			}
			s.columns[i].Width = max(s.columns[i].Width, width)
		}
	}
	if s.isPage() {
		s.columns = slices.Repeat([]xlsx.Column{{Width: pageColumnWidth}}, pageColumns)
	}
	for s.columns.Width(1, len(s.columns)) < minTextWidth {
		s.columns = append(s.columns, xlsx.Column{Width: minColumnWidth})
	}
	for s.textColumns < len(s.columns) && s.columns.Width(1, s.textColumns+1) <= maxTextWidth {
		s.textColumns++
	}
}

// share returns the columns of the ith of n things that stand side by side.
func (s *sheet) share(i, n int) (from, to int) {
	from = i*s.textColumns/n + 1
	return from, max(from, (i+1)*s.textColumns/n)
}

// setUpView freezes the header of a sole table, and its first column if the table is wide.
func (s *sheet) setUpView() {
	s.HideGridlines()
	s.IgnoreNumbersAsText()
	s.SetTabColor(xlsx.Navy)
	if s.section.Layout == document.Appendix {
		s.SetTabColor(xlsx.Line)
	}
	switch t := s.soleTable; {
	case t == nil:
	case s.hasCharts && t.headerRow > 10: // A frozen chart would fill the window.
	case s.textColumns < len(s.columns):
		s.Freeze(t.headerRow, 1)
	default:
		s.Freeze(t.headerRow, 0)
	}
}

func (s *sheet) setUpPrint() {
	width := s.columns.Width(1, len(s.columns))
	// In a footer, & starts a code. The space keeps a leading digit out of the font size.
	footer := "&L&8 " + strings.ReplaceAll(Shorten(s.book.footer, 100), "&", "&&") + "&R&8 &A, page &P of &N"
	page := xlsx.Page{
		Wide: 1 + int(width/landscapeWidth), Centered: s.isPage(), A4: true, Footer: footer,
		TopMargin: 0.55, BottomMargin: 0.7, FooterMargin: 0.35,
	}
	if s.isPage() || s.section.Layout == document.Appendix && s.Rows() < shortRows && width <= maxTextWidth {
		page.Tall = 1
	} else {
		page.Landscape = width > portraitWidth
	}
	if s.hasCharts { // or a chart's edge prints the next column too
		page.Columns = len(s.columns)
	}
	s.SetPage(page)
}
