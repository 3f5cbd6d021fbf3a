package plan

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/list"
)

// BreakEven is a pair of neighbouring points between which the decision flips.
type BreakEven struct{ Below, Above *Point }

// Within reports whether the two points are no further apart than precision.
func (b BreakEven) Within(precision float64) bool {
	return b.Above.Value-b.Below.Value <= precision*(1+1e-3) // the values are rounded decimals
}

// MovedMW measures a flip by the expected MW of new plant that come or go, in any
// band and of any candidate. It is blank at the edge of feasibility.
func (b BreakEven) MovedMW() Optional {
	if b.Below.Status != b.Above.Status {
		return Optional{}
	}
	mw := 0.0
	for _, old := range b.Below.Choices {
		mw += math.Abs(b.Above.ChoiceLike(old).ExpectedMW - old.ExpectedMW)
	}
	for _, now := range b.Above.Choices {
		if !slices.ContainsFunc(b.Below.Choices, now.isAbout) {
			mw += now.ExpectedMW
		}
	}
	return Some(mw)
}

// Weightiest returns the n flips that move the most MW, in the order of their places.
// An edge of feasibility outweighs any other.
func Weightiest(flips []BreakEven, n int) []BreakEven {
	if len(flips) <= n {
		return flips
	}
	weights := make(map[BreakEven]float64, len(flips))
	for _, flip := range flips {
		weights[flip] = flip.MovedMW().Or(math.Inf(1))
	}
	kept := list.LargestFirst(flips, func(flip BreakEven) float64 { return weights[flip] })[:n]
	slices.SortFunc(kept, func(a, b BreakEven) int { return a.Below.Compare(b.Below.Place) })
	return kept
}

// BreakEvens returns the flips along a grid's first range, at each value of its
// second. It passes over points that are not settled.
func (s *Study) BreakEvens() []BreakEven {
	var flips []BreakEven
	var last *Point
	for i := range s.Points {
		p := &s.Points[i]
		if s.Kind != Grid || p.Range == 0 || !p.Settled() {
			continue
		}
		if last != nil && last.Second == p.Second && !last.SameDecision(p) {
			flips = append(flips, BreakEven{last, p})
		}
		last = p
	}
	return flips
}

// Swing is the effect of moving one input between the ends of its range.
type Swing struct {
	Range     Range
	Low, High *Point

	// Width is the distance from the least cost to the greatest, counting the case
	// as it stands. It is blank if an end has no plan.
	Width Optional
}

// Swings ranks a tornado's inputs, widest first. An input that can make the case
// infeasible comes before all others, and one with an end that is unknown after them.
func (s *Study) Swings() []Swing {
	var swings []Swing
	base := s.At(Place{})
	for i, r := range s.Ranges {
		from, to := r.Ends()
		swing := Swing{Range: r, Low: s.At(Place{Range: i + 1, Value: from}), High: s.At(Place{Range: i + 1, Value: to})}
		if s.Kind != Tornado || base == nil || swing.Low == nil || swing.High == nil {
			continue
		}
		if low, high := swing.Low.ExpectedCost, swing.High.ExpectedCost; low.Set && high.Set {
			middle := base.ExpectedCost.Or(low.Value)
			swing.Width = Some(max(low.Value, middle, high.Value) - min(low.Value, middle, high.Value))
		}
		swings = append(swings, swing)
	}
	return list.LargestFirst(swings, Swing.weight)
}

func (s Swing) weight() float64 {
	if (s.Low.Status == Infeasible) != (s.High.Status == Infeasible) {
		return math.Inf(1)
	}
	return s.Width.Or(-1)
}
