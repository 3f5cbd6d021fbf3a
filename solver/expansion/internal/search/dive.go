package search

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// dive makes the branchable columns whole, a year at a time, and reports whether it
// could. It takes the guide's values where they fit, and otherwise rounds to the cheaper side.
func (t *tree) dive(guide []float64) bool {
	for columns := t.branchable; len(columns) > 0; {
		year := t.Stages[t.Columns[columns[0]].Stage].Year
		end := slices.IndexFunc(columns, func(j int32) bool { return t.Stages[t.Columns[j].Stage].Year > year })
		if end < 0 {
			end = len(columns)
		}
		if !t.tryFixing(columns[:end], guide) && !t.round(columns[:end]) {
			return false
		}
		columns = columns[end:]
	}
	return t.solve(math.Inf(1)) == simplex.Optimal
}

// tryFixing fixes some columns at the guide's values, if that leaves the program feasible.
func (t *tree) tryFixing(columns []int32, guide []float64) bool {
	if guide == nil || slices.ContainsFunc(columns, func(j int32) bool { return math.IsNaN(guide[j]) }) {
		return false
	}
	var undo []change
	for _, j := range columns {
		lo, hi := t.lp.Bounds(int(j))
		value := min(max(math.Round(guide[j]), lo), hi)
		undo = append(undo, change{j, lo, hi})
		t.narrow(change{j, value, value})
	}
	if t.solve(math.Inf(1)) == simplex.Optimal {
		return true
	}
	for _, c := range undo {
		t.narrow(c)
	}
	return false
}

// round makes some columns whole and fixes them, and reports whether it could.
func (t *tree) round(columns []int32) bool {
	if t.solve(math.Inf(1)) != simplex.Optimal {
		return false
	}
	for t.ctx.Err() == nil {
		t.candidates = t.fractional(t.candidates[:0], columns, isFractional)
		if len(t.candidates) == 0 {
			break
		}
		c := t.chooseAmong(t.candidates[:1], math.Inf(1))
		near, _ := t.towards(c, c.up < c.down)
		far, _ := t.towards(c, c.up >= c.down)
		nearest := c.below
		if c.up < c.down {
			nearest++
		}
		if !slices.ContainsFunc([]change{{c.column, nearest, nearest}, near, far}, t.isFeasibleWith) {
			return false
		}
	}
	for _, j := range columns {
		value := math.Round(t.lp.X()[j])
		t.narrow(change{j, value, value})
	}
	return t.ctx.Err() == nil
}

// isFeasibleWith applies a change, and reports whether the program still has a solution.
func (t *tree) isFeasibleWith(c change) bool {
	t.narrow(c)
	return t.solve(math.Inf(1)) == simplex.Optimal
}
