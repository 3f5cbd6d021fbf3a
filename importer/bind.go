package importer

import (
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// bindColumns gives the grid its fields, and returns the titles that are not known.
func (r *reader) bindColumns(g *grid, head header, words *vocabulary) (strangers []title) {
	titles := withoutMergedCopies(head.titles)
	if g.kind == plan.SheetScenarios {
		if g.joint = r.isJoint(titles, words); !g.joint {
			words.bands = nil
		} else {
			words.dropColumns("band", "demand_mw")
		}
	}
	var doubtful []*field
	for i, t := range titles {
		f := words.match(t.Text, g.takesAsBand(t, titles[i+1:], words))
		if skipMark.MatchString(t.Text) {
			continue
		}
		if f == nil {
			strangers = append(strangers, t)
			continue
		}
		f.at, f.header = int(t.Column), place{g.Name, t.row, int(t.Column)}
		if unit := unitOver(t.over); unit != nil && !f.hasUnit && f.column.Numeric() && fits(*unit, f.column) {
			f.unit, f.hasUnit = *unit, true
		}
		if f.doubt != "" {
			doubtful = append(doubtful, f)
		} else {
			r.addField(g, f)
		}
	}
	for _, f := range doubtful {
		r.addDoubtfulField(g, f)
	}
	return strangers
}

// withoutMergedCopies leaves one title for a header merged across columns.
func withoutMergedCopies(titles []title) []title {
	var kept []title
	for i, t := range titles {
		if i == 0 || !t.Has(table.Merged) || t.Text != titles[i-1].Text {
			kept = append(kept, t)
		}
	}
	return kept
}

func (v *vocabulary) dropColumns(names ...string) {
	dropped := func(column *plan.Column) bool { return slices.Contains(names, column.Name) }
	v.columns, v.stems = slices.DeleteFunc(v.columns, dropped), nil
	for name, column := range v.names {
		if dropped(column) {
			delete(v.names, name)
		}
	}
}

// isJoint tells the two forms of Scenarios apart. Bands may be named like
// columns, so when both forms fit, the first column decides.
func (r *reader) isJoint(titles []title, words *vocabulary) bool {
	position, bands := map[string]int{}, map[int]bool{}
	for i, t := range slices.Backward(titles) {
		if f := words.match(t.Text, false); f != nil && f.band == plan.Nowhere {
			position[f.column.Name] = i + 1
		}
		if f := words.match(t.Text, true); f != nil && f.band != plan.Nowhere {
			bands[f.band] = true
		}
	}
	band, demand, scenario := position["band"], position["demand_mw"], position["scenario"]
	if scenario > 0 && len(bands) > 0 && len(bands) == len(r.bands) {
		return band == 0 || demand == 0 || scenario < band && r.hasBandNamed("band")
	}
	return band == 0 && (len(bands) > 0 || demand == 0 && scenario > 0)
}

func (r *reader) hasBandNamed(name string) bool {
	_, found := r.bands[plan.FoldName(name)]
	return found
}

// takesAsBand decides a title that is both a band's and a column's, such as a
// band named "probability": the column has the first of two, the band an only one.
func (g *grid) takesAsBand(t title, later []title, words *vocabulary) bool {
	column := words.names[table.Fold(t.Text)]
	if column == nil || g.field(column.Name) != nil {
		return true
	}
	return !slices.ContainsFunc(later, func(other title) bool { return words.names[table.Fold(other.Text)] == column })
}

func (g *grid) twin(f *field) *field {
	if f.band != plan.Nowhere {
		return g.bandField(f.band)
	}
	return g.field(f.column.Name)
}

func (r *reader) addField(g *grid, f *field) {
	twin := g.twin(f)
	switch {
	case twin == nil:
		g.fields = append(g.fields, f)
	case g.precedes(twin, f):
		r.skipTwin(f, twin)
	case g.precedes(f, twin):
		r.skipTwin(twin, f)
		*twin = *f
	case f.rank > 0:
		r.problems.add(f.header, "%s and %s in %s could both be %s; rename the one that counts to %[4]s, with its unit in brackets", quote(f.title), quote(twin.title), twin.header.cell(), f.column.Name)
	default:
		r.problems.add(f.header, "%s means the same as %s in %s; delete or rename one of them", quote(f.title), quote(twin.title), twin.header.cell())
	}
}

func (r *reader) skipTwin(skipped, kept *field) {
	r.warnings.add(skipped.header, "%s was skipped: %s is taken from %s", quote(skipped.title), kept.column.Name, kept.header.cell())
}

// precedes reports whether a is to be read rather than b, which stands for the same column.
func (g *grid) precedes(a, b *field) bool {
	switch {
	case a.rank == 0 && b.rank == 0:
		return isLooseName(b) && !isLooseName(a)
	case !a.column.Numeric():
		return a.rank < b.rank
	case g.hasFigures(a) != g.hasFigures(b):
		return g.hasFigures(a)
	default:
		return a.rank == 0
	}
}

// isLooseName reports whether a text column goes by an alias, such as "Name"
// or "Fuel type", which yields to the column's own name beside it.
func isLooseName(f *field) bool {
	return !f.column.Numeric() && table.Fold(f.title) != table.Fold(f.column.Name)
}

func (r *reader) addDoubtfulField(g *grid, f *field) {
	if twin := g.twin(f); twin != nil {
		r.skipTwin(f, twin)
		return
	}
	if i := slices.IndexFunc(substitutes, func(s substitute) bool { return s.Column == f.column }); i >= 0 && g.gives(substitutes[i].target) {
		r.warnings.add(f.header, "%s was skipped: %s", quote(f.title), f.doubt)
		return
	}
	r.problems.add(f.header, "%s: %s", quote(f.title), f.doubt)
	g.fields = append(g.fields, f)
}

// sideTitles are those that may stand over figures beside the columns of bands.
var sideTitles = strings.Fields(`total sum check year no nr id row rank average mean peak peakload peakdemand
	heatrate fuel default note notes comment comments source growth temperature 合計 計 年度 番号 備考`)

// standsAside reports whether an unknown title is plainly not that of a band: by
// its words, or because an empty column sets it off to the right of the table.
func (r *reader) standsAside(g *grid, t title, strangers []title) bool {
	named := slices.ContainsFunc(table.Splits(t.Text), func(s table.Split) bool {
		name := table.Fold(s.Name)
		if g.kind == plan.SheetHeatRates && strings.HasPrefix(name, "peak") {
			return false // demand adds up to a peak, but heat rates do not: it is a band
		}
		return name == "" || isTotalWord(name) || slices.Contains(sideTitles, name) && (s.Rest == "" || s.Rest == "%" || s.Bracketed)
	})
	if named || len(g.fields) < 2 {
		return named
	}
	last := slices.MaxFunc(g.fields, func(a, b *field) int { return a.at - b.at }).at
	between := 0
	for _, other := range strangers {
		if last < int(other.Column) && other.Column < t.Column {
			between++
		}
	}
	j, near := r.nearestBand(t.Text)
	return int(t.Column) > last+between+1 && (!near || g.bandField(j) != nil)
}

// reviewStrangers skips unknown columns with a warning, unless skipping one
// would quietly change the plan.
func (r *reader) reviewStrangers(g *grid, strangers []title, body []table.Row, words *vocabulary) {
	const mostReviewed = 1000
	var skipped []title
	for _, t := range strangers[:min(len(strangers), mostReviewed)] {
		at, figures := place{g.Name, t.row, int(t.Column)}, holdsFigures(body, int(t.Column))
		meant := words.nearMiss(t.Text, figures, func(column *plan.Column) bool { return g.field(column.Name) == nil })
		switch {
		case !isSlipFor(t.Text, meant) && r.reviewSuspect(g, t, body):
		case meant != nil:
			r.problems.add(at, "there is no column %s, and %s looks meant for it; rename it to %[1]s, or, %[3]s", meant.Name, quote(t.Text), orSkipIt)
			g.fields = append(g.fields, &field{column: meant, band: plan.Nowhere, at: at.column, header: at, title: t.Text, doubt: "misspelt"})
		case words.bands != nil && r.knowsBands() && figures && !r.standsAside(g, t, strangers):
			r.problems.add(at, "%s", r.unknownBand(t.Text))
			if j, found := r.nearestBand(t.Text); found && g.bandField(j) == nil {
				g.fields = append(g.fields, &field{column: words.bandColumn, band: j, at: at.column, header: at, title: t.Text})
			}
		default:
			skipped = append(skipped, t)
		}
	}
	r.warnOfSkipped(g, skipped)
}

// warnOfSkipped lists the columns that were skipped, in one warning if they are many.
func (r *reader) warnOfSkipped(g *grid, skipped []title) {
	const mostSeparate, mostNamed = 3, 80
	if len(skipped) <= mostSeparate {
		for _, t := range skipped {
			r.warnings.add(place{g.Name, t.row, int(t.Column)}, "column %s was skipped: it is not one of the columns of %s", quote(t.Text), g.kind)
		}
		return
	}
	var names []string
	for _, t := range skipped[:min(len(skipped), mostNamed)] {
		names = append(names, quote(t.Text))
	}
	r.warnings.add(place{g.Name, skipped[0].row, int(skipped[0].Column)}, "%d columns were skipped, which are not among those of %s: %s", len(skipped), g.kind, strings.Join(names, ", "))
}

// holdsFigures reports whether a column starts with numbers rather than words.
func holdsFigures(body []table.Row, column int) bool {
	const sampleRows = 2000
	figures, words := 0, 0
	for _, row := range body[:min(len(body), sampleRows)] {
		if cell := row.At(column); isFigure(cell) || cell.Kind == table.Text && isBarred(cell.Text) {
			figures++
		} else if cell.Kind != table.Blank {
			words++
		}
	}
	return figures > 0 && figures >= words
}

// knowsBands reports whether references to bands can be judged at all.
func (r *reader) knowsBands() bool {
	g := r.grids[plan.SheetBands]
	return g != nil && g.key() != nil && len(g.rows) > 0
}

func (r *reader) nearestBand(name string) (int, bool) {
	const mostCompared = 300
	folded := table.Fold(name)
	j := slices.IndexFunc(r.c.Bands[:min(len(r.c.Bands), mostCompared)], func(band plan.Band) bool {
		return table.NearMiss(folded, table.Fold(band.Name))
	})
	return j, j >= 0
}

func (r *reader) unknownBand(name string) string {
	message := "band " + quote(name) + " is not on the Bands sheet; "
	if len(r.problems.list) < maxFindings {
		if j, found := r.nearestBand(name); found {
			return message + "did you mean " + quote(r.c.Bands[j].Name) + "?"
		}
	}
	return message + "use a name from there, or add the band"
}
