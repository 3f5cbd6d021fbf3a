package present

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// CoveredMW returns the output of the existing fleet, over all bands.
func CoveredMW(r *plan.Result) float64 {
	return list.Sum(r.Bands, func(b plan.BandResult) float64 { return b.CoveredMW })
}

// ExpectedNewMW returns the expected output of new plant, over all bands.
func ExpectedNewMW(r *plan.Result) float64 {
	return list.Sum(r.Bands, func(b plan.BandResult) float64 { return b.ExpectedNewMW })
}

// BuildChance returns the chance that any band needs new plant, for display.
// Over many independent bands r.BuildProbability can round to 1 although no
// band is sure to build; BuildChance then stays just short of certainty.
func BuildChance(c *plan.Case, r *plan.Result) float64 {
	if c.Joint() || slices.ContainsFunc(r.Bands, func(b plan.BandResult) bool { return certain(b.BuildProbability) }) {
		return r.BuildProbability
	}
	return min(r.BuildProbability, 1-2*certainty)
}

// NewPlant is the expected yearly use of one candidate.
type NewPlant struct {
	Candidate                 string
	Units, MW, MWh, CO2, Cost float64
}

// ByCandidate returns the expected use of each candidate, parallel to c.Candidates.
func ByCandidate(c *plan.Case, r *plan.Result) []NewPlant {
	uses := list.Map(c.Candidates, func(k plan.Candidate) NewPlant { return NewPlant{Candidate: k.Name} })
	candidates := list.Positions(c.Candidates, func(k plan.Candidate) string { return k.Name })
	bands := bandPositions(c)
	for _, build := range r.Builds {
		k := candidates[build.Candidate]
		mwh := build.Probability * build.MW * c.Bands[bands[build.Band]].Hours
		uses[k].Units += build.Probability * float64(build.Units)
		uses[k].MW += build.Probability * build.MW
		uses[k].MWh += mwh
		uses[k].CO2 += mwh * c.Candidates[k].CO2PerMWh
		uses[k].Cost += build.Probability * build.Cost
	}
	return uses
}

// Outcome is what the plan leads to in one joint scenario.
type Outcome struct {
	Scenario    string
	Probability float64
	PeakMW      float64
	Builds      []plan.Build
	NewMW       float64
	NewCost     float64
	Cost        float64 // of the fleet and the new plant together
}

// ByScenario returns the outcome of each joint scenario, parallel to c.Scenarios.
// It is empty when the bands are independent.
func ByScenario(c *plan.Case, r *plan.Result) []Outcome {
	if !c.Joint() {
		return nil
	}
	outcomes := make([]Outcome, len(c.Scenarios))
	for s, scenario := range c.Scenarios {
		outcomes[s] = Outcome{Scenario: scenario.Name, Probability: scenario.Probability, Cost: r.Costs.Fleet()}
		for _, mw := range scenario.DemandMW {
			outcomes[s].PeakMW += mw
		}
	}
	for _, build := range r.Builds {
		o := &outcomes[build.Level]
		o.Builds = append(o.Builds, build)
		o.NewMW += build.MW
		o.NewCost += build.Cost
		o.Cost += build.Cost
	}
	return outcomes
}

// BuildsAt returns a function that lists what is built at a level of a band's demand.
func BuildsAt(r *plan.Result) func(band string, level int) []plan.Build {
	type place struct {
		band  string
		level int
	}
	builds := map[place][]plan.Build{}
	for _, build := range r.Builds {
		at := place{build.Band, build.Level}
		builds[at] = append(builds[at], build)
	}
	return func(band string, level int) []plan.Build { return builds[place{band, level}] }
}

// SureBuilds returns the units that a band gets at every level of demand that can
// come about: the part of the plan that need not wait for demand to be known.
// Only Band, Candidate and Units are filled in.
func SureBuilds(c *plan.Case, r *plan.Result) (sure []plan.Build) {
	bands := bandPositions(c)
	possible := list.Where(r.Builds, func(b plan.Build) bool { return b.Probability != 0 })
	for _, builds := range list.GroupBy(possible, func(b plan.Build) [2]string { return [2]string{b.Band, b.Candidate} }) {
		least := slices.MinFunc(builds, func(a, b plan.Build) int { return a.Units - b.Units })
		if len(builds) < len(possibleLevels(c, bands[least.Band])) { // Some level builds none.
			least.Units = 0
		}
		sure = append(sure, plan.Build{Band: least.Band, Candidate: least.Candidate, Units: least.Units})
	}
	return slices.DeleteFunc(sure, func(b plan.Build) bool { return b.Units == 0 })
}

// Mix says what some builds come to: "2 × Gas turbine and 1 × Combined cycle",
// or "Nothing".
func Mix(builds []plan.Build) string {
	if len(builds) == 0 {
		return "Nothing"
	}
	return words.List(unitCounts(builds))
}

func unitCounts(builds []plan.Build) (counts []string) {
	for _, same := range list.GroupBy(builds, func(b plan.Build) string { return b.Candidate }) {
		units := list.Sum(same, func(b plan.Build) float64 { return float64(b.Units) })
		counts = append(counts, fmt.Sprintf("%.0f × %s", units, same[0].Candidate))
	}
	return counts
}
