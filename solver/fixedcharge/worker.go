package fixedcharge

import (
	"slices"

	"github.com/capplan/capplan/solver/lp"
	"github.com/capplan/capplan/solver/piecewise"
)

// worker solves one node at a time, on an LP of its own.
type worker struct {
	*model
	shared    *sharedState
	lp        *lp.Solver
	envelopes []*piecewise.Envelope // of the current node
	cache     envelopeCache
	prices    []pricing
	entry     entry
	logCuts   bool
	pivots    int // of the LP when the current node began
}

// pricing is the true and the relaxed cost of a tender at the LP's solution.
type pricing struct {
	supply        float64
	envelope      *piecewise.Envelope
	cost, relaxed float64
}

func newWorker(m *model, shared *sharedState) *worker {
	w := &worker{
		model: m, shared: shared, lp: m.newSolver(),
		envelopes: slices.Clone(m.roots),
		prices:    make([]pricing, len(m.roots)),
		logCuts:   shared.LogLimit > 0,
	}
	w.lp.Interrupt = shared.cancelled
	return w
}

// begin starts the entry of a node.
func (w *worker) begin(parent, depth, tender int, from, to float64) {
	id := int(w.shared.nextID.Add(1))
	w.entry = entry{
		Node: Node{ID: id, Parent: parent, Depth: depth, Tender: tender, From: from, To: to, Bound: -inf},
		cuts: w.entry.cuts[:0], discarded: inf,
	}
	w.pivots = w.lp.Pivots()
}

// beginRoot starts the entry of the root, with the cuts of its envelopes.
func (w *worker) beginRoot() {
	w.begin(0, 0, -1, -inf, inf)
	if w.logCuts {
		edges := 0
		for _, e := range w.roots {
			edges += len(e.Vertices)
		}
		w.entry.cuts = make([]Cut, 0, edges+edges/2+4*len(w.roots)) // room for a short search too
	}
	for j, e := range w.roots {
		w.noteCuts(j, e, nil)
	}
}

// solve solves the current node's LP. It reports whether that has an optimum;
// if not, it closes the node's entry.
func (w *worker) solve(cutoff float64) bool {
	status := w.lp.Solve(cutoff)
	e := &w.entry
	if e.Parent == 0 && e.Bound == -inf {
		w.shared.verdict = status
		if status == lp.Optimal {
			w.shared.solution.RootBound = w.lp.Bound()
		}
	}
	switch status {
	case lp.Optimal:
		e.Bound = max(e.Bound, w.lp.Bound())
		return true
	case lp.CutOff:
		e.Bound = max(e.Bound, w.lp.Bound())
		w.close(Pruned)
	case lp.Infeasible:
		e.Bound = inf
		w.close(Empty)
	case lp.Stopped:
		e.Bound = max(e.Bound, w.lp.Bound())
		w.close(Open)
	case lp.Unbounded, lp.Failed:
		w.close(Open) // with its parent's bound, so that no proof rests on it
	}
	return false
}

// close gives up the rest of the current node.
func (w *worker) close(fate Fate) {
	w.entry.Fate = fate
	w.discard(w.entry.Bound)
}

// discard notes that a part of the current node, with this bound, is given up.
func (w *worker) discard(bound float64) {
	if bound < w.entry.discarded {
		w.entry.discarded = bound
	}
}

// record adds the current node to the shared state, whose lock the caller holds.
func (w *worker) record(open float64) {
	w.entry.Pivots = w.lp.Pivots() - w.pivots
	w.shared.record(&w.entry, open)
	w.logCuts = len(w.shared.solution.CutLog) < w.shared.LogLimit
}

// price returns the true cost of the LP's solution, and offers it as the incumbent:
// the solution of every relaxation is feasible.
func (w *worker) price() float64 {
	cost := w.lp.ColumnCost()
	for j := range w.prices {
		p, supply, e := &w.prices[j], w.lp.Activity(j), w.envelopes[j]
		if p.supply != supply || p.envelope != e {
			*p = pricing{supply, e, w.functions[j].At(supply), e.At(supply)}
		}
		cost += p.cost
	}
	w.shared.offer(cost, w.lp, len(w.prices))
	return cost
}
