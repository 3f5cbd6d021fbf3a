package fixedcharge

import (
	"cmp"
	"slices"

	"github.com/capplan/capplan/solver/lp"
)

const (
	// reliableSamples is how many branches on a tender are solved on trial before
	// its pseudocosts are trusted. More give smaller trees, but take longer.
	reliableSamples = 2
	// maxTrials is the most splits that one node tries out.
	maxTrials = 8
)

// process solves the current node and returns its children, the better first.
// Where only one side of a split can beat the incumbent, the node becomes that
// side and is solved again.
func (s *searcher) process() []child {
	for {
		solved := s.solve(s.shared.cutoff())
		s.pseudocosts.record(&s.origin, min(s.entry.Bound, s.shared.best.load()))
		if !solved {
			return nil
		}
		cost, cutoff := s.price(), s.shared.cutoff()
		if s.entry.Bound >= cutoff && cost > s.shared.best.load() {
			s.close(Pruned)
			return nil
		}
		if s.entry.Bound < cutoff && !s.fixByReducedCost(cutoff) {
			continue
		}
		s.findSplits(cutoff)
		if s.entry.Bound >= cutoff || len(s.splits) == 0 {
			s.close(Solved)
			return nil
		}

		children := s.order(s.chooseSplit())
		switch cutoff = s.shared.cutoff(); {
		case children[0].bound >= cutoff:
			s.entry.Bound = min(children[0].bound, s.entry.discarded)
			s.close(Pruned)
			return nil
		case children[1].bound >= cutoff:
			s.discard(children[1].bound)
			s.narrow(children[0].pieceRange)
		default:
			s.entry.Fate = Branched
			return children
		}
	}
}

// chooseSplit is reliability branching: it goes by pseudocosts, but tries out
// the most promising splits whose pseudocosts rest on too little.
func (s *searcher) chooseSplit() *split {
	slices.SortFunc(s.splits, func(a, b split) int { return cmp.Compare(b.score, a.score) })
	best, trials := &s.splits[0], 0
	for i := range s.splits {
		sp := &s.splits[i]
		unreliable := s.pseudocosts.samples(sp.sides[0].tender) < reliableSamples
		if unreliable && len(s.splits) > 1 && trials < maxTrials && !sp.isDecided(s.shared.cutoff()) {
			if trials++; trials == 1 {
				s.lp.Save(&s.checkpoint)
			}
			s.try(sp)
		}
		if sp.isDecided(s.shared.cutoff()) {
			return sp
		}
		if sp.score > best.score {
			best = sp
		}
	}
	return best
}

// try solves the sides of a split to learn their bounds (strong branching), and
// returns to the checkpoint. Their solutions may well become the incumbent.
func (s *searcher) try(sp *split) {
	for side := range sp.sides {
		c := &sp.sides[side]
		parent := s.envelopes[c.tender]
		s.narrow(c.pieceRange)
		switch s.lp.Solve(s.shared.cutoff()) {
		case lp.Optimal:
			s.price()
			c.bound = max(c.bound, s.lp.Bound())
		case lp.CutOff, lp.Stopped:
			c.bound = max(c.bound, s.lp.Bound())
		case lp.Infeasible:
			c.bound = inf
		case lp.Unbounded, lp.Failed: // nothing is learnt
		}
		s.pseudocosts.record(c, min(c.bound, s.shared.best.load()))
		s.envelopes[c.tender] = parent
		s.lp.Restore(&s.checkpoint)
		if c.bound >= s.shared.cutoff() {
			break
		}
	}
	sp.score = s.score(sp.sides[0].bound-s.entry.Bound, sp.sides[1].bound-s.entry.Bound)
}

// order returns the sides of a split, with the lower bound or estimate first.
func (s *searcher) order(sp *split) []child {
	left, right := &sp.sides[0], &sp.sides[1]
	if cmp.Or(cmp.Compare(left.bound, right.bound), cmp.Compare(s.pseudocosts.estimate(left), s.pseudocosts.estimate(right))) > 0 {
		*left, *right = *right, *left
	}
	return sp.sides[:]
}
