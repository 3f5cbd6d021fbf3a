package fixedcharge

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/piecewise"
)

// binarySearch is depth-first branch-and-bound on the deterministic equivalent,
// which has a variable z in {0, 1} for each outcome of each tender:
//
//	cost p·(f·z + q·y),   y ≥ ξ − χ,   0 ≤ y ≤ (ξ − floor)·z
//
// With some z fixed and the rest relaxed, the best y and z leave a convex
// piecewise-linear cost of χ, so the same LP serves.
//
// It draws the two inferences that any MILP solver would. A z of 0 raises the
// floor to its ξ, and a z of 1 holds for the higher demands too.
type binarySearch struct {
	*worker
	tenders []binaryTender
	rates   []float64
}

type binaryTender struct {
	outcomes []Outcome // by rising demand
	paid     int       // z is fixed at 1 from this outcome on
	floor    float64   // and at 0 for the demands up to this
	curve    *piecewise.Convex
}

func branchAndBound(w *worker) error {
	b := binarySearch{worker: w, tenders: make([]binaryTender, len(w.roots))}
	for j := range b.tenders {
		options, outcomes, floor := w.Tenders[j].Options, w.ascending(j), w.functions[j][0].From
		if len(options) > 1 || options[0].Size > 0 || floor == -inf {
			return fmt.Errorf("%w: branch-and-bound needs one option of any size and a supply that is bounded below, which tender %d lacks", ErrUnsupported, j)
		}
		b.relax(j, binaryTender{outcomes: outcomes, paid: len(outcomes), floor: floor})
	}
	b.begin(0, 0, -1, -inf, inf)
	b.explore(inf)
	return nil
}

// relax gives tender j these fixings, and the LP their relaxation.
func (b *binarySearch) relax(j int, t binaryTender) {
	option, charges := b.Tenders[j].Options[0], 0.0
	b.rates = b.rates[:0]
	for s, o := range t.outcomes {
		rate := option.Variable
		if s >= t.paid {
			charges += o.Probability * option.Fixed
		} else if o.Demand > t.floor {
			rate += option.Fixed / (o.Demand - t.floor)
		}
		b.rates = append(b.rates, rate)
	}
	t.curve = ramps(t.outcomes, b.rates, t.floor, charges)
	b.tenders[j] = t
	b.lp.SetCurve(j, t.curve)
}

// explore searches the current node, given the least bound of the nodes that
// wait above it.
func (b *binarySearch) explore(waiting float64) {
	j, s := b.process()
	if b.entry.Fate != Branched {
		b.record(waiting)
		return
	}
	parent, t := b.entry.Node, b.tenders[j]
	b.record(min(waiting, parent.Bound))

	descend := func(side binaryTender, to, waiting float64) {
		if parent.Bound >= b.shared.cutoff() || b.shared.cancelled() {
			b.shared.discarded = min(b.shared.discarded, parent.Bound)
			return
		}
		b.relax(j, side)
		b.begin(parent.ID, parent.Depth+1, j, side.floor, to)
		b.entry.Bound = parent.Bound
		b.explore(waiting)
	}
	covered, short := t, t
	covered.floor, short.paid = t.outcomes[s].Demand, s
	descend(covered, inf, min(waiting, parent.Bound))
	descend(short, covered.floor, waiting)
	b.tenders[j] = t
	b.lp.SetCurve(j, t.curve)
}

// process solves the current node and returns the z to branch on, if any. That
// is the first fractional z, which settles the most others, of the tender whose
// fixed charges are furthest underpaid.
func (b *binarySearch) process() (tender, outcome int) {
	if !b.solve(b.shared.cutoff()) {
		return 0, 0
	}
	b.price()
	most := 0.0
	for j := range b.tenders {
		first, unpaid := b.tenders[j].fractional(b.prices[j].supply)
		if unpaid *= b.Tenders[j].Options[0].Fixed; unpaid > most {
			tender, outcome, most = j, first, unpaid
		}
	}
	switch {
	case most == 0:
		b.close(Solved)
	case b.entry.Bound >= b.shared.cutoff():
		b.close(Pruned)
	default:
		b.entry.Fate = Branched
	}
	return tender, outcome
}

// fractional returns the first outcome whose z is fractional at a supply, and
// Σ p·(1 − z) over all such outcomes.
func (t *binaryTender) fractional(supply float64) (first int, unpaid float64) {
	for s, o := range slices.Backward(t.outcomes[:t.paid]) {
		if o.Demand <= t.floor || piecewise.Covers(supply, o.Demand) {
			break
		}
		first, unpaid = s, unpaid+o.Probability*(supply-t.floor)/(o.Demand-t.floor)
	}
	return first, unpaid
}
