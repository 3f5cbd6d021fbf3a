package search

import (
	"container/heap"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// tree is a branch-and-bound search of one relaxation, which can be paused.
type tree struct {
	*relaxation
	open        queue
	pseudocosts []pseudocost

	best      []float64 // the cheapest solution, or nil
	incumbent float64   // its cost, or else a cost that is known to be reachable
	closed    float64   // the lowest bound of a node that has been closed

	nodes     int
	tolerance float64 // of the dispatches that price a solution

	lo, hi     []float64 // memory for the bounds of a node
	candidates []int32
	saved      simplex.Snapshot
}

// node is a subproblem. It is its parent with some bounds narrowed.
type node struct {
	parent  *node
	changes []change // the first is the branch
	bound   float64
	depth   int32
	number  int32 // in the journal, once it has been visited

	// What the pseudocosts learn from: the objective of the parent, and how far the
	// branch moves its column.
	objective, distance float64
}

// change narrows the bounds of an integer column.
type change struct {
	column int32
	lo, hi float32
}

// queue holds the open nodes, lowest bound first.
type queue []*node

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].bound < q[j].bound }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)        { *q = append(*q, n.(*node)) }

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}

func newTree(r *relaxation) *tree {
	n := len(r.Columns)
	return &tree{
		relaxation: r, open: queue{{bound: math.Inf(-1)}}, pseudocosts: make([]pseudocost, n),
		incumbent: math.Inf(1), closed: math.Inf(1), tolerance: 1e-7,
		lo: make([]float64, n), hi: make([]float64, n),
	}
}

// lowerBound returns a cost that no solution is below.
func (t *tree) lowerBound() float64 {
	if len(t.open) == 0 {
		return min(t.closed, t.incumbent)
	}
	return min(t.open[0].bound, t.closed, t.incumbent)
}

// cutoff returns the bound at which a node is not worth searching.
func (t *tree) cutoff() float64 { return t.incumbent - 2*t.slack }

var Plunge = 0.3

// step takes the node of lowest bound, and plunges from it while that looks promising.
func (t *tree) step() {
	n := heap.Pop(&t.open).(*node)
	if n.bound >= t.cutoff() {
		t.closed = min(t.closed, n.bound)
		t.open = nil
		return
	}
	t.moveTo(n)
	lowest := n.bound
	for n != nil {
		n = t.visit(n)
		if n != nil && n.bound > lowest+Plunge*(t.incumbent-lowest) {
			heap.Push(&t.open, n)
			return
		}
	}
}

// moveTo gives the program the bounds of a node.
func (t *tree) moveTo(n *node) {
	for _, j := range t.integers {
		t.lo[j], t.hi[j] = t.Columns[j].Lo, t.Columns[j].Hi
	}
	for ; n != nil; n = n.parent {
		for _, c := range n.changes {
			t.lo[c.column] = max(t.lo[c.column], float64(c.lo))
			t.hi[c.column] = min(t.hi[c.column], float64(c.hi))
		}
	}
	for _, j := range t.integers {
		if lo, hi := t.lp.Bounds(int(j)); lo != t.lo[j] || hi != t.hi[j] {
			t.lp.SetBounds(int(j), t.lo[j], t.hi[j])
		}
	}
}

// narrow applies a change to the program.
func (t *tree) narrow(c change) { t.lp.SetBounds(int(c.column), float64(c.lo), float64(c.hi)) }

// visit solves a node whose bounds the program has. If the node is split, it queues
// one child and returns the other, with its bounds applied.
func (t *tree) visit(n *node) (child *node) {
	entry := Node{Depth: int(n.depth), Column: NoColumn, Pivots: -t.lp.Pivots()}
	if n.parent != nil {
		branch := n.changes[0]
		entry.Parent, entry.Column = int(n.parent.number), branch.column
		entry.Lo, entry.Hi = float64(branch.lo), float64(branch.hi)
	}
	t.nodes++
	n.number, t.journal.node = int32(t.nodes), t.nodes
	entry.Outcome, child = t.resolve(n)
	entry.Bound = n.bound
	entry.Pivots += t.lp.Pivots()
	t.journal.nodes = append(t.journal.nodes, entry)
	return child
}

func (t *tree) resolve(n *node) (outcome Outcome, child *node) {
	status := t.solve(t.cutoff())
	t.learn(n, status)
	if status == simplex.Infeasible {
		n.bound = math.Inf(1)
		return Infeasible, nil
	}
	bound, reducedCosts := t.lp.Bound()
	bound += t.Constant
	n.bound = max(n.bound, bound)
	if n.bound >= t.cutoff() || status == simplex.Unfinished {
		t.closed = min(t.closed, n.bound)
		return Pruned, nil
	}
	t.candidates = t.fractional(t.candidates[:0])
	if len(t.candidates) == 0 {
		t.takeSolution(n)
		return Solved, nil
	}
	t.fixByReducedCost(n, t.incumbent-bound, reducedCosts)
	near, far := t.branch(n)
	t.narrow(near.changes[0])
	heap.Push(&t.open, far)
	return Branched, near
}

// takeSolution prices the whole-numbered solution of a node. If the program had
// underestimated its cost, the node stays open.
func (t *tree) takeSolution(n *node) {
	x := slices.Clone(t.lp.X())
	for _, j := range t.integers {
		x[j] = math.Round(x[j])
	}
	cost := t.price(x, t.tolerance)
	if cost < t.incumbent {
		t.best, t.incumbent = x, cost
	}
	if t.recallPlanes() == 0 {
		t.closed = min(t.closed, n.bound)
		return
	}
	heap.Push(&t.open, n)
}

// fixByReducedCost narrows the columns that cannot move far without costing more
// than the gap.
func (t *tree) fixByReducedCost(n *node, gap float64, reducedCosts []float64) {
	for _, j := range t.integers {
		lo, hi := t.lp.Bounds(int(j))
		reach := math.Floor(gap/math.Abs(reducedCosts[j]) + 1e-6)
		if !(reach < hi-lo) || reach > 2 || !t.lp.IsActive(int(j)) {
			continue
		}
		c := change{j, float32(lo), float32(lo + reach)}
		if reducedCosts[j] < 0 {
			c = change{j, float32(hi - reach), float32(hi)}
		}
		n.changes = append(n.changes, c)
		t.narrow(c)
	}
}
