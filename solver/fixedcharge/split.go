package fixedcharge

import "math"

// exactWithin is the share of Ψ by which its envelope may fall short through
// rounding alone.
const exactWithin = 1e-13

// split is a way to branch: a tender's range cut in two at a breakpoint.
type split struct {
	sides [2]child
	score float64
}

// child is one side of a split.
type child struct {
	pieceRange
	bound float64

	side        int
	parentBound float64
	push        float64 // how far the branch moves the supply, times its price
}

// isDecided reports whether one side cannot beat the cutoff, which leaves no choice.
func (sp *split) isDecided(cutoff float64) bool {
	return sp.sides[0].bound >= cutoff || sp.sides[1].bound >= cutoff
}

// findSplits lists a split for each tender whose envelope underprices its supply.
func (s *searcher) findSplits(cutoff float64) {
	s.splits = s.splits[:0]
	for j := range s.prices {
		if p := &s.prices[j]; p.cost-p.relaxed > exactWithin*p.cost && s.envelopes[j].First < s.envelopes[j].Last {
			s.splits = append(s.splits, s.splitTender(j, cutoff))
		}
	}
}

// splitTender cuts a tender's range where Ψ stands highest above the edge that
// the supply is on, which lifts the envelopes of both sides most.
func (s *searcher) splitTender(j int, cutoff float64) split {
	p, e, f := &s.prices[j], s.envelopes[j], s.functions[j]
	edge := e.Edge(p.supply)
	slope := e.SlopeBefore(edge + 1)
	at := min(f.FindFrom(e.First, e.Last, p.supply), e.Last-1) // the last piece of the left side
	pushes := [2]float64{p.cost - p.relaxed, p.cost - p.relaxed}
	if !math.IsInf(slope, 0) {
		first, last := e.Span(edge)
		highest := -inf
		for k := first; k <= min(last, e.Last-1); k++ {
			if height := f[k].End - slope*f.To(k); height > highest {
				at, highest = k, height
			}
		}
		if edge >= 0 && edge+1 < len(e.Vertices) {
			pushes = [2]float64{slope * (e.Vertices[edge].X - p.supply), slope * (p.supply - e.Vertices[edge+1].X)}
		}
	}

	var sp split
	for side, r := range [2]pieceRange{{int32(j), int32(e.First), int32(at)}, {int32(j), int32(at + 1), int32(e.Last)}} {
		c := child{pieceRange: s.fixRange(r, cutoff), bound: s.entry.Bound, side: side, parentBound: s.entry.Bound, push: pushes[side]}
		if c.isEmpty() {
			c.bound = inf // fixRange has noted the true bound
		}
		sp.sides[side] = c
	}
	sp.score = s.score(s.pseudocosts.estimate(&sp.sides[0]), s.pseudocosts.estimate(&sp.sides[1]))
	return sp
}

// score rates a split by the product of its two rises in the bound, which
// favours splits that make progress on both sides.
func (s *searcher) score(left, right float64) float64 {
	least := 1e-4 * (s.shared.best.load() - s.entry.Bound)
	return max(left, least) * max(right, least)
}
