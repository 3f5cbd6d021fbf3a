package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

const (
	// leastFraction keeps cuts from rows that are nearly whole, whose rounding errors
	// they would magnify.
	leastFraction = 0.01
	// leastEntry is the smallest entry that a cut keeps, against its largest.
	leastEntry = 1e-6
)

// candidateCut is a cut and how good it looks.
type candidateCut struct {
	Row
	kind     CutKind
	norm     float64
	efficacy float64 // its distance from the solution
}

// cutter derives cuts. It holds the memory for that.
type cutter struct {
	*relaxation
	edges   []simplex.Edge
	dense   []float64
	support []int32
}

func (c *cutter) add(factor float64, terms []simplex.Term) {
	for _, t := range terms {
		if c.dense[t.Index] == 0 {
			c.support = append(c.support, t.Index)
		}
		c.dense[t.Index] += factor * t.Value
		if c.dense[t.Index] == 0 {
			c.dense[t.Index] = math.SmallestNonzeroFloat64
		}
	}
	c.work += int64(2 * len(terms))
}

func (c *cutter) clear() {
	for _, j := range c.support {
		c.dense[j] = 0
	}
	c.support = c.support[:0]
}

func (c *cutter) isIntegral(edge simplex.Edge) bool {
	if row := edge.Constraint - len(c.Columns); row >= 0 {
		return c.rows[row].isIntegral && edge.End == math.Round(edge.End)
	}
	return c.Columns[edge.Constraint].Integer
}

// gomory returns the mixed-integer cut of a linear form that is whole in every
// solution, but not at the current vertex. The bounds must be those of the root.
func (c *cutter) gomory(form []simplex.Term) (candidateCut, bool) {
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
		doubt += math.Abs(c.dense[j]) * max(math.Abs(c.Columns[j].Lo), math.Abs(c.Columns[j].Hi))
	}
	c.clear()
	down := value - math.Floor(value)
	if down < leastFraction || down > 1-leastFraction {
		return candidateCut{}, false
	}

	lo := 1 - (doubt+1e-10*(1+math.Abs(value)))/min(down, 1-down)
	for _, edge := range c.edges {
		if from, to := c.lp.Bounds(edge.Constraint); from == to {
			continue
		}
		rise, fall := edge.Rate, -edge.Rate
		var weight float64
		if c.isIntegral(edge) {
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

// finish turns c.dense ≥ lo into a cut. It scales the cut, and drops tiny entries in
// a way that keeps it valid.
func (c *cutter) finish(lo float64, kind CutKind) (candidateCut, bool) {
	defer c.clear()
	largest := 0.0
	for _, j := range c.support {
		largest = max(largest, math.Abs(c.dense[j]))
	}
	if largest < 1e-9 {
		return candidateCut{}, false
	}
	cut := candidateCut{Row: Row{Lo: lo / largest, Hi: math.Inf(1)}, kind: kind}
	slices.Sort(c.support)
	for _, j := range c.support {
		value, column := c.dense[j]/largest, &c.Columns[j]
		if math.Abs(value) < leastEntry || column.Lo == column.Hi {
			cut.Lo -= max(value*column.Lo, value*column.Hi)
			continue
		}
		cut.Terms = append(cut.Terms, simplex.Term{Index: j, Value: value})
		cut.Stage = max(cut.Stage, column.Stage)
		cut.norm += value * value
	}
	cut.Lo -= 1e-11 * (1 + math.Abs(cut.Lo))
	cut.norm = math.Sqrt(cut.norm)
	cut.efficacy = (cut.Lo - simplex.Dot(cut.Terms, c.lp.X())) / cut.norm
	return cut, len(cut.Terms) > 0 && cut.efficacy > 1e-4
}

var MaxTerms = 60
var Parallel = 0.9

// separate adds a round of cuts from integrality, and returns how many.
func (r *relaxation) separate() int {
	c := cutter{relaxation: r, dense: make([]float64, len(r.Columns))}
	var cuts []candidateCut
	offer := func(cut candidateCut, ok bool) {
		if ok && len(cut.Terms) <= MaxTerms {
			cuts = append(cuts, cut)
		}
	}
	for _, j := range r.fractional(nil) {
		offer(c.gomory(r.lp.Terms(int(j))))
	}
	for i, row := range r.rows {
		if row.isIntegral && isFractional(r.lp.Activity(len(r.Columns)+i)) {
			offer(c.gomory(row.Terms))
		}
	}

	slices.SortStableFunc(cuts, func(a, b candidateCut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	var taken []candidateCut
	for _, cut := range cuts {
		c.add(1/cut.norm, cut.Terms)
		isParallel := slices.ContainsFunc(taken, func(other candidateCut) bool {
			return simplex.Dot(other.Terms, c.dense) > Parallel*other.norm
		})
		c.clear()
		if !isParallel {
			taken = append(taken, cut)
			r.journal.cuts = append(r.journal.cuts, Cut{r.journal.node, cut.kind, cut.Stage, cut.efficacy * cut.norm})
			r.pool = append(r.pool, &pooledCut{Row: cut.Row, kind: cut.kind, isIn: true})
			r.addRow(lpRow{Row: cut.Row, kind: cut.kind, pooled: r.pool[len(r.pool)-1]})
		}
	}
	return len(taken)
}
