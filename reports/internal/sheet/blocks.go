package sheet

import (
	"cmp"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/reports/document"
)

// The longest texts, in characters. Only a Page cuts paragraphs and cells short,
// to stay legible when it is printed.
const (
	longestTitle     = 200
	longestCell      = 400
	longestParagraph = 700
	longestStored    = 32_767 // that Excel allows in a cell
)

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
		s.addText(b.String(), bannerText[cmp.Or(b.Tone, document.Plain)])
	case document.Figures:
		s.addFigures(b.Within(document.Record))
	case *document.Table:
		if b.Title != "" && b.Title != s.section.Title {
			s.add(document.Heading(b.Title))
		}
		s.addText(b.Note, noteText)
		if saysEmpty(b) {
			s.addText(b.Empty, bodyText)
		} else {
			s.addTable(s.book.tables[b])
		}
	case *document.Chart:
		s.addCharts(b)
	case document.Charts:
		s.addCharts(b...)
	}
}

// saysEmpty reports whether a sentence takes the place of a table.
func saysEmpty(t *document.Table) bool { return len(t.Rows) == 0 && t.Empty != "" }

func (s *sheet) addFigures(figures document.Figures) {
	var names, values, captions []xlsx.Cell
	for i, f := range figures {
		from, to := s.share(i, len(figures))
		value, style := stored(f.Column, document.NewCell(f.Value)), figureText
		style.Format = numberFormat(f.Column, value, f.Decimals())
		names = append(names, newCell(f.Column.Name, figureLabel, to-from+1))
		values = append(values, newCell(value, style, to-from+1))
		captions = append(captions, newCell(cmp.Or(f.Column.Unit, f.Note), figureLabel, to-from+1))
	}
	s.addSpace(gapHeight)
	s.AddRow(xlsx.Row{Cells: names, Height: 20})
	s.AddRow(xlsx.Row{Cells: values, Height: 26})
	s.AddRow(xlsx.Row{Cells: captions, Height: 20})
}

// addCharts leaves room for charts side by side, as tall as the tallest of them.
func (s *sheet) addCharts(described ...*document.Chart) {
	charts := make([]*chart, len(described))
	rows := 0
	for i, d := range described {
		charts[i] = newChart(d)
		rows = max(rows, charts[i].rows())
	}
	s.addSpace(gapHeight)
	for i, chart := range charts {
		chart.frame = s.frame(i, len(charts), rows)
	}
	s.book.charts = append(s.book.charts, charts...)
	s.hasCharts = true
	for range rows {
		s.addSpace(rowHeight)
	}
	s.addSpace(gapHeight / 2) // or a printed page that ends here cuts off their lower edge
	for _, d := range described {
		s.addText(d.Note, noteText)
	}
}

// frame returns the place of the ith of n charts that stand side by side in the next rows.
func (s *sheet) frame(i, n, rows int) frame {
	// In pixels. The margin keeps a chart inside its last column, which Excel may draw narrower.
	const digit, gap, rightMargin = 8, 4, 10
	from, to := s.share(i, n)
	f := frame{
		sheet:       s.Sheet,
		width:       s.columns.Width(from, to),
		topLeft:     xlsx.Anchor{Column: from, Row: s.Rows() + 1},
		bottomRight: xlsx.Anchor{Column: to, Row: s.Rows() + 1 + rows, Pixels: int(s.columns.Width(to, to)*digit) - rightMargin},
	}
	if i > 0 {
		f.topLeft.Pixels = gap
	}
	return f
}

func (s *sheet) addText(text string, style xlsx.Style) {
	if text == "" {
		return
	}
	if s.isPage() {
		text = Shorten(text, longestParagraph)
	}
	s.AddRow(xlsx.Row{Cells: []xlsx.Cell{newCell(text, style, s.textColumns)}, Height: rowHeight})
}

func (s *sheet) addSpace(height float64) { s.AddRow(xlsx.Row{Height: height}) }
