package search

import (
	"cmp"
	"math"
	"slices"
)

// votes returns, for each integer column, the values that the parts' solutions give it,
// in ascending order.
func (d *decomposition) votes(columns int) [][]vote {
	votes := make([][]vote, columns)
	for _, p := range d.parts {
		if p.best == nil {
			continue
		}
		for _, j := range p.integers {
			votes[p.origin[j]] = append(votes[p.origin[j]], vote{p.best[j], p.share[p.Columns[j].Stage]})
		}
	}
	for _, cast := range votes {
		slices.SortStableFunc(cast, func(a, b vote) int { return cmp.Compare(a.value, b.value) })
	}
	return votes
}

// vote is the value that a part's solution gives a column, and the part's share in it.
type vote struct{ value, share float64 }

// dispute returns the split on which the parts' solutions disagree most, if they do.
func (t *tree) dispute(d *decomposition) (best choice, isDisputed bool) {
	highest := 0.0
	for j, cast := range d.votes(len(t.Columns)) {
		p, below := &t.pseudocosts[j], 0.0
		for i := range len(cast) - 1 {
			below += cast[i].share
			if cast[i].value == cast[i+1].value {
				continue
			}
			c := choice{column: int32(j), below: cast[i].value, down: (1 - below) * p[0].mean, up: below * p[1].mean}
			if c.score() > highest {
				best, highest = c, c.score()
			}
		}
	}
	return best, highest > 0
}

// consensus returns for each integer column the median of the parts' solutions, or NaN.
func (d *decomposition) consensus(columns int) []float64 {
	x := slices.Repeat([]float64{math.NaN()}, columns)
	for j, cast := range d.votes(columns) {
		below := 0.0
		for _, v := range cast {
			if below < 0.5 {
				x[j] = v.value
			}
			below += v.share
		}
	}
	return x
}
