package fixedcharge

import (
	"math"

	"github.com/capplan/capplan/solver/lp"
	"github.com/capplan/capplan/solver/piecewise"
)

const (
	// maxScalings ends slope scaling when its slopes go round in a cycle.
	maxScalings = 100
	// sameRate is the relative change below which a slope has repeated.
	sameRate = 1e-9
)

// scaling holds a tender's linear stand-in for the cost of each outcome.
type scaling struct {
	outcomes []Outcome
	rates    []float64
}

// slopeScaling is the dynamic slope scaling procedure. It spreads each fixed
// charge over the last shortfall seen, solves the LP, and repeats until the
// slopes do. The root LP is solved first for its bound alone.
func slopeScaling(w *worker) {
	w.beginRoot()
	defer w.record(inf)
	if !w.solve(inf) {
		return
	}
	w.close(Open)

	scalings := make([]scaling, len(w.roots))
	for j := range scalings {
		sc := &scalings[j]
		sc.outcomes = w.ascending(j)
		sc.rates = make([]float64, len(sc.outcomes))
		w.rescale(j, sc, w.functions[j][0].From)
	}
	for range maxScalings {
		if status := w.lp.Solve(inf); status != lp.Optimal {
			w.shared.verdict = status
			return
		}
		w.price()
		changed := false
		for j := range scalings {
			changed = w.rescale(j, &scalings[j], w.prices[j].supply) || changed
		}
		if !changed || w.shared.cancelled() {
			return
		}
	}
}

// rescale sets each outcome's rate to the mean cost of its shortfall at a
// supply. An outcome without a shortfall keeps the rate it has.
func (w *worker) rescale(j int, sc *scaling, supply float64) (changed bool) {
	for s, o := range sc.outcomes {
		if piecewise.Covers(supply, o.Demand) {
			continue
		}
		rate := w.Tenders[j].Options[0].Variable // the limit for an endless shortfall
		if shortfall := o.Demand - supply; shortfall < inf {
			rate = w.menus[j].Cost(shortfall) / shortfall
		}
		changed = changed || math.Abs(rate-sc.rates[s]) > sameRate*rate
		sc.rates[s] = rate
	}
	w.lp.SetCurve(j, ramps(sc.outcomes, sc.rates, w.functions[j][0].From, 0))
	return changed
}
