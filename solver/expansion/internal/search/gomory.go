package search

import (
	"math"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// gomory returns the mixed-integer cut of a linear form that is whole in every
// solution, but not at the current vertex.
func (c *cutter) gomory(form []simplex.Term) *candidateCut {
	c.edges = c.lp.Tableau(c.edges[:0], form)

	// The tableau row is inexact. What it misses of the form is bounded by the
	// columns' bounds, and taken off the cut.
	value, doubt := 0.0, 0.0
	c.add(1, form)
	for _, edge := range c.edges {
		value += edge.Side * edge.Rate * edge.End
		c.add(-edge.Side*edge.Rate, c.lp.Terms(edge.Constraint))
	}
	for _, j := range c.support {
		doubt += math.Abs(c.dense[j]) * max(-c.Columns[j].Lo, c.Columns[j].Hi)
	}
	c.clear()
	down := value - math.Floor(value)
	if down < leastFraction || down > 1-leastFraction {
		return nil
	}

	lo := 1 - (doubt+1e-10*(1+math.Abs(value)))/min(down, 1-down)
	for _, edge := range c.edges {
		if from, to := c.lp.Bounds(edge.Constraint); from == to {
			continue
		}
		rise, fall := edge.Rate, -edge.Rate
		var weight float64
		if c.isWholeAlong(edge) {
			rise -= math.Floor(rise)
			weight = min(rise/(1-down), (1-rise)/down)
		} else {
			weight = max(rise/(1-down), fall/down)
		}
		lo += weight * edge.Side * edge.End
		c.add(weight*edge.Side, c.lp.Terms(edge.Constraint))
	}
	return c.finish(lo, Gomory)
}

// isWholeAlong reports whether every solution lies a whole number of steps along an edge.
func (c *cutter) isWholeAlong(edge simplex.Edge) bool {
	if edge.Constraint < len(c.Columns) {
		return c.Columns[edge.Constraint].Integer
	}
	row := edge.Constraint - len(c.Columns)
	return row < len(c.Rows) && c.isWhole[row] && edge.End == math.Round(edge.End)
}
