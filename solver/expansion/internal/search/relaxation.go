package search

import (
	"context"
	"math"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// relaxation is the linear program of a model, with the cuts found so far.
type relaxation struct {
	*Model
	ctx       context.Context
	lp        *simplex.LP
	cuts      []*cut // the rows of the program after the model's
	pool      []*cut // from integrality, which hold at the root, in the program or not
	estimates []estimate
	integers  []int32
	cutter    cutter

	precision
	threads int // over which to spread dispatches

	solves             int
	work, dispatchWork int64
	journal            journal
}

// precision says how closely the cost of operation is followed.
type precision struct {
	slack     float64 // the cost that the periods together may be underestimated by
	tolerance float64 // of a dispatch, relatively
}

// CutKind classifies a cut.
type CutKind int

// The kinds of cut.
const (
	Optimality CutKind = iota // a plane under the cost of a period
	Gomory                    // from a row of the tableau
	Rounding                  // from a row of the model
)

// cut is a row that one relaxation has added. It has no upper end.
type cut struct {
	Row
	kind       CutKind
	isIn       bool // the program
	lastActive int  // the solve
}

func newRelaxation(ctx context.Context, m *Model) *relaxation {
	n := len(m.Columns)
	cost, lo, hi := make([]float64, n), make([]float64, n), make([]float64, n)
	r := &relaxation{Model: m, ctx: ctx, estimates: make([]estimate, len(m.Periods)), threads: 1}
	for j, column := range m.Columns {
		cost[j], lo[j], hi[j] = column.Cost, column.Lo, column.Hi
		if column.Integer {
			r.integers = append(r.integers, int32(j))
		}
	}
	r.lp = simplex.New(cost, lo, hi)
	for _, row := range m.Rows {
		r.lp.AddRow(row.Terms, row.Lo, row.Hi)
	}
	for i := range m.Periods {
		r.estimates[i].Period = &m.Periods[i]
	}
	r.cutter = newCutter(r)
	return r
}

// firstCut returns the index in the program of r.cuts[0].
func (r *relaxation) firstCut() int { return len(r.Columns) + len(r.Rows) }

func (r *relaxation) addCut(c *cut) {
	c.isIn, c.lastActive = true, r.solves
	r.cuts = append(r.cuts, c)
	r.lp.AddRow(c.Terms, c.Lo, c.Hi)
}

// effort returns a count of the arithmetic so far. The search is steered by it rather
// than by the clock, so that it runs the same every time.
func (r *relaxation) effort() int64 { return r.work + r.lp.Work() + r.dispatchWork }

func (r *relaxation) objective() float64 { return r.Constant + r.lp.Objective() }

// bound returns a cost that no solution within the current bounds is below.
func (r *relaxation) bound() float64 {
	bound, _ := r.lp.Bound()
	return r.Constant + bound
}

// solve optimises over all the cuts that are known, taking them into the program as
// it needs them. CutOff means that the bound, and not just the objective, has reached
// the cutoff. Unfinished means that the context has ended, or that rounding errors
// have defeated the simplex method.
func (r *relaxation) solve(cutoff float64) simplex.Status {
	const pivotsAtOnce = 500
	r.dropIdleCuts()
	for end := r.lp.Pivots() + 20_000 + 100*len(r.Columns); r.lp.Pivots() < end; {
		switch status := r.lp.Solve(cutoff-r.Constant, pivotsAtOnce); {
		case status == simplex.Unfinished:
			if end--; r.ctx.Err() != nil {
				return status
			}
		case status == simplex.CutOff && r.bound() < cutoff:
			cutoff = math.Inf(1)
		case status != simplex.Optimal || r.recallPlanes()+r.recallPool() == 0:
			return status
		default:
			end--
		}
	}
	return simplex.Unfinished
}

// dropIdleCuts takes cuts out of the program once many have been idle for a while.
func (r *relaxation) dropIdleCuts() {
	const patience = 3
	r.solves++
	first, idle := r.firstCut(), 0
	for i, c := range r.cuts {
		if r.lp.IsActive(first + i) {
			c.lastActive = r.solves
		} else if r.solves-c.lastActive > patience {
			idle++
		}
	}
	if idle <= 10+len(r.cuts)/4 {
		return
	}
	kept := r.cuts[:0]
	r.lp.RemoveRows(first, func(i int) bool {
		c := r.cuts[i-first]
		if c.isIn = r.solves-c.lastActive <= patience; c.isIn {
			kept = append(kept, c)
		}
		return !c.isIn
	})
	r.cuts = kept
	r.work += int64(10 * len(kept))
}

// recallPool adds the pooled cuts that the solution violates, and returns how many.
func (r *relaxation) recallPool() (added int) {
	for _, c := range r.pool {
		if c.isIn {
			continue
		}
		r.work += int64(len(c.Terms))
		if c.Lo-simplex.Dot(c.Terms, r.lp.X()) > 1e-3 {
			r.addCut(c)
			added++
		}
	}
	return added
}

// checkpoint is a basis of a relaxation, with the cuts that are active in it.
type checkpoint struct {
	basis simplex.Checkpoint
	cuts  []*cut
}

// size returns roughly how many bytes a checkpoint keeps alive.
func (c *checkpoint) size() int { return 2000 + 4*len(c.basis) + 16*len(c.cuts) }

func (r *relaxation) checkpoint() *checkpoint {
	first := r.firstCut()
	c := &checkpoint{basis: r.lp.Checkpoint(first), cuts: make([]*cut, 0, len(r.cuts))}
	for i, cut := range r.cuts {
		if r.lp.IsActive(first + i) {
			c.cuts = append(c.cuts, cut)
		}
	}
	return c
}

// resume returns to a checkpoint, which drops every cut that was added since.
func (r *relaxation) resume(c *checkpoint) {
	for _, cut := range r.cuts {
		cut.isIn = false
	}
	r.cuts = append(r.cuts[:0], c.cuts...)
	r.lp.Resume(c.basis, func(yield func([]simplex.Term, float64) bool) {
		for _, cut := range c.cuts {
			cut.isIn, cut.lastActive = true, r.solves
			if !yield(cut.Terms, cut.Lo) {
				return
			}
		}
	})
}

// fractional appends those of some integer columns whose values pass a test of not being
// whole, and lie strictly within their bounds.
func (r *relaxation) fractional(found, among []int32, isFractional func(float64) bool) []int32 {
	x := r.lp.X()
	for _, j := range among {
		if lo, hi := r.lp.Bounds(int(j)); isFractional(x[j]) && lo < x[j] && x[j] < hi {
			found = append(found, j)
		}
	}
	return found
}
