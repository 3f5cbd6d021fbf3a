package sheet

// Tone says how a reader should take a banner.
type Tone int

// The tones.
const (
	Good Tone = iota
	Caution
	Bad
)

// Figure is a headline number with its label above and its unit below.
type Figure struct {
	Column Column // gives the label, the unit and the format
	Value  any    // as in Table.Row
}

// Note adds small print, such as what the table below means.
func (s *Sheet) Note(text string) { s.text(text, noteText) }

// Paragraph adds running text.
func (s *Sheet) Paragraph(text string) { s.text(text, bodyText) }

// Heading starts a section.
func (s *Sheet) Heading(text string) {
	s.space(gapHeight)
	s.text(text, headingText)
}

// Banner adds a coloured line that cannot be missed.
func (s *Sheet) Banner(tone Tone, text string) {
	s.space(gapHeight / 2)
	s.text(text, bannerText[tone])
}

// Figures adds a row of headline numbers to a Page.
func (s *Sheet) Figures(figures ...Figure) {
	s.space(gapHeight)
	s.blocks = append(s.blocks, func(c *canvas) {
		line := func(height float64, cell func(Figure) (any, style)) {
			for i, figure := range figures {
				from, to := c.share(i, len(figures))
				value, st := cell(figure)
				c.span(from, to, value, st)
			}
			c.endRow(height)
		}
		line(20, func(f Figure) (any, style) { return f.Column.name, figureLabel })
		line(26, func(f Figure) (any, style) {
			value, st := normalize(f.Value), figureText
			st.format = f.Column.format(value, f.Column.decimalsFor(magnitude(value)))
			return value, st
		})
		line(20, func(f Figure) (any, style) { return f.Column.unit, figureLabel })
	})
}

// Table adds a table. Rows may still be added to it until the book is written.
func (s *Sheet) Table(t *Table) {
	s.space(gapHeight / 2)
	s.tables = append(s.tables, t)
	s.blocks = append(s.blocks, t.draw)
}

// Charts adds charts side by side, as tall as the tallest of them.
func (s *Sheet) Charts(charts ...*Chart) {
	s.space(gapHeight)
	s.charts = append(s.charts, charts...)
	s.blocks = append(s.blocks, func(c *canvas) {
		rows := 0
		for _, chart := range charts {
			rows = max(rows, chart.Rows)
		}
		for i, chart := range charts {
			from, to := c.share(i, len(charts))
			chart.frame = frame{cell: cellName(from, c.row()), width: c.width(from, to), rows: rows, apart: i > 0}
		}
		for range rows {
			c.endRow(rowHeight)
		}
	})
}

func (s *Sheet) text(text string, st style) {
	if text == "" {
		return
	}
	s.blocks = append(s.blocks, func(c *canvas) {
		c.span(1, c.textColumns, text, st)
		c.endRow(st.height(text, c.width(1, c.textColumns)))
	})
}

func (s *Sheet) space(height float64) {
	s.blocks = append(s.blocks, func(c *canvas) { c.endRow(height) })
}
