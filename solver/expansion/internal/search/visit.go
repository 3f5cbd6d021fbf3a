package search

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// visit solves a node that the program is at, and reports whether it has to be split.
// If so, t.candidates are the columns that are not whole.
func (t *tree) visit(n *node) (isFractional bool) {
	entry := Node{Depth: int(n.depth), Column: NoColumn, Pivots: -t.lp.Pivots()}
	if n.parent != nil {
		branch := n.changes[0]
		entry.Parent, entry.Column, entry.Lo, entry.Hi = int(n.parent.number), branch.column, branch.lo, branch.hi
	}
	t.nodes++
	n.number, n.start, t.journal.node = int32(t.nodes), nil, t.nodes
	entry.Outcome = t.resolve(n)
	entry.Bound = n.bound
	entry.Pivots += t.lp.Pivots()
	t.journal.nodes = append(t.journal.nodes, entry)
	return entry.Outcome == Branched
}

func (t *tree) resolve(n *node) Outcome {
	status := t.solve(t.cutoff())
	t.learn(n, status)
	for range roundingRounds {
		if status != simplex.Optimal || len(t.cutter.addRoundingCuts()) == 0 {
			break
		}
		status = t.solve(t.cutoff())
	}
	if status == simplex.Optimal && t.effort() >= t.refineAt {
		status = t.refine()
	}

	for isPriced := false; ; isPriced = true {
		if status == simplex.Infeasible {
			n.bound = math.Inf(1)
			return Infeasible
		}
		bound, reducedCosts := t.lp.Bound()
		n.bound = max(n.bound, t.Constant+bound)
		if status == simplex.Unfinished && t.ctx.Err() != nil {
			t.pause(n)
			return Stopped
		}
		if n.bound >= t.cutoff() || status == simplex.Unfinished {
			t.closed = min(t.closed, n.bound)
			return Pruned
		}
		t.candidates = t.fractional(t.candidates[:0], t.branchable, isFractional)
		switch {
		case len(t.candidates) > 0:
			t.fixByReducedCost(n, t.incumbent-t.Constant-bound, reducedCosts)
			return Branched
		case isPriced && (n.bound > t.open.lowest() && len(t.open.stack) == 0 || t.ctx.Err() != nil):
			t.pause(n)
			return Solved
		case t.takeSolution():
			// Under a very steep plane, a hair's breadth of a unit can be worth a branch.
			t.candidates = t.fractional(t.candidates, t.branchable, func(x float64) bool { return x != math.Round(x) })
			if len(t.candidates) > 0 && n.bound < t.cutoff()-2*t.slack {
				return Branched
			}
			t.closed = min(t.closed, n.bound)
			return Solved
		}
		status = t.solve(t.cutoff())
	}
}

// refine dispatches at the current solution, so that the planes follow the search. It
// waits longer before the next time when that has changed little.
func (t *tree) refine() simplex.Status {
	before, effort := t.objective(), t.effort()
	t.price(slices.Clone(t.lp.X()), t.tolerance)
	status := t.solve(t.cutoff())
	if t.objective()-before > 2*t.slack {
		t.patience = max(leastPatience, t.patience/2)
	} else {
		t.patience = min(mostPatience, 2*t.patience)
	}
	t.refineAt = t.effort() + t.patience*(t.effort()-effort)
	return status
}

// takeSolution prices the current solution, which is whole, and reports whether the
// program had its cost right.
func (t *tree) takeSolution() (isExact bool) {
	x := slices.Clone(t.lp.X())
	for _, j := range t.branchable {
		x[j] = math.Round(x[j])
	}
	if len(t.branchable) < len(t.integers) {
		t.offer(x, t.objective())
		return true
	}
	cost := t.price(x, t.tolerance)
	t.offer(x, cost)
	return !math.IsInf(cost, 1) && t.recallPlanes() == 0
}

// fixByReducedCost narrows the columns that cannot move far without costing more
// than the gap.
func (t *tree) fixByReducedCost(n *node, gap float64, reducedCosts []float64) {
	for _, j := range t.integers {
		lo, hi := t.lp.Bounds(int(j))
		reach := math.Floor(gap/math.Abs(reducedCosts[j]) + 1e-6)
		if !(reach < hi-lo) || reach > 2 || reducedCosts[j]*t.lp.Multiplier(int(j)) <= 0 {
			continue
		}
		c := change{j, lo, lo + reach}
		if reducedCosts[j] < 0 {
			c = change{j, hi - reach, hi}
		}
		if x := t.lp.X()[j]; x > c.lo-0.5 && x < c.hi+0.5 {
			n.changes = append(n.changes, c)
			t.narrow(c)
		}
	}
}
