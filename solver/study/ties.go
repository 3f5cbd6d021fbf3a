package study

import (
	"context"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// tieWeights are the shares by which a problem is nudged to break ties. The
// smaller is for when the larger outweighs more than a tie.
var tieWeights = []float64{1e-3, 1e-5}

// mayTie reports whether new plant may cost the same in one band as in another.
// Otherwise two build decisions tie only by chance, as at a break-even.
func mayTie(c *plan.Case) bool {
	hours := list.Unique(list.Map(c.Bands, func(band plan.Band) float64 { return band.Hours }))
	freeToRun := func(k plan.Candidate) bool { return k.YearlyCostPerMW(1, c.CO2Price) == k.CostPerMW }
	return len(hours) < len(c.Bands) || len(c.Bands) > 1 && slices.ContainsFunc(c.Candidates, freeToRun)
}

// breakTies returns, of the plans that cost what the optimum does, the one that
// builds in the last bands. Left to the solver, the choice changes from one point of
// a sweep to the next, and looks like a flip. If ctx ends, it returns the optimum.
func breakTies(ctx context.Context, c *plan.Case, optimum *plan.Result) *plan.Result {
	m := newModel(c)
	for _, weight := range tieWeights {
		rival, _, err := m.planFor(ctx, m.tilted(weight))
		if err == nil && rival.ExpectedCost.Value <= optimum.ExpectedCost.Value*(1+exactGap) {
			return rival
		}
	}
	return optimum
}

// tilted returns tenders whose new plant is dearer by up to weight, and most in the
// first band. The tilt is curved, or two middle bands would tie with two outer ones.
func (m model) tilted(weight float64) []fixedcharge.Tender {
	tenders := slices.Clone(m.problem.Tenders)
	for j := range tenders {
		factor := 1 + weight*math.Sqrt(1-float64(j)/float64(len(tenders)))
		options := slices.Clone(tenders[j].Options)
		for k := range options {
			options[k].Fixed *= factor
			options[k].Variable *= factor
		}
		tenders[j].Options = options
	}
	return tenders
}
