package sheet

import (
	"slices"

	"github.com/capplan/capplan/reports/document"
)

// The longest texts, in characters. Only a Page cuts paragraphs and cells short,
// to stay legible when it is printed.
const (
	longestTitle     = 200
	longestCell      = 400
	longestParagraph = 700
)

// sheet is a column of blocks under a title. A Page has a fixed grid of twelve
// columns. Any other has columns as wide as its tables need and, if it has just one
// table, keeps that table's header in view.
type sheet struct {
	name, title string
	layout      document.Layout
	steps       []func(*canvas) // each draws some whole rows
	tables      []*table
	charts      []*chart
}

func (s *sheet) isPage() bool { return s.layout == document.Page }

func (s *sheet) add(block document.Block) {
	switch b := block.(type) {
	case document.Heading:
		s.addSpace(gapHeight)
		s.addText(Shorten(string(b), longestTitle), headingText)
	case document.Paragraph:
		s.addText(string(b), bodyText)
	case document.Note:
		s.addText(string(b), noteText)
	case document.List:
		for _, item := range b {
			s.addText(item, bodyText)
		}
	case document.Notice:
		s.addSpace(gapHeight / 2)
		s.addText(b.String(), bannerText[b.Tone])
	case document.Figures:
		s.addFigures(b)
	case *document.Table:
		if b.Title != "" && b.Title != s.title {
			s.add(document.Heading(b.Title))
		}
		s.addText(b.Note, noteText)
		if len(b.Rows) == 0 && b.Empty != "" {
			s.addText(b.Empty, bodyText)
		} else {
			s.addTable(&table{Table: b.Within(document.Record), source: b})
		}
	case *document.Chart:
		s.addCharts(b)
	case document.Charts:
		s.addCharts(b...)
	}
}

func (s *sheet) addFigures(figures document.Figures) {
	figures = slices.DeleteFunc(slices.Clone(figures), func(f document.Figure) bool { return !document.Record.Shows(f.Column.Detail) })
	s.addSpace(gapHeight)
	s.steps = append(s.steps, func(c *canvas) {
		line := func(height float64, cell func(document.Figure) (any, style)) {
			for i, figure := range figures {
				from, to := c.share(i, len(figures))
				value, st := cell(figure)
				c.span(from, to, value, st)
			}
			c.endRow(height)
		}
		line(20, func(f document.Figure) (any, style) { return f.Column.Name, figureLabel })
		line(26, func(f document.Figure) (any, style) {
			value, st := stored(f.Column, document.NewCell(f.Value)), figureText
			st.format = numberFormat(f.Column, value, f.Decimals())
			return value, st
		})
		line(20, func(f document.Figure) (any, style) { return f.Caption(), figureLabel })
	})
}

func (s *sheet) addTable(t *table) {
	s.addSpace(gapHeight / 2)
	s.tables = append(s.tables, t)
	s.steps = append(s.steps, t.draw)
}

// addCharts sets charts side by side, as tall as the tallest of them.
func (s *sheet) addCharts(described ...*document.Chart) {
	charts := make([]*chart, len(described))
	rows := 0
	for i, d := range described {
		charts[i] = newChart(d)
		rows = max(rows, charts[i].rows())
	}
	s.addSpace(gapHeight)
	s.charts = append(s.charts, charts...)
	s.steps = append(s.steps, func(c *canvas) {
		for i, chart := range charts {
			from, to := c.share(i, len(charts))
			chart.frame = frame{cell: cellName(from, c.row()), width: c.width(from, to), rows: rows, apart: i > 0}
		}
		for range rows {
			c.endRow(rowHeight)
		}
	})
	s.addSpace(gapHeight / 2) // or a printed page that ends here cuts off their lower edge
	for _, d := range described {
		s.addText(d.Note, noteText)
	}
}

func (s *sheet) addText(text string, st style) {
	if text == "" {
		return
	}
	if s.isPage() {
		text = Shorten(text, longestParagraph)
	}
	s.steps = append(s.steps, func(c *canvas) {
		c.span(1, c.textColumns, text, st)
		c.endRow(st.height(text, c.width(1, c.textColumns)))
	})
}

func (s *sheet) addSpace(height float64) {
	s.steps = append(s.steps, func(c *canvas) { c.endRow(height) })
}
