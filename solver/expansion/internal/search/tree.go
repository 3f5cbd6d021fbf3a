package search

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// tree is a branch-and-cut search of one relaxation, which can be paused.
type tree struct {
	*relaxation
	open        queue
	taken       *node // from the queue, while it is worked on
	root        *checkpoint
	pseudocosts []pseudocost

	// branchable is the integer columns that a solution must have whole. When that is not
	// all of them, the search only guides a heuristic, and does not price its solutions.
	branchable []int32

	best      []float64 // the cheapest solution, or nil
	incumbent float64   // its cost, or else the cost of one found elsewhere
	closed    float64   // the lowest bound of a node that has been closed

	nodes    int
	refineAt int64 // the effort at which to dispatch at a fractional solution again
	patience int64

	lo, hi     []float64 // memory for the bounds of a node
	candidates []int32
	saved      simplex.Snapshot
}

// newTree starts a search, with room for so many bytes of open nodes.
func newTree(r *relaxation, room int) *tree {
	n := len(r.Columns)
	t := &tree{
		relaxation: r, open: queue{room: room}, pseudocosts: make([]pseudocost, n), branchable: r.integers,
		incumbent: math.Inf(1), closed: math.Inf(1), patience: 1,
		lo: make([]float64, n), hi: make([]float64, n),
	}
	t.open.push(&node{bound: math.Inf(-1)})
	return t
}

// cutRoot strengthens the root, which it must be at, and keeps the cuts for every node.
func (t *tree) cutRoot(rounds int) {
	_, t.pool = t.strengthen(rounds, t.cutoff())
	t.root = t.checkpoint()
	t.open.byBound[0].bound = max(t.open.byBound[0].bound, t.bound())
}

// lowerBound returns a cost that no solution is below.
func (t *tree) lowerBound() float64 {
	bound := min(t.open.lowest(), t.closed, t.incumbent)
	if t.taken != nil {
		return min(bound, t.taken.bound)
	}
	return bound
}

// cutoff returns the bound at which a node is not worth searching.
func (t *tree) cutoff() float64 { return t.incumbent - 2*t.slack }

// offer keeps a solution if it is the cheapest so far.
func (t *tree) offer(x []float64, cost float64) {
	if cost < t.incumbent && (len(t.branchable) < len(t.integers) || t.isFeasible(x)) {
		t.best, t.incumbent = x, cost
	}
}

// run searches until it has spent some effort, or its bound reaches a goal.
func (t *tree) run(effort int64, goal float64) {
	for end := t.effort() + effort; !t.open.isEmpty() && t.effort() < end && t.lowerBound() < goal && t.ctx.Err() == nil; {
		t.step()
	}
}

// step takes the node of lowest bound, and plunges from it while that looks promising.
func (t *tree) step() {
	if n := t.next(); n != nil {
		t.plunge(n)
	}
	t.release()
}

// next takes the node of lowest bound from the queue, or closes it and returns nil.
func (t *tree) next() *node {
	n := t.open.pop()
	if n.bound >= t.cutoff() {
		t.closed = min(t.closed, n.bound)
		n.decomposition = nil
		return nil
	}
	t.taken = n
	return n
}

// release ends the work on the node that next returned. What is left of it must be in the queue.
func (t *tree) release() { t.taken = nil }

// pause puts back the node that the program is at.
func (t *tree) pause(n *node) {
	n.start = t.checkpoint()
	t.open.push(n)
}

// revisit takes the program back to the optimum of a node that was paused.
func (t *tree) revisit(n *node) {
	t.moveTo(n)
	t.solve(math.Inf(1))
}

// branch splits the node that the program is at, and queues both children.
func (t *tree) branch(n *node, c choice) {
	near, far := t.split(n, c)
	t.open.push(far)
	t.open.push(near)
}

func (t *tree) plunge(n *node) {
	t.moveTo(n)
	limit := n.bound + 0.6*(t.incumbent-n.bound)
	for t.visit(n) {
		near, far := t.split(n, t.choose(t.candidates))
		t.open.push(far)
		if near.bound > limit || t.ctx.Err() != nil {
			t.open.push(near)
			return
		}
		n = near
		t.narrow(n.changes[0])
	}
}

// moveTo gives the program the bounds and the basis of a node.
func (t *tree) moveTo(n *node) {
	for j, column := range t.Columns {
		t.lo[j], t.hi[j] = column.Lo, column.Hi
	}
	for at := n; at != nil; at = at.parent {
		for _, c := range at.changes {
			t.lo[c.column] = max(t.lo[c.column], c.lo)
			t.hi[c.column] = min(t.hi[c.column], c.hi)
		}
	}
	for j := range t.Columns {
		t.lp.SetBounds(j, t.lo[j], t.hi[j])
	}
	if n.start != nil {
		t.resume(n.start)
	} else {
		t.resume(t.root)
	}
}

// narrow applies a change to the program.
func (t *tree) narrow(c change) { t.lp.SetBounds(int(c.column), c.lo, c.hi) }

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
	for range 2 {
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
		t.candidates = t.fractional(t.candidates[:0], t.branchable)
		switch {
		case len(t.candidates) > 0:
			t.fixByReducedCost(n, t.incumbent-t.Constant-bound, reducedCosts)
			return Branched
		case isPriced && (n.bound > t.open.lowest() && len(t.open.stack) == 0 || t.ctx.Err() != nil):
			t.pause(n)
			return Solved
		case t.takeSolution():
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
	t.price(slices.Clone(t.lp.X()), max(t.tolerance, min(1e-4, 0.02*(t.incumbent-before)/math.Abs(before))))
	status := t.solve(t.cutoff())
	if gain := t.objective() - before; gain > max(t.slack, 0.03*min(t.incumbent-before, 100*t.slack)) {
		t.patience = max(1, t.patience/2)
	} else {
		t.patience = min(64, 2*t.patience)
	}
	t.refineAt = t.effort() + 4*t.patience*(t.effort()-effort)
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
