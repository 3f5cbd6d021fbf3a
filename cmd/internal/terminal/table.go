package terminal

import (
	"bytes"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/words"
)

const (
	narrowestWrap = 16 // the least width at which wrapped words are still easy to read
	padding       = 2  // the space that a column takes beyond its text: one on each side
)

// Table prints every row of a table, or nothing if it has none. It leaves out the
// title, the note, and the columns that are blank or not essential.
func (p *Printer) Table(t *document.Table) {
	if len(t.Rows) == 0 {
		return
	}
	t = t.Within(document.Brief)
	t.DropBlankColumns()
	var names, units []string
	for _, column := range t.Columns {
		names, units = append(names, words.Safe(column.Name)), append(units, words.Safe(column.Unit))
	}
	head := [][]string{names}
	if strings.Join(units, "") != "" {
		head = append(head, units)
	}
	body := cellTexts(t)
	g := grid{columns: t.Columns, widths: make([]int, len(t.Columns))}
	g.widen(head)
	narrowest := slices.Clone(g.widths)
	g.widen(body)
	g.fit(p.width, narrowest)

	out := append(g.appendRows(nil, head), strings.Repeat("─", g.width())+"\n"...)
	p.line(strings.TrimSuffix(string(g.appendRows(out, body)), "\n"))
}

func cellTexts(t *document.Table) (texts [][]string) {
	rows, decimals := t.Rows, t.Decimals()
	if total, ok := t.Total(); ok && len(rows) > 1 {
		rows = append(slices.Clip(rows), total)
	}
	for _, row := range rows {
		cells := make([]string, len(t.Columns))
		for i, column := range t.Columns {
			cells[i] = words.Safe(column.Format(row.Cells[i], decimals[i]))
		}
		texts = append(texts, cells)
	}
	return texts
}

// grid is the widths of a table's columns.
type grid struct {
	columns []document.Column
	widths  []int
}

func (g grid) widen(rows [][]string) {
	for _, row := range rows {
		for i, cell := range row {
			g.widths[i] = max(g.widths[i], widthOf(cell))
		}
	}
}

func (g grid) width() (total int) {
	for _, width := range g.widths {
		total += width + padding
	}
	return total
}

// fit narrows the widest columns of words, if that fits the table into a window.
// Numbers are never wrapped or cut.
func (g *grid) fit(window int, narrowest []int) {
	widths := slices.Clone(g.widths)
	for excess := g.width() - window; window > 0 && excess > 0; excess-- {
		widest := -1
		for i, column := range g.columns {
			if !column.IsNumeric() && widths[i] > max(narrowestWrap, narrowest[i]) && (widest < 0 || widths[i] > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			return
		}
		widths[widest]--
	}
	g.widths = widths
}

// appendRows gives a row as many lines as its cells need.
func (g grid) appendRows(out []byte, rows [][]string) []byte {
	for _, row := range rows {
		for rest := row; ; {
			for i, cell := range rest {
				rest[i] = ""
				if widthOf(cell) > g.widths[i] {
					lines := wrap(cell, g.widths[i])
					cell, rest[i] = lines[0], strings.Join(lines[1:], " ")
				}
				gap := strings.Repeat(" ", max(0, g.widths[i]-widthOf(cell)))
				if g.columns[i].IsNumeric() {
					cell, gap = gap, cell
				}
				out = append(out, " "+cell+gap+" "...)
			}
			out = append(bytes.TrimRight(out, " "), '\n')
			if strings.Join(rest, "") == "" {
				break
			}
		}
	}
	return out
}

// widthOf measures by grapheme only where it must, since that would be most of
// the time that a long listing takes.
func widthOf(cell string) int {
	if strings.ContainsFunc(cell, func(r rune) bool { return r > '~' }) {
		return text.StringWidth(cell)
	}
	return len(cell)
}
