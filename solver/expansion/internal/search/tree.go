package search

import (
	"math"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

const (
	// plungeShare is how far from its first bound towards the incumbent a plunge goes on.
	plungeShare = 0.6
	// roundingRounds are added at every node. Once the large units are settled, they do
	// the work of branching on the small ones, year by year.
	roundingRounds = 2
	// The search spends between these multiples of the effort of a refinement before the next.
	leastPatience, mostPatience = 4, 256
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
		incumbent: math.Inf(1), closed: math.Inf(1), patience: leastPatience,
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

// plunge follows the more promising child of each node. Where units are so small that
// this creeps on one unit at a time, it ends by rounding.
func (t *tree) plunge(n *node) {
	t.moveTo(n)
	deepest := n.depth + int32(10+2*len(t.branchable))
	limit := n.bound + plungeShare*(t.incumbent-n.bound)
	for t.visit(n) {
		near, far := t.split(n, t.choose(t.candidates))
		t.open.push(far)
		if near.bound > limit || t.ctx.Err() != nil {
			t.open.push(near)
			return
		}
		if near.depth > deepest {
			t.open.push(near)
			if t.dive(nil) {
				t.takeSolution()
			}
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
