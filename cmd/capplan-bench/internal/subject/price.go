package subject

import (
	"cmp"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
)

// priceOneYear returns the true expected cost of a peer's first stage. Its second stage
// is ignored: within the integrality tolerance, a sliver of a unit can give
// output and pay next to none of the fixed cost.
func priceOneYear(c *plan.Case, m *milp.Model, solution map[string]float64) (float64, error) {
	coveredMW, cost, err := m.Fleet(solution)
	if err != nil {
		return 0, err
	}
	for j, band := range c.Bands {
		var units []unit
		for _, k := range c.Candidates {
			if k.OfferedIn(band.Name) {
				units = append(units, unit{k.FixedCost, k.YearlyCostPerMW(band.Hours, c.CO2Price), k.UnitMW.Or(math.Inf(1))})
			}
		}
		slices.SortFunc(units, func(a, b unit) int { return cmp.Compare(a.perMW, b.perMW) })
		for _, level := range c.Demand(j) {
			cost += level.Probability * cheapest(units, level.DemandMW-coveredMW[j])
		}
	}
	return cost, nil
}

type unit struct{ fixed, perMW, mw float64 }

// cheapest tries every number of each unit, loading them in the merit order given.
func cheapest(units []unit, shortfall float64) float64 {
	if piecewise.Covers(0, shortfall) {
		return 0
	}
	if len(units) == 0 {
		return math.Inf(1)
	}
	u, best := units[0], cheapest(units[1:], shortfall)
	for spent := 0.0; spent < best && !piecewise.Covers(0, shortfall); {
		mw := min(u.mw, shortfall)
		spent, shortfall = spent+u.fixed+u.perMW*mw, shortfall-mw
		best = min(best, spent+cheapest(units[1:], shortfall))
	}
	return best
}
