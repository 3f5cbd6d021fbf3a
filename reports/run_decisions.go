package reports

import (
	"cmp"
	"fmt"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
)

// glance is as many rows of a table as leave the rest of a page in view.
const glance = 12

func (r *runReport) bandTable() *doc.Table {
	t := doc.NewTable("bands", "Capacity decisions by band",
		doc.Text("Band"),
		doc.Exact("Needed for", "hours a year"),
		doc.Number("Lowest demand", "MW").At(doc.Exhaustive),
		doc.Number("Expected demand", "MW").Summed().At(doc.Supporting),
		doc.Number("Highest demand", "MW").At(doc.Supporting),
		doc.Number("Fleet covers", "MW").Summed(),
		doc.Percent("Chance of building"),
		doc.Number("Expected new plant", "MW").Summed(),
		doc.Money("Expected cost of new plant", r.perYear).Summed().At(doc.Supporting),
	)
	t.Noun, t.PageSize = "band", glance
	t.Note = "Build for a band when its demand turns out above what the fleet covers. " +
		"Bands are layers of load that stack up to the peak, so their hours do not add up to a year."
	for j, band := range r.result.Bands {
		demand := present.BandDemand(r.c, j)
		t.Row(band.Band, r.c.Bands[j].Hours, demand.LowestMW, demand.ExpectedMW, demand.HighestMW,
			band.CoveredMW, band.BuildProbability, band.ExpectedNewMW, band.ExpectedNewCost)
	}
	return t
}

// scenarioTable returns nil if the bands are independent.
func (r *runReport) scenarioTable() *doc.Table {
	if !r.c.Joint() {
		return nil
	}
	t := doc.NewTable("scenarios", "What happens in each scenario",
		doc.Text("Scenario"),
		doc.Percent("Probability").Summed(),
		doc.Number("Peak demand", "MW").At(doc.Supporting),
		doc.Prose("What is built"),
		doc.Number("New plant", "MW"),
		doc.Money("Cost of new plant", r.perYear).At(doc.Supporting),
		doc.Money("Cost with the fleet", r.perYear).At(doc.Supporting),
		doc.Money("Cost × probability", r.perYear).Summed().At(doc.Exhaustive),
	)
	t.Noun, t.PageSize = "scenario", glance
	t.Note = fmt.Sprintf("The fleet costs %s a year in every scenario. Weighted by probability, the costs add up to the expected cost.",
		present.Money(r.result.Costs.Fleet(), r.c.Currency))
	for _, o := range present.ByScenario(r.c, r.result) {
		t.Row(o.Scenario, o.Probability, o.PeakMW, present.Mix(o.Builds), o.NewMW, o.NewCost, o.Cost, o.Probability*o.Cost)
	}
	return t
}

// addBuilds lists every level of demand for the record, and elsewhere only those
// that build.
func (r *runReport) addBuilds() {
	buildsAt := present.BuildsAt(r.result)
	const unitsColumn = 6
	t := doc.NewTable("builds", "What to build, for each band and scenario",
		doc.Text("Band"), doc.Text("Scenario"), doc.Percent("Probability").At(doc.Supporting),
		doc.Number("Demand", "MW"), doc.Number("Fleet covers", "MW").At(doc.Exhaustive),
		doc.Text("Candidate"), doc.Exact("Units", ""), doc.Number("New plant", "MW"),
		doc.Money("Cost", r.perYear), doc.Money("Cost × probability", r.perYear).Summed().At(doc.Exhaustive),
	)
	t.Note = "A scenario has a row for each candidate that it builds. New plant is the output of those units together. " +
		"Weighted by probability, the costs add up to the expected cost of new plant."
	t.Empty = "Nothing is built in any future."
	for j, band := range r.result.Bands {
		for s, level := range r.c.Demand(j) {
			scenario := cmp.Or(level.Scenario, fmt.Sprintf("Level %d", s+1))
			built := buildsAt(band.Band, s)
			if len(built) == 0 {
				t.Row(band.Band, scenario, level.Probability, level.DemandMW, band.CoveredMW, "Nothing")
			}
			for _, b := range built {
				t.Row(band.Band, scenario, level.Probability, level.DemandMW, band.CoveredMW,
					b.Candidate, b.Units, b.MW, b.Cost, level.Probability*b.Cost)
			}
		}
	}
	building := *t
	building.Rows = list.Where(t.Rows, func(row doc.Row) bool { return !row.Cells[unitsColumn].IsBlank() })
	r.Add(doc.Sheet, "Builds", t.Title).Under(buildsTopic, doc.Supporting).AddAt(doc.Exhaustive, t).AddAt(doc.Digest, &building)
}

func (r *runReport) candidateTable() *doc.Table {
	t := doc.NewTable("candidates", "New plant by candidate",
		doc.Text("Candidate"), doc.Number("Expected units", "").Summed(), doc.Number("Expected output", "MW").Summed(),
		doc.Number("Expected energy", "MWh a year").Summed().At(doc.Supporting),
		doc.Number("Expected CO2", "t a year").Summed().At(doc.Supporting),
		doc.Money("Expected cost", r.perYear).Summed(),
	)
	t.Note = "Each figure is an average over all futures, weighted by their probabilities, so units need not be whole."
	t.PageSize = glance
	for _, use := range present.ByCandidate(r.c, r.result) {
		t.Row(use.Candidate, use.Units, use.MW, use.MWh, use.CO2, use.Cost)
	}
	return t
}
