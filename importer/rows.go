package importer

import (
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
)

// followTotals tells the grid's totals which columns hold what.
func (g *grid) followTotals() {
	t := &g.totals
	t.Read = g.roughly
	for _, f := range g.fields {
		if f.Column.Numeric() {
			t.Figures = append(t.Figures, f.at)
		} else {
			t.Texts = append(t.Texts, f.at)
		}
	}
	if f := g.field("probability"); f != nil {
		t.Probability = f.at
	}
	for _, title := range g.head.Titles {
		if at := int(title.Column); t.Kind == totals.Hours && len(t.Figures) > 0 && at < slices.Min(t.Figures) && !slices.Contains(t.Texts, at) {
			t.Texts = append(t.Texts, at) // a total of hours is labelled under their dates
		}
	}
}

// takeRows puts the data among some rows in hand, leaving out totals, notes, repeats
// of the header and what stands only beside the table. The last few rows, ahead,
// are only there to be seen; with none, the table ends here. It reports false if
// the table is past a limit.
func (r *reader) takeRows(g *grid, body []table.Row, ahead int) bool {
	r.gatherNotation(g, body)
	isIdle := func(row table.Row) bool {
		isEmpty := g.find(func(f *field) bool { return isFilled(row.At(f.at)) }) == nil
		return isEmpty && !g.isStamped(row) || g.repeatsHeader(row)
	}
	rows, notes := slices.DeleteFunc(slices.Clone(body), isIdle), []table.Row(nil)
	if ahead == 0 {
		rows, notes = g.cutFootnotes(rows)
	}
	g.rows = rows[:0]
	for i, row := range rows {
		if ahead > 0 && row.Number >= body[len(body)-ahead].Number {
			break
		}
		if g.isBanner(row) {
			notes = append(notes, row)
		} else if !r.isTotal(g, row, rows[i+1:], ahead == 0 && i == len(rows)-1) {
			g.rows, g.numbers = append(g.rows, row), append(g.numbers, row.Number)
			g.totals.Keep(row)
		}
	}
	for _, row := range notes {
		cell := g.soleText(row)
		r.warnings.add(g.place(row, int(cell.Column)), "row %d was skipped as a note: %s", row.Number, typed.Quote(cell.String()))
	}
	g.notes = notes
	r.checkUnitNotes(g, notes, g.fields)
	r.checkStrayCells(g)
	r.warnOfLostThousands(g)
	r.warnOfHiddenRows(g)
	r.warnOfMergedAmounts(g)
	return r.fitsLimits(g, len(g.numbers), len(g.fields))
}

// isTotal reports whether a row is to be left out as a total. Where the figures
// cannot tell, the row is a problem.
func (r *reader) isTotal(g *grid, row table.Row, below []table.Row, isLast bool) bool {
	label, isLabelled := g.totals.Label(row)
	isUnnamed := isLast && !g.is(scenariosSheet) && (g.is(hoursSheet) || g.key() != nil && !isFilled(row.At(g.key().at)))
	if !isLabelled && !isUnnamed || g.is(outlookSheet) {
		return false
	}
	at, name := g.place(row, max(int(label.Column), int(row.Cells[0].Column))), label.String()
	switch verdict := g.totals.Judge(row, label, below); {
	case verdict == totals.Total:
		r.warnings.add(at, "row %d was skipped as a total", row.Number)
	case verdict == totals.Unsure && g.totals.Kind == totals.Scenarios:
		r.problems.add(at, "%s could be a scenario, or sum up the rows above; delete the row, or give each scenario a probability", typed.Quote(name))
	case verdict == totals.Unsure:
		r.problems.add(at, "%s could be a name, or sum up the rows above; delete the row, or if it is a name, type it as '%s", typed.Quote(name), name)
	case verdict == totals.Mismatch:
		r.problems.add(at, "%s reads like a total, but its figures are not the sums of the rows above; correct or delete the row, or if it is a name, type it as '%s", typed.Quote(name), name)
	case verdict == totals.OddName:
		r.warnings.addCostly(at, "%s was read as a name, since its figures do not sum up the other rows; if it is a total, delete the row", typed.Quote(name))
		return false
	default:
		return false
	}
	return true
}

// isStamped reports whether a row of Hours starts with a date or a number, so that
// it is an hour even if its figures are missing.
func (g *grid) isStamped(row table.Row) bool {
	first := row.Cells[0]
	return g.is(hoursSheet) && first.Column == g.head.Titles[0].Column && strings.IndexAny(first.String(), "0123456789") == 0 && !typed.LooksLikeNote(first.Text)
}

// count returns the number of fields whose cell in a row passes a test.
func (g *grid) count(row table.Row, test func(table.Cell) bool) int {
	return list.Count(g.fields, func(f *field) bool { return test(row.At(f.at)) })
}

// repeatsHeader reports whether a row is the header again, as on each printed page.
func (g *grid) repeatsHeader(row table.Row) bool {
	return (len(g.fields) > 1 || g.is(hoursSheet)) && !slices.ContainsFunc(g.fields, func(f *field) bool {
		cell, title := row.At(f.at), g.Rows[g.head.Last].At(f.at)
		return cell.Kind != title.Kind || cell.Text != title.Text || cell.Number != title.Number || cell.Has(table.Literal) && !title.Has(table.Literal)
	})
}

// soleText returns the row's one piece of text, or a blank if it holds more.
func (g *grid) soleText(row table.Row) table.Cell {
	var sole table.Cell
	for _, f := range g.fields {
		switch cell := row.At(f.at); {
		case cell.Kind == table.Blank, sole.Kind != table.Blank && cell.Has(table.Merged) && cell.Text == sole.Text:
		case (!f.Column.Numeric() || cell.Kind == table.Date || !typed.IsFigure(cell) && !typed.IsBarred(cell.Text)) && typed.OpensNote(sole.Text):
			// "Source:" goes on in the cells beside it.
		case sole.Kind != table.Blank, cell.Kind != table.Text, cell.Has(table.Literal), f.Column.Numeric() && typed.IsFigure(cell):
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
	return cell.Kind != table.Blank && (g.count(row, isFilled) > 1 || typed.StartsLikeNote(cell.String()))
}

// cutFootnotes splits off the closing rows that hold only text. A lone name
// right under the table is a row that someone forgot to finish, so a note must
// read like one, or follow a blank row, a total or another note.
func (g *grid) cutFootnotes(rows []table.Row) (data, notes []table.Row) {
	end := len(rows)
	for end > 0 && g.soleText(rows[end-1]).Kind != table.Blank {
		end--
	}
	isSetOff := func(above, row table.Row) bool {
		label, isLabelled := g.totals.Label(above)
		return row.Number > above.Number+1 || isLabelled && !g.totals.IsDescribed(above, label)
	}
	for ; end < len(rows); end++ {
		if end > 0 && isSetOff(rows[end-1], rows[end]) || typed.LooksLikeNote(g.soleText(rows[end]).String()) {
			break
		}
	}
	return rows[:end], slices.Clone(rows[end:])
}

// checkRowsAbove looks for data that stands above the header, as it does after
// a sort that took the header along.
func (r *reader) checkRowsAbove(g *grid) {
	for _, row := range g.Rows[:g.head.First] {
		_, total := g.totals.Label(row)
		misfits := func(f *field) bool {
			cell := row.At(f.at)
			return cell.Kind != table.Blank && f.Column.Numeric() != typed.IsFigure(cell) || cell.Kind == table.Date
		}
		if g.key() == nil || row.At(g.key().at).Kind != table.Text || total || slices.ContainsFunc(g.fields, misfits) {
			continue
		}
		figures := g.count(row, typed.IsFigure)
		// A title such as "Year 2027" has one figure, and the hours may stand over bands.
		switch at := g.place(row, g.key().at); {
		case figures > 1 && (g.is(plantsSheet) || g.is(candidatesSheet)):
			r.problems.add(at, "row %d reads like data, but stands above the header; move it into the table, or delete it", row.Number)
		case figures > 0:
			r.warnings.addCostly(at, "row %d was skipped: it stands above the header", row.Number)
		}
	}
}
