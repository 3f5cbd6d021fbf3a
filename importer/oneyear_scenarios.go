package importer

import (
	"slices"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

func (r *oneYearReader) readScenarios() {
	lay := r.byBand(scenariosSheet, r.model.Sheet(scenariosSheet).Column("demand_mw"))
	lay.mostRows, lay.prepare = table.MaxRows, r.chooseForm
	switch g := r.openGrid(lay); {
	case g != nil && r.knowsBands() && g.words.Across != nil && r.fitsLimits(g, len(g.rows), len(r.c.Bands)):
		r.readJoint(g)
	case g != nil && r.knowsBands() && g.field("band") != nil && g.field("demand_mw") != nil:
		r.readLevels(g)
	default:
		r.assumeDemand()
	}
}

// chooseForm fits the grid to one of the two forms of Scenarios.
func (r *oneYearReader) chooseForm(g *grid) {
	if !r.isJoint(g) {
		g.words.Across, g.totals.Kind, g.totals.IsName = nil, totals.Levels, isIn(r.bands)
		return
	}
	name, joint, both := *g.kind.Column("scenario"), *g.kind, g.words
	name.Required = true
	joint.Columns = []*schema.Column{&name, g.kind.Column("probability")}
	g.kind, g.words, g.totals.Kind = &joint, header.NewVocabulary(joint.Columns), totals.Scenarios
	g.words.Across, g.words.Group = both.Across, both.Group
}

// isJoint tells the two forms apart. Bands may be named like columns, so when both
// forms fit, the first column decides.
func (r *oneYearReader) isJoint(g *grid) bool {
	position, bands := map[string]int{}, map[int]bool{}
	for i, t := range slices.Backward(g.head.WithoutMergedCopies()) {
		if m := g.words.Match(t.Text); m != nil && m.Across == schema.Nowhere {
			position[m.Column.Name] = i + 1
		}
		if m := g.words.MatchAs(t.Text, true); m != nil && m.Across != schema.Nowhere {
			bands[m.Across] = true
		}
	}
	band, demand, scenario := position["band"], position["demand_mw"], position["scenario"]
	if scenario > 0 && len(bands) > 0 && len(bands) == len(r.bands) {
		_, isBandsName := r.bands["band"]
		return band == 0 || demand == 0 || scenario < band && isBandsName
	}
	return band == 0 && (len(bands) > 0 || demand == 0 && scenario > 0)
}

// assumeDemand stands in for demand that could not be read, so that each band
// is not also reported for lacking it.
func (r *oneYearReader) assumeDemand() {
	for j := range r.c.Bands {
		r.c.Bands[j].Levels = []plan.Level{{Probability: 1}}
	}
}

// isFirstOfItsName reports whether a band has a name of its own. Validation reports the others.
func (r *oneYearReader) isFirstOfItsName(j int) bool {
	return r.c.Bands[j].Name != "" && r.bands[words.Fold(r.c.Bands[j].Name)] == j
}

func (r *oneYearReader) readJoint(g *grid) {
	for j, band := range r.c.Bands {
		if r.isFirstOfItsName(j) && g.across(j) == nil && len(r.problems.list) < maxFindings {
			r.problems.add(place{sheet: g.Name}, "there is no column for band %s; add one, with its demand in each scenario", typed.Quote(band.Name))
		}
	}
	if len(g.rows) == 0 {
		r.problems.add(place{sheet: g.Name}, "there are no scenarios; add a row for each, with its demand in each band")
		r.assumeDemand()
		return
	}
	name, chances := g.key(), r.probabilityField(g)
	r.c.Scenarios = make([]plan.Scenario, len(g.rows))
	for s, row := range g.rows {
		scenario := &r.c.Scenarios[s]
		if name != nil { // or else the column has been reported
			scenario.Name = r.text(g, name, row)
		}
		scenario.Probability, scenario.DemandMW = r.probability(g, chances, row), make([]float64, len(r.c.Bands))
		for _, f := range g.fields {
			if f.isAcross() {
				scenario.DemandMW[f.Across] = r.number(g, f, row).Value
			}
		}
	}
	r.scaleProbabilities(chances, "", g.numbers, func(s int) *float64 { return &r.c.Scenarios[s].Probability })
}

func (r *oneYearReader) readLevels(g *grid) {
	r.checkStrayProbabilities(g)
	bandField, demand, label := g.field("band"), g.field("demand_mw"), g.field("scenario")
	chances, fillDown := r.probabilityField(g), r.namesEachBandOnce(g, bandField)
	rows := make([][]int, len(r.c.Bands)) // of each level of each band
	g.rowOf = func(fault schema.Fault) int {
		if fault.Band == schema.Nowhere || len(rows[fault.Band]) == 0 {
			return 0
		}
		return rows[fault.Band][max(fault.Row, 0)]
	}
	band, lastName := schema.Nowhere, ""
	summed := chances
	for _, row := range g.rows {
		if name := row.At(bandField.at).String(); band == schema.Nowhere || name != lastName && (name != "" || !fillDown) {
			band, lastName = r.bandOf(g, bandField, row), name
		}
		level := plan.Level{DemandMW: r.number(g, demand, row).Value, Probability: r.probability(g, chances, row)}
		if label != nil {
			level.Scenario = r.text(g, label, row)
		}
		if band == schema.Nowhere {
			summed = nil // with a level that is in no band, no sum can be judged
			continue
		}
		r.c.Bands[band].Levels = append(r.c.Bands[band].Levels, level)
		rows[band] = append(rows[band], row.Number)
	}
	for j, band := range r.c.Bands {
		if !r.isFirstOfItsName(j) {
			r.c.Bands[j].Levels = []plan.Level{{Probability: 1}}
		} else if len(rows[j]) > 0 {
			r.scaleProbabilities(summed, "band "+typed.Quote(band.Name)+": ", rows[j], func(s int) *float64 { return &band.Levels[s].Probability })
		}
	}
}

// checkStrayProbabilities refuses a skipped column whose figures add up as
// probabilities do, when its absence would make the levels equally likely.
func (r *oneYearReader) checkStrayProbabilities(g *grid) {
	const mostReviewed = 20
	if g.field("probability") != nil || len(g.rows) <= len(r.c.Bands) {
		return
	}
	for _, t := range list.First(g.skipped, mostReviewed) {
		sum := 0.0
		for _, row := range g.rows {
			v, _ := g.roughly(row.At(int(t.Column)))
			sum += v / float64(len(r.c.Bands))
		}
		if isNear(sum, 1) || isNear(sum, 100) {
			r.problems.add(g.placeOf(t), "there is no column probability, and the figures under %s add up like one; rename it to probability, or delete it to make the levels equally likely", typed.Quote(t.Text))
		}
	}
}

// namesEachBandOnce recognises a table laid out like a pivot table, or saved as
// CSV from merged cells: each band is named on its first row only.
func (r *oneYearReader) namesEachBandOnce(g *grid, f *field) bool {
	named, blank := map[string]bool{}, -1
	for i, row := range g.rows {
		name := words.Fold(row.At(f.at).String())
		if named[name] || name == "" && i == 0 {
			return false
		}
		if name != "" {
			named[name] = true
		} else if blank < 0 {
			blank = i
		}
	}
	if blank < 0 || len(named) != len(r.bands) {
		return false
	}
	r.warnings.add(g.place(g.rows[blank], f.at), "each band is named once, so a blank band was read as the one above it")
	return true
}

func (r *oneYearReader) bandOf(g *grid, f *field, row table.Row) int {
	name, at := r.text(g, f, row), g.place(row, f.at)
	j, found := r.bands[words.Fold(name)]
	switch {
	case g.unread[at]:
	case name == "":
		r.problems.add(at, "band is blank; name the band on each row")
	case !found:
		r.problems.add(at, "%s", r.unknownBand(name))
	default:
		return j
	}
	return schema.Nowhere
}
