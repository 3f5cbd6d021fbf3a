package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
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
)

// canvas writes one sheet from the top down. It keeps the first error, so that
// the blocks need not check each call.
type canvas struct {
	file   *excelize.File
	styles *styles
	sheet  *Sheet
	err    error

	grid        grid
	widths      []float64
	textColumns int // how many columns running text spans
}

func (c *canvas) check(err error) { c.err = cmp.Or(c.err, err) }

func (c *canvas) draw(footer string) {
	c.fitColumns()
	for _, block := range c.sheet.blocks {
		block(c)
	}
	c.setUpView() // after the blocks, since adding a filter resets these settings
	c.setUpPrint(footer)
	if t := c.sheet.soleTable(); t != nil && c.err == nil {
		c.keepInView(t)
	}
	if c.err == nil {
		c.check(c.grid.write(c.file, c.sheet))
	}
}

// soleTable returns the table that a sheet is all about, if there is one.
func (s *Sheet) soleTable() *Table {
	if s.page || len(s.tables) != 1 {
		return nil
	}
	return s.tables[0]
}

func (c *canvas) fitColumns() {
	for _, t := range c.sheet.tables {
		for i, width := range t.measure() {
			if i == len(c.widths) {
				c.widths = append(c.widths, 0)
			}
			c.widths[i] = max(c.widths[i], width)
		}
	}
	if c.sheet.page {
		c.widths = slices.Repeat([]float64{pageColumnWidth}, pageColumns)
	}
	for c.width(1, len(c.widths)) < minTextWidth {
		c.widths = append(c.widths, minColumnWidth)
	}
	for c.textColumns < len(c.widths) && c.width(1, c.textColumns+1) <= maxTextWidth {
		c.textColumns++
	}
	// Each call rebuilds the sheet's list of columns, so set equal neighbours at once.
	for from, to := 0, 0; from < len(c.widths); from = to {
		for to < len(c.widths) && c.widths[to] == c.widths[from] {
			to++
		}
		c.check(c.file.SetColWidth(c.sheet.name, columnName(from+1), columnName(to), c.widths[from]))
	}
}

// width returns the width of a run of columns, which count from 1.
func (c *canvas) width(from, to int) (width float64) {
	for _, w := range c.widths[from-1 : to] {
		width += w
	}
	return width
}

// share returns the columns of the ith of n things that stand side by side.
func (c *canvas) share(i, n int) (from, to int) {
	from = i*c.textColumns/n + 1
	return from, max(from, (i+1)*c.textColumns/n)
}

// span puts a normalized value into a run of the current row's cells, merged if
// they are several.
func (c *canvas) span(from, to int, value any, st style) {
	id, err := c.styles.id(st)
	c.check(err)
	c.grid.put(from, to, value, id)
}

func (c *canvas) endRow(height float64) { c.grid.endRow(min(height, maxRowHeight)) }

// row returns the number of the current row, counted from 1.
func (c *canvas) row() int { return len(c.grid.rows) + 1 }

func (c *canvas) setUpView() {
	tab := navy
	if c.sheet.appendix {
		tab = rule
	}
	c.check(c.file.SetSheetView(c.sheet.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	c.check(c.file.SetSheetProps(c.sheet.name, &excelize.SheetPropsOptions{TabColorRGB: new("FF" + tab), FitToPage: new(true)}))
}

func (c *canvas) setUpPrint(footer string) {
	const a4 = 9
	name, width := c.sheet.name, c.width(1, len(c.widths))
	layout := excelize.PageLayoutOptions{
		Size: new(a4), Orientation: new("portrait"),
		FitToWidth: new(1 + int(width/landscapeWidth)), FitToHeight: new(0),
	}
	if c.sheet.onePage {
		layout.FitToHeight = new(1)
	} else if width > portraitWidth {
		layout.Orientation = new("landscape")
	}
	c.check(c.file.SetPageLayout(name, &layout))
	c.check(c.file.SetPageMargins(name, &excelize.PageLayoutMarginsOptions{
		Left: new(0.5), Right: new(0.5), Top: new(0.55), Bottom: new(0.7), Header: new(0.3), Footer: new(0.35),
		Horizontally: new(c.sheet.page),
	}))
	// In a footer, & starts a code. The space keeps a leading digit out of the font size.
	footer = strings.ReplaceAll(Shorten(footer, 100), "&", "&&")
	c.check(c.file.SetHeaderFooter(name, &excelize.HeaderFooterOptions{OddFooter: "&L&8 " + footer + "&R&8 &A, page &P of &N"}))

	used := "A1:" + cellName(len(c.widths), c.row()-1)
	if len(c.sheet.charts) > 0 { // or a chart's edge prints the next column too
		area := fmt.Sprintf("'%s'!$A$1:$%s$%d", name, columnName(len(c.widths)), c.row()-1)
		c.check(c.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Area", RefersTo: area, Scope: name}))
	}
	c.check(c.file.SetSheetDimension(name, used))
	c.check(c.file.AddIgnoredErrors(name, used, excelize.IgnoredErrorsNumberStoredAsText))
}

// keepInView freezes a table's header, and its first column if the table is
// wide, and repeats them on every printed page.
func (c *canvas) keepInView(t *Table) {
	if len(c.sheet.charts) > 0 && t.headerRow > 10 {
		return // a frozen chart would fill the window
	}
	name := c.sheet.name
	panes := excelize.Panes{Freeze: true, YSplit: t.headerRow, ActivePane: "bottomLeft"}
	titles := fmt.Sprintf("'%s'!$%d:$%[2]d", name, t.headerRow)
	if c.textColumns < len(c.widths) {
		panes.XSplit, panes.ActivePane = 1, "bottomRight"
		titles = fmt.Sprintf("'%s'!$A:$A,%s", name, titles)
	}
	panes.TopLeftCell = cellName(panes.XSplit+1, t.headerRow+1)
	c.check(c.file.SetPanes(name, &panes))
	c.check(c.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: titles, Scope: name}))
}

// cellName and columnName return a blank for a place beyond the sheet, which the
// call that uses it then refuses.
func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row)
	return name
}

func columnName(column int) string {
	name, _ := excelize.ColumnNumberToName(column)
	return name
}
