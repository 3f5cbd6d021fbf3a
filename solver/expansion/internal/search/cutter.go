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
	// tailingOff is the share of all gain below which two rounds of cuts end the rounds.
	tailingOff = 0.03
)

// cutter derives cuts from integrality. They rest on the current bounds, so below the
// root they hold only for the node and its descendants.
type cutter struct {
	*relaxation
	isWhole []bool // by row of the model: its activity is whole in every solution

	// The cut being built, and memory for building it.
	dense   []float64
	support []int32
	edges   []simplex.Edge
	shifted []shifted
}

func newCutter(r *relaxation) cutter {
	c := cutter{relaxation: r, dense: make([]float64, len(r.Columns))}
	for _, row := range r.Rows {
		c.isWhole = append(c.isWhole, !slices.ContainsFunc(row.Terms, func(t simplex.Term) bool {
			return !r.Columns[t.Index].Integer || t.Value != math.Round(t.Value)
		}))
	}
	return c
}

// candidateCut is a cut and how good it looks.
type candidateCut struct {
	cut
	norm     float64
	efficacy float64 // its distance from the solution
}

// addRoundingCuts adds the rounding cuts of the model's rows, and returns them.
func (c *cutter) addRoundingCuts() (added []*cut) {
	for i, row := range c.Rows {
		if c.isWhole[i] {
			continue
		}
		if found := c.rounding(row); found != nil {
			added = append(added, c.take(found))
		}
	}
	return added
}

// addGomoryCuts adds the sparse Gomory cuts that differ enough, and returns them. It
// takes only those that lie on one path of the tree, so that a decomposition keeps them.
func (c *cutter) addGomoryCuts() (added []*cut) {
	const mostTerms, mostParallel = 60, 0.9
	var found []*candidateCut
	try := func(constraint int) {
		if !isFractional(c.lp.Activity(constraint)) {
			return
		}
		if cut := c.gomory(c.lp.Terms(constraint)); cut != nil && len(cut.Terms) <= mostTerms && c.isOnPath(cut.Row) {
			found = append(found, cut)
		}
	}
	for _, j := range c.integers {
		try(int(j))
	}
	for i, isWhole := range c.isWhole {
		if isWhole {
			try(len(c.Columns) + i)
		}
	}

	slices.SortStableFunc(found, func(a, b *candidateCut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	takenWith := map[int32][]*candidateCut{} // by the column of the largest entry
	for _, cut := range found {
		c.add(1/cut.norm, cut.Terms)
		isParallel := slices.ContainsFunc(cut.Terms, func(t simplex.Term) bool {
			return slices.ContainsFunc(takenWith[t.Index], func(other *candidateCut) bool {
				return simplex.Dot(other.Terms, c.dense) > mostParallel*other.norm
			})
		})
		c.clear()
		if !isParallel {
			largest := slices.MaxFunc(cut.Terms, func(a, b simplex.Term) int { return cmp.Compare(math.Abs(a.Value), math.Abs(b.Value)) })
			takenWith[largest.Index] = append(takenWith[largest.Index], cut)
			added = append(added, c.take(cut))
		}
	}
	return added
}

func (c *cutter) take(found *candidateCut) *cut {
	c.journal.cuts = append(c.journal.cuts, Cut{c.journal.node, found.kind, found.Stage, found.efficacy * found.norm})
	c.addCut(&found.cut)
	return &found.cut
}

// add adds a multiple of a row to the cut being built.
func (c *cutter) add(factor float64, terms []simplex.Term) {
	for _, t := range terms {
		if c.dense[t.Index] == 0 {
			c.support = append(c.support, t.Index)
		}
		c.dense[t.Index] += factor * t.Value
		if c.dense[t.Index] == 0 {
			c.dense[t.Index] = 1e-100 // so that it stays in the support once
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

// finish makes a cut of what has been built and its lower end, or returns nil if that
// cuts off too little. It scales the cut, and drops tiny entries in a way that keeps it valid.
func (c *cutter) finish(lo float64, kind CutKind) *candidateCut {
	defer c.clear()
	largest := 0.0
	for _, j := range c.support {
		if from, to := c.lp.Bounds(int(j)); from < to {
			largest = max(largest, math.Abs(c.dense[j]))
		}
	}
	if largest < 1e-9 {
		return nil
	}
	found := &candidateCut{cut: cut{kind: kind}}
	found.Row = Row{Terms: make([]simplex.Term, 0, len(c.support)), Lo: lo / largest, Hi: math.Inf(1)}
	size := math.Abs(found.Lo)
	for _, j := range c.support {
		value := c.dense[j] / largest
		if from, to := c.lp.Bounds(int(j)); math.Abs(value) < leastEntry || from == to {
			found.Lo -= max(value*from, value*to)
			size += math.Abs(value * from)
			continue
		}
		found.Terms = append(found.Terms, simplex.Term{Index: j, Value: value})
		found.Stage = max(found.Stage, c.Columns[j].Stage)
		found.norm += value * value
	}
	found.Lo -= 1e-11 * (1 + size)
	found.norm = math.Sqrt(found.norm)
	found.efficacy = (found.Lo - simplex.Dot(found.Terms, c.lp.X())) / found.norm
	if found.efficacy < 1e-4 {
		return nil
	}
	return found
}

// strengthen adds rounds of cuts while they raise the bound, and returns those that
// are active at the end.
func (r *relaxation) strengthen(rounds int, cutoff float64) (status simplex.Status, active []*cut) {
	status = r.solve(cutoff)
	start, earlier, last := r.objective(), math.Inf(-1), math.Inf(-1)
	for range rounds {
		now := r.objective()
		if status != simplex.Optimal || r.ctx.Err() != nil || now-earlier < tailingOff*(now-start) {
			break
		}
		earlier, last = last, now
		added := append(r.cutter.addGomoryCuts(), r.cutter.addRoundingCuts()...)
		if len(added) == 0 {
			break
		}
		status = r.solve(cutoff)
	}
	for i, c := range r.cuts {
		if c.kind != Optimality && r.lp.IsActive(r.firstCut()+i) {
			active = append(active, c)
		}
	}
	return status, active
}
