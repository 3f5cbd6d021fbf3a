package importer

import (
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// pickDataRows sets the grid's rows, leaving out totals, repeats of the header
// and what stands only beside the table. It returns the notes under the table.
func (r *reader) pickDataRows(g *grid, header table.Row, body []table.Row) (notes []table.Row) {
	rows := make([]table.Row, 0, len(body))
	for _, row := range body {
		if g.filled(row) > 0 && !g.repeats(header, row) {
			rows = append(rows, row)
		}
	}
	rows, notes = g.cutFootnotes(rows)
	sums, key := newTally(g), g.key()
	g.rows = rows[:0]
	for i, row := range rows {
		if g.isBanner(row) {
			notes = append(notes, row)
			continue
		}
		label, labelled := g.totalLabel(row)
		closing := i == len(rows)-1
		unnamed := closing && key != nil && g.kind != plan.SheetScenarios && row.At(key.at).Kind == table.Blank
		if !labelled && !unnamed || !r.skipTotal(g, row, label, rows[i+1:], sums) {
			g.rows = append(g.rows, row)
		}
	}
	for _, row := range notes {
		cell := g.soleText(row)
		r.warnings.add(g.place(row, int(cell.Column)), "row %d was skipped as a note: %s", row.Number, quote(cell.String()))
	}
	return notes
}

func (g *grid) filled(row table.Row) (n int) {
	for _, f := range g.fields {
		if row.At(f.at).Kind != table.Blank {
			n++
		}
	}
	return n
}

// repeats reports whether a row is the header again, as on each printed page.
func (g *grid) repeats(header, row table.Row) bool {
	return len(g.fields) > 1 && !slices.ContainsFunc(g.fields, func(f *field) bool {
		cell, title := row.At(f.at), header.At(f.at)
		return cell.Kind != title.Kind || cell.Text != title.Text || cell.Number != title.Number || cell.Has(table.Literal) && !title.Has(table.Literal)
	})
}

// soleText returns the row's one piece of text, or a blank if it holds more.
func (g *grid) soleText(row table.Row) table.Cell {
	var sole table.Cell
	for _, f := range g.fields {
		switch cell := row.At(f.at); {
		case cell.Kind == table.Blank, sole.Kind != table.Blank && cell.Has(table.Merged) && cell.Text == sole.Text:
		case opensNote(sole.Text) && (!f.column.Numeric() || cell.Kind == table.Date || !isFigure(cell) && !isBarred(cell.Text)):
			// "Source:" goes on in the cells beside it.
		case sole.Kind != table.Blank, cell.Kind != table.Text, cell.Has(table.Literal), f.column.Numeric() && isFigure(cell):
			return table.Cell{}
		default:
			sole = cell
		}
	}
	return sole
}

// isBanner reports whether a row is one heading merged across the table, or a
// line that is plainly a note.
func (g *grid) isBanner(row table.Row) bool {
	cell := g.soleText(row)
	return cell.Kind != table.Blank && (g.filled(row) > 1 || notePrefix.MatchString(cell.String()))
}

var notePrefix = regexp.MustCompile(`(?i)^(?:[*※†#¹²³]|\(?\d\)|\[\d\]|(?:notes?|sources?|nb|n\.b\.|units?)\s*\d*\s*[:：]|注|出典|出所|備考|[(（]?単位|` + signOff + `)`)

// signOff matches the labels with which people close a sheet.
const signOff = `(?:prepared|checked|approved|reviewed|updated) by\b|(?:last )?updated\b|作成[者日]|更新日`

// noteLabel matches a cell that only announces the note beside it.
var noteLabel = regexp.MustCompile(`(?i)^(?:notes?|sources?|出典|出所|備考|` + signOff + `)\s*$|[:：]\s*$`)

func opensNote(text string) bool {
	return text != "" && (strings.ContainsAny(text, ":：") && notePrefix.MatchString(text) || noteLabel.MatchString(text))
}

func looksLikeNote(text string) bool {
	const wordsInSentence = 5
	return notePrefix.MatchString(text) || len(strings.Fields(text)) >= wordsInSentence
}

// cutFootnotes splits off the closing rows that hold only text. A lone name
// right under the table is a row that someone forgot to finish, so a note must
// read like one, or follow a blank row, a total or another note.
func (g *grid) cutFootnotes(rows []table.Row) (data, notes []table.Row) {
	end := len(rows)
	for end > 0 && g.soleText(rows[end-1]).Kind != table.Blank {
		end--
	}
	for ; end < len(rows); end++ {
		setOff := false
		if end > 0 {
			label, labelled := g.totalLabel(rows[end-1])
			afterTotal := labelled && !g.described(rows[end-1], label)
			setOff = afterTotal || rows[end].Number > rows[end-1].Number+1
		}
		if setOff || looksLikeNote(g.soleText(rows[end]).String()) {
			break
		}
	}
	return rows[:end], slices.Clone(rows[end:])
}

// checkRowsAbove looks for data that stands above the header, as it does after
// a sort that took the header along.
func (r *reader) checkRowsAbove(g *grid, above []table.Row) {
	for _, row := range above {
		_, total := g.totalLabel(row)
		misfits := func(f *field) bool {
			cell := row.At(f.at)
			return cell.Kind != table.Blank && f.column.Numeric() != isFigure(cell) || cell.Kind == table.Date
		}
		if g.key() == nil || row.At(g.key().at).Kind != table.Text || total || slices.ContainsFunc(g.fields, misfits) {
			continue
		}
		figures := 0
		for _, f := range g.fields {
			if isFigure(row.At(f.at)) {
				figures++
			}
		}
		// A title such as "Year 2027" has one figure, and the hours may stand over bands.
		switch at := g.place(row, g.key().at); {
		case figures > 1 && (g.kind == plan.SheetPlants || g.kind == plan.SheetCandidates):
			r.problems.add(at, "row %d reads like data, but stands above the header; move it into the table, or delete it", row.Number)
		case figures > 0:
			r.warnings.addCostly(at, "row %d was skipped: it stands above the header", row.Number)
		}
	}
}
