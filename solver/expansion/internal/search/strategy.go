package search

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

const (
	// longestStride is the most by which one goal divides the gap.
	longestStride = 6
	// nodeCutRounds are added to a node before it is decomposed, for better multipliers.
	nodeCutRounds = 2
	// The shares of all effort up to which solutions are constructed: at any time, and
	// when a decomposition has fallen short, which suggests that its node holds a better one.
	usualHeuristicShare, promisingHeuristicShare = 0.1, 0.5
)

// step works on the node of lowest bound.
//
// A model with few futures is searched by plain branch-and-cut. On a larger tree of
// futures, the main tree only settles the shared decisions that matter most, and each of
// its nodes is then bounded by a decomposition.
func (s *solver) step() {
	t, goal := s.main, s.goal()
	isDepthFirst := len(t.open.stack) > 0
	n := t.next()
	defer t.release()
	switch {
	case n == nil:
	case s.groups == nil, isDepthFirst, t.best == nil && s.constructions > 0:
		n.decomposition = nil
		t.plunge(n)
	case n.decomposition != nil:
		s.pursue(n, goal)
	default:
		t.moveTo(n)
		if t.visit(n) {
			s.divide(n, goal)
		}
	}
}

// goal returns the bound that the search is working towards: that of the gap asked for,
// or one part of the way if that is far off, so that a search that is stopped has
// raised all its nodes alike.
func (s *solver) goal() float64 {
	t := s.main
	if t.best == nil {
		return math.Inf(1)
	}
	return min(s.boundFor(s.Gap), t.incumbent-(t.incumbent-t.lowerBound())/longestStride)
}

// divide splits a fractional node if that promises much, and otherwise decomposes it.
func (s *solver) divide(n *node, goal float64) {
	t := s.main
	if t.best == nil {
		t.pause(n)
		s.improve(nil)
		return
	}
	if n.bound >= goal {
		t.pause(n)
		return
	}
	if shared := t.fractional(nil, s.shared, isFractional); len(shared) > 0 {
		c := t.chooseAmong(shared, math.Inf(1))
		if isDecisive(c, goal-t.objective()) {
			t.branch(n, c)
			return
		}
	}
	if n.plainLevels > 0 {
		t.branch(n, t.choose(t.candidates))
		return
	}

	status, _ := t.strengthen(nodeCutRounds, t.cutoff())
	if status == simplex.Infeasible {
		return
	}
	n.bound = max(n.bound, t.bound())
	if status == simplex.Optimal && n.bound < goal {
		s.attach(n, s.decompose())
	}
	t.pause(n)
}

// isDecisive reports whether decomposing the two children of a choice would be less work
// than decomposing their parent, whose bound has to rise by need. That work grows about
// exponentially with the rise.
func isDecisive(c choice, need float64) bool {
	scale := 0.15 * need // the rise that takes e times the work
	return math.Exp(-c.down/scale)+math.Exp(-c.up/scale) < 1
}

// attach gives a node its decomposition, and drops the oldest one if there are too many.
func (s *solver) attach(n *node, d *decomposition) {
	n.decomposition = d
	s.paused = slices.DeleteFunc(s.paused, func(other *node) bool {
		if other.bound >= s.main.cutoff() {
			other.decomposition = nil
		}
		return other.decomposition == nil || other == n
	})
	s.paused = append(s.paused, n)
	if len(s.paused) > mostDecompositions {
		s.paused[0].decomposition = nil
	}
}

// pursue advances a node's decomposition. Once that cannot reach the goal, it splits the
// node where the parts disagree.
func (s *solver) pursue(n *node, goal float64) {
	t, d := s.main, n.decomposition
	proven, limit := d.bounds()
	if proven < goal && goal <= limit {
		s.advance(d, goal)
		proven, limit = d.bounds()
	}
	n.bound = max(n.bound, proven)

	share := usualHeuristicShare
	if limit < goal && !d.hasGuided {
		share = promisingHeuristicShare
	}
	switch {
	case n.bound < goal && float64(s.heuristicEffort) < share*float64(s.effort()):
		d.hasGuided = true
		t.revisit(n)
		t.pause(n)
		s.improve(d.consensus(len(t.Columns)))
	case limit >= goal:
		t.open.push(n)
	default:
		s.arbitrate(n)
	}
}

// arbitrate ends a node's decomposition, and splits the node so that its parts have to
// agree on more. If they already agree on every whole number, plain branching takes over
// for a few levels.
func (s *solver) arbitrate(n *node) {
	const plainLevels = 6
	t, d := s.main, n.decomposition
	for _, p := range d.parts {
		p.teach(t)
	}
	n.decomposition = nil
	t.revisit(n)
	c, isDisputed := t.dispute(d)
	if isDisputed {
		t.branch(n, c)
		return
	}
	n.plainLevels = plainLevels
	t.pause(n)
}

// improve looks for a better solution in the node that the main tree is at, harder each time.
func (s *solver) improve(guide []float64) {
	s.constructions++
	before := s.effort()
	s.construct(400*int64(s.constructions), guide)
	s.heuristicEffort += s.effort() - before
}
