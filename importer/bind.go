package importer

import (
	"slices"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/internal/units"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// bindColumns gives the grid its fields, and returns the titles that are not known.
func (r *reader) bindColumns(g *grid) (unknown []header.Title) {
	var doubtful []*field
	titles := g.head.WithoutMergedCopies()
	for i, t := range titles {
		switch m := g.words.MatchAs(t.Text, g.prefersAcross(t, titles[i+1:])); {
		case header.IsSkipped(t.Text):
		case m == nil:
			unknown = append(unknown, t)
		case m.Doubt != "":
			doubtful = append(doubtful, g.newField(*m, t))
		default:
			r.addField(g, g.newField(*m, t))
		}
	}
	for _, f := range doubtful {
		if twin := g.giver(f.Target(), f.Across); twin != nil {
			r.skipTwin(f, twin)
			continue
		}
		r.refuseTitle(f, "%s", f.Doubt)
		g.fields = append(g.fields, f)
	}
	r.dropIdleSubstitutes(g)
	return unknown
}

func (g *grid) newField(m header.Match, t header.Title) *field {
	m.Title = t.Text
	if unit := units.Over(t.Over); unit != nil && !m.HasUnit && units.Fits(*unit, m.Column.Unit) {
		m.Unit, m.HasUnit = *unit, true
	}
	return &field{Match: m, at: int(t.Column), header: g.placeOf(t)}
}

// holdPlace lets a refused title stand for a column that is absent, so that its
// absence is not reported too.
func (g *grid) holdPlace(column *schema.Column, t header.Title) {
	if g.lacks(column) {
		g.fields = append(g.fields, g.newField(header.Match{Column: column, Across: schema.Nowhere, Doubt: "refused"}, t))
	}
}

// giver returns the field that gives a column its figures, itself or as a substitute, or nil.
func (g *grid) giver(name string, across int) *field {
	return g.find(func(f *field) bool {
		return f.Across == across && f.Target() == name && f.Doubt == "" && g.hasFigures(f)
	})
}

// prefersAcross decides a title that is both a band's and a column's, such as a
// band named "probability": the column has the first of two, the band an only one.
func (g *grid) prefersAcross(t header.Title, later []header.Title) bool {
	column := g.words.Named(t.Text)
	if column == nil || g.field(column.Name) != nil {
		return true
	}
	return !slices.ContainsFunc(later, func(other header.Title) bool { return g.words.Named(other.Text) == column })
}

func (r *reader) addField(g *grid, f *field) {
	twin := g.field(f.Column.Name)
	if f.isAcross() {
		twin = g.across(f.Across)
	}
	switch {
	case twin == nil:
		g.fields = append(g.fields, f)
	case g.precedes(twin, f):
		r.skipTwin(f, twin)
	case g.precedes(f, twin):
		r.skipTwin(twin, f)
		*twin = *f
	case f.Rank > 0:
		r.problems.add(f.header, "%s and %s in %s could both be %s; rename the one that counts to %[4]s, with its unit in brackets", typed.Quote(f.Title), typed.Quote(twin.Title), twin.header.cell(), f.Column.Name)
	default:
		r.problems.add(f.header, "%s means the same as %s in %s; delete or rename one of them", typed.Quote(f.Title), typed.Quote(twin.Title), twin.header.cell())
	}
}

func (r *reader) skipTwin(skipped, kept *field) {
	r.warnings.add(skipped.header, "%s was skipped: %s is taken from %s", typed.Quote(skipped.Title), kept.Target(), kept.header.cell())
}

// precedes reports whether a is to be read rather than b, which stands for the same column.
func (g *grid) precedes(a, b *field) bool {
	// An alias of a text column, such as "Name", yields to the column's own name beside it.
	isOwnName := func(f *field) bool { return table.Fold(f.Title) == table.Fold(f.Column.Name) }
	switch {
	case a.Rank == 0 && b.Rank == 0 && !g.holds(b.at, isFilled):
		// A table that is pasted over a template leaves some of its titles, with nothing under them.
		return g.holds(a.at, isFilled) || a.at < b.at
	case a.Rank == 0 && b.Rank == 0 && !g.holds(a.at, isFilled):
		return false
	case a.Rank == 0 && b.Rank == 0:
		return !a.Column.Numeric() && isOwnName(a) && !isOwnName(b)
	case !a.Column.Numeric():
		return a.Rank < b.Rank
	case g.hasFigures(a) != g.hasFigures(b):
		return g.hasFigures(a)
	default:
		return a.Rank == 0 || b.Rank > 0 && !g.hasFigures(b)
	}
}
