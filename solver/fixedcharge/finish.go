package fixedcharge

import (
	"cmp"
	"math"

	"github.com/capplan/capplan/solver/lp"
	"github.com/capplan/capplan/solver/piecewise"
)

const (
	// polishRounds caps the LPs that polish solves. A second one is rare.
	polishRounds = 10
	// nudge is how far a constraint is relaxed to read its value off the right
	// side of a kink, in multiples of its largest coefficient. It is well above
	// the feasibility tolerances and well below any quantity that matters.
	nudge = 100 * piecewise.Tolerance
)

// finish turns the shared state into a Solution.
func (w *worker) finish() (*Solution, error) {
	shared := w.shared
	s := &shared.solution
	s.Objective, s.LowerBound, s.menus = inf, shared.discarded, w.menus
	if shared.best.load() == inf {
		switch shared.verdict {
		case lp.Infeasible:
			s.Status = Infeasible
		case lp.Unbounded:
			s.Status = Unbounded
		case lp.Stopped:
			s.Status, s.CutShort = Stopped, true
		default:
			return nil, ErrNumerical
		}
		return s, nil
	}

	w.lp.Interrupt = nil // a solution that was found is always completed
	if !w.polish() {
		return nil, ErrNumerical
	}
	s.Objective, s.Supply, s.X = shared.best.load(), shared.supply, make([]float64, len(w.Cost))
	for _, t := range shared.x {
		s.X[t.Column] = t.Value
	}
	s.Price = make([]float64, len(w.Constraints))
	for i := range s.Price {
		s.Price[i] = w.lp.Price(len(w.Tenders) + i)
	}
	rounding := w.lp.Rounding()
	s.Value = w.values()
	s.LowerBound = min(s.LowerBound, s.Objective)
	s.RootBound = min(s.RootBound, s.LowerBound)
	s.Status = Optimal
	if s.Objective-s.LowerBound > shared.Gap*math.Abs(s.Objective)+rounding {
		s.Status, s.CutShort = Feasible, shared.cancelled()
	}
	return s, nil
}

// polish holds the incumbent's recourse decisions fixed, which leaves an LP, and
// adopts that LP's optimum. It costs no more, and it comes with prices.
func (w *worker) polish() bool {
	for range polishRounds {
		curves := make([]piecewise.Convex, len(w.roots))
		for j, f := range w.functions {
			curves[j] = f.Around(w.shared.supply[j], nil)
			w.lp.SetCurve(j, &curves[j])
		}
		if w.lp.Solve(inf) != lp.Optimal {
			return false
		}
		cost, isFinal := w.lp.ColumnCost(), true
		for j, f := range w.functions {
			supply, end := w.lp.Activity(j), curves[j].Vertices[len(curves[j].Vertices)-1]
			cost += f.At(supply)
			if end.Slope == inf && piecewise.Covers(supply, end.X) {
				isFinal = false // one more fixed charge is saved
			}
		}
		w.shared.adopt(cost, w.lp, len(curves))
		if isFinal {
			break
		}
	}
	return true
}

// values returns the saving from relaxing each constraint.
//
// At a degenerate vertex the prices are not unique, and the one at hand may be
// the cost of tightening instead. There, each constraint with a price is
// relaxed a little and its price read again.
func (w *worker) values() []float64 {
	values, firstRow := make([]float64, len(w.Constraints)), len(w.Tenders)
	for i := range values {
		values[i] = w.value(i)
	}
	if !w.lp.Degenerate() {
		return values
	}
	var optimum lp.Snapshot
	w.lp.Save(&optimum)
	for i, c := range w.Constraints {
		if values[i] == 0 && c.Sense != Equal {
			continue
		}
		largest := 0.0
		for _, t := range c.Terms {
			largest = max(largest, math.Abs(t.Value))
		}
		w.lp.SetCurve(firstRow+i, new(c.domain(nudge*cmp.Or(largest, 1))))
		if w.lp.Solve(inf) == lp.Optimal {
			values[i] = w.value(i)
		}
		w.lp.Restore(&optimum)
	}
	return values
}

func (w *worker) value(constraint int) float64 {
	price := w.lp.Price(len(w.Tenders) + constraint)
	switch w.Constraints[constraint].Sense {
	case AtMost:
		return max(price, 0)
	case AtLeast:
		return max(-price, 0)
	default:
		return price
	}
}
