package fixedcharge

import "github.com/capplan/capplan/solver/piecewise"

// Holding the LP's prices fixed separates the problem by tender. Confining
// tender j to piece k then raises the node's bound by
//
//	min on piece k of (Ψ_j − u_j·χ)  −  min on the whole range of (Ψ_j − u_j·χ)
//
// which is the piece's reduced cost. A piece whose reduced cost takes the bound
// past the cutoff cannot hold a better solution.

// fixByReducedCost drops such pieces from both ends of every tender's range. It
// reports whether the LP's solution is still inside the ranges. That can fail only
// for a supply on an edge with no left end, and the node must then be solved again.
func (w *worker) fixByReducedCost(cutoff float64) (inside bool) {
	inside = true
	for j, e := range w.envelopes {
		if e.First == e.Last {
			continue
		}
		whole := pieceRange{int32(j), int32(e.First), int32(e.Last)}
		if kept := w.fixRange(whole, cutoff); kept != whole && !kept.isEmpty() {
			w.narrow(kept)
			inside = inside && piecewise.Covers(w.prices[j].supply, w.functions[j][kept.first].From)
		}
	}
	return inside
}

func (r pieceRange) isEmpty() bool { return r.first > r.last }

// fixRange drops such pieces from both ends of a range within the current node's,
// and returns what is left.
func (w *worker) fixRange(r pieceRange, cutoff float64) pieceRange {
	f, e, price := w.functions[r.tender], w.envelopes[r.tender], w.lp.Price(int(r.tender))
	support := e.Vertices[e.Support(price)]
	base := w.lp.Bound() - (support.Y - price*support.X)
	isCutOff := func(piece int32) bool {
		bound := base + f.Lowest(int(piece), price)
		if bound >= cutoff {
			w.discard(bound)
		}
		return bound >= cutoff
	}
	for !r.isEmpty() && isCutOff(r.first) {
		r.first++
	}
	for r.first < r.last && isCutOff(r.last) {
		r.last--
	}
	return r
}
