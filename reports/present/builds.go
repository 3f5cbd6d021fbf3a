package present

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// CoveredMW returns the output of the existing fleet, over all bands.
func CoveredMW(r *plan.Result) (mw float64) {
	for _, band := range r.Bands {
		mw += band.CoveredMW
	}
	return mw
}

// ExpectedNewMW returns the expected output of new plant, over all bands.
func ExpectedNewMW(r *plan.Result) (mw float64) {
	for _, band := range r.Bands {
		mw += band.ExpectedNewMW
	}
	return mw
}

// BuildChance returns the chance that any band needs new plant, for display.
// Over many independent bands r.BuildProbability can round to 1 although no
// band is sure to build; BuildChance then stays just short of certainty.
func BuildChance(c *plan.Case, r *plan.Result) float64 {
	sure := c.Joint()
	for _, band := range r.Bands {
		sure = sure || certain(band.BuildProbability)
	}
	if sure {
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
	uses := make([]NewPlant, len(c.Candidates))
	for k, candidate := range c.Candidates {
		uses[k].Candidate = candidate.Name
	}
	candidates := positions(c.Candidates, func(k plan.Candidate) string { return k.Name })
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

// SureBuilds returns the units that a band gets at every level of demand that can
// come about: the part of the plan that need not wait for demand to be known.
// Only Band, Candidate and Units are filled in.
func SureBuilds(c *plan.Case, r *plan.Result) []plan.Build {
	type offer struct{ band, candidate string }
	var sure []plan.Build
	var levels []int // at how many each is built
	position := map[offer]int{}
	for _, build := range r.Builds {
		if build.Probability == 0 {
			continue
		}
		k, seen := position[offer{build.Band, build.Candidate}]
		if !seen {
			k = len(sure)
			position[offer{build.Band, build.Candidate}] = k
			sure, levels = append(sure, plan.Build{Band: build.Band, Candidate: build.Candidate, Units: build.Units}), append(levels, 0)
		}
		sure[k].Units = min(sure[k].Units, build.Units)
		levels[k]++
	}
	possible := map[string]int{}
	for j, band := range c.Bands {
		for _, level := range c.Demand(j) {
			if level.Probability > 0 {
				possible[band.Name]++
			}
		}
	}
	return slices.DeleteFunc(sure, func(b plan.Build) bool { return levels[position[offer{b.Band, b.Candidate}]] < possible[b.Band] })
}

// Mix says what some builds come to: "2 × Gas turbine and 1 × Combined cycle",
// or "Nothing".
func Mix(builds []plan.Build) string {
	if len(builds) == 0 {
		return "Nothing"
	}
	return words.List(unitCounts(builds))
}

func unitCounts(builds []plan.Build) []string {
	var names []string
	units := map[string]int{}
	for _, build := range builds {
		if _, seen := units[build.Candidate]; !seen {
			names = append(names, build.Candidate)
		}
		units[build.Candidate] += build.Units
	}
	for i, name := range names {
		names[i] = fmt.Sprintf("%d × %s", units[name], name)
	}
	return names
}
