package importer

import (
	"regexp"
	"slices"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/internal/units"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
)

// checkUnitNotes refuses a title or note such as "All costs in $k" that would
// change the figures of a field. Which columns it covers is for its author to say.
func (r *reader) checkUnitNotes(g *grid, notes []table.Row, fields []*field) {
	seen := map[string]bool{}
	const mostNotes, longestNote = 200, 300
	for _, row := range notes {
		for _, cell := range row.Cells {
			if cell.Kind != table.Text || seen[cell.Text] || len(seen) > mostNotes || len(cell.Text) > longestNote {
				continue
			}
			seen[cell.Text] = true
			named := units.InNote(cell.Text)
			if i := slices.IndexFunc(fields, func(f *field) bool {
				return !f.HasUnit && slices.ContainsFunc(named, func(unit table.Unit) bool { return units.Rescales(unit, f.Column.Unit, f.Title) })
			}); i >= 0 {
				r.problems.add(g.place(row, int(cell.Column)), "%s names a unit that would change the figures under %s; put the unit in each title that it covers, as in \"Capacity (kW)\", or remove it here", typed.Quote(cell.String()), typed.Quote(fields[i].Title))
			}
		}
	}
}

// notesAround returns the text that may speak of a whole table: what stands above
// it, a skipped column of units, and beside its first rows a cell without a title
// or a title without cells.
func (g *grid) notesAround() []table.Row {
	const rowsSearched = 5
	notes, first := slices.Clone(g.Rows[:g.head.First]), list.First(g.body(), rowsSearched)
	add := func(row int, cell table.Cell) {
		notes = append(notes, table.Row{Number: row, Cells: []table.Cell{cell}})
	}
	for _, t := range g.skipped {
		if looksLikeUnitNote(t.Text) && !slices.ContainsFunc(first, func(row table.Row) bool { return isFilled(row.At(int(t.Column))) }) {
			add(t.Row, t.Cell)
		}
		for i := 0; i < len(g.body()) && isUnitTitle(t.Text) && !g.is(outlookSheet); i++ {
			add(g.body()[i].Number, g.body()[i].At(int(t.Column)))
		}
	}
	for _, row := range first {
		for _, cell := range row.Cells {
			if cell.Column > g.head.Titles[len(g.head.Titles)-1].Column && looksLikeUnitNote(cell.Text) {
				add(row.Number, cell)
			}
		}
	}
	return notes
}

// looksLikeUnitNote tells a note on the whole table from the label of a side sum.
var looksLikeUnitNote = regexp.MustCompile(`(?i)^\W*(?:all|costs|figures|values|amounts|units?\s*:|in)\s|単位`).MatchString

func isUnitTitle(text string) bool {
	return slices.Contains([]string{"unit", "units", "uom", "単位"}, table.Fold(text))
}
