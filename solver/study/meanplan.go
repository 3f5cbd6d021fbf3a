package study

import (
	"context"
	"slices"

	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/plan"
)

// addMeanPlan prices the commitments that are best for mean demand. They keep every
// limit, with the cover that max_build_probability asks for under real demand, and
// new plant never runs out. So they are a plan of the case, and cost no less than its optimum.
func (a *assessor) addMeanPlan(ctx context.Context) error {
	mean, err := a.meanPlan(ctx)
	if err != nil {
		return err
	}
	cost := mean.ExpectedCost.Value
	a.VSS, a.MeanPlanBands = excess(cost, a.result), mean.Bands
	if a.VSS == plan.Exactly(0) {
		cost = a.ExpectedCost // they differ by less than the gap
	}
	a.MeanPlan = plan.Exactly(cost)
	if a.c.Joint() {
		b := newBill(a.c, mean)
		for s, f := range allFutures(a.c) {
			a.Scenarios[s].MeanPlan = plan.Some(b.in(f))
		}
	}
	return nil
}

// meanPlan returns, of the plans that tie under mean demand, the one that does best
// under real demand. Any other would credit the stochastic solution with a saving
// that is only the solver's whim.
func (a *assessor) meanPlan(ctx context.Context) (*plan.Result, error) {
	tenders := a.blend(0)
	best, optimum, err := a.planFor(ctx, tenders)
	if err != nil {
		return nil, err
	}
	for _, weight := range tieWeights {
		priced, _, err := a.planFor(ctx, a.blend(weight))
		if err != nil {
			return nil, err
		}
		underMean, err := costUnder(tenders, priced)
		if err != nil {
			return nil, err
		}
		if underMean <= optimum*(1+2*exactGap) {
			if priced.ExpectedCost.Value < best.ExpectedCost.Value {
				best = priced
			}
			break
		}
	}
	return best, nil
}

// blend returns tenders whose demand is the real one with a probability of weight,
// and otherwise its mean.
func (a *assessor) blend(weight float64) []fixedcharge.Tender {
	tenders := slices.Clone(a.problem.Tenders)
	for j, tender := range tenders {
		outcomes := []fixedcharge.Outcome{{Probability: 1 - weight}}
		for _, o := range tender.Demand {
			outcomes[0].Demand += o.Probability * o.Demand
			if weight > 0 {
				outcomes = append(outcomes, fixedcharge.Outcome{Demand: o.Demand, Probability: weight * o.Probability})
			}
		}
		tenders[j].Demand = outcomes
	}
	return tenders
}

// costUnder returns a plan's cost when each tender has one certain demand.
func costUnder(tenders []fixedcharge.Tender, r *plan.Result) (float64, error) {
	cost := r.Costs.Fleet()
	for j, tender := range tenders {
		menu, err := tender.Menu(r.Bands[j].CoveredMW)
		if err != nil {
			return 0, err
		}
		cost += menu.Cost(tender.Demand[0].Demand - r.Bands[j].CoveredMW)
	}
	return cost, nil
}
