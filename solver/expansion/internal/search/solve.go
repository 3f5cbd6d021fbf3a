package search

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

const (
	// LeastGap is the smallest gap that rounding lets a search prove.
	LeastGap = 1e-7
	// memory bounds the bytes of the open nodes, over all trees.
	memory = 200 << 20
	// grace is how long a search that is stopped without a solution may take to find one.
	grace = 2 * time.Second
)

// Settings steer a search.
type Settings struct {
	Gap      float64
	Threads  int
	Starts   [][]float64 // decisions to begin from, which need not be feasible
	LogLimit int
	Started  time.Time
	Progress func(Progress)
}

// Progress is the state of a search that is still running.
type Progress struct {
	LowerBound, Incumbent float64
	Nodes                 int
}

// Solution is what a search found.
type Solution struct {
	X                     []float64 // nil if there is no solution, or none was found in time
	IsInfeasible          bool
	LowerBound, RootBound float64

	Nodes, Cuts, Pivots, MaxDepth int
	NodeLog                       []Node
	CutLog                        []Cut
}

// solver runs the search of a whole model. Threads only ever work on tasks that share
// nothing, whose results are taken in a fixed order, so their number changes no result.
type solver struct {
	*Model
	Settings
	Solution
	main *tree

	groups []int   // where decompositions cut the tree of stages; nil for a model that needs none
	shared []int32 // the integer columns that several groups have
	paused []*node // those that hold a decomposition, oldest first

	isSmall                      bool
	partsEffort, heuristicEffort int64
	constructions                int
	reported                     time.Time
}

// Solve searches until the gap is proven or ctx ends.
func Solve(ctx context.Context, m *Model, settings Settings) Solution {
	s := &solver{Model: m, Settings: settings, groups: m.groups(), reported: time.Now()}
	s.Gap = max(s.Gap, LeastGap)
	s.main = newTree(newRelaxation(ctx, m), memory/2)
	s.main.threads = s.Threads
	s.isSmall = len(s.main.integers) <= 70
	s.findShared()

	if !s.solveRoot() {
		return Solution{IsInfeasible: true}
	}
	for _, start := range s.Starts {
		s.complete(start)
	}
	for !s.main.open.isEmpty() && !s.isDone() && ctx.Err() == nil {
		s.step()
		s.collect(s.main.relaxation, nil, 0)
	}
	if s.main.best == nil && ctx.Err() != nil {
		var cancel context.CancelFunc
		s.main.ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
		s.Gap = 1
		s.complete(nil)
	}
	s.X, s.LowerBound = s.main.best, s.main.lowerBound()
	s.IsInfeasible = math.IsInf(s.LowerBound, 1)
	return s.Solution
}

// solveRoot solves the program in which units need not be whole, and then adds the cuts
// of the root. It reports whether that program is feasible.
func (s *solver) solveRoot() bool {
	t := s.main
	if t.solve(math.Inf(1)) == simplex.Infeasible {
		return false
	}
	gap := s.Gap
	if s.isSmall {
		gap = LeastGap
	}
	t.tolerance = min(gap, 1e-3) * 0.01
	t.converge(max(min(gap, 1e-3)*0.05, 1e-6), 100, math.Inf(1))
	s.RootBound = t.bound()
	t.slack = math.Abs(s.RootBound) * min(gap, 1e-3) * 0.02
	t.cutRoot(20)
	s.collect(t.relaxation, nil, 0)
	return true
}

func (s *solver) findShared() {
	isShared := make([]bool, len(s.Stages))
	for _, group := range s.groups {
		for stage := s.Stages[group].Parent; stage != NoStage; stage = s.Stages[stage].Parent {
			isShared[stage] = true
		}
	}
	s.shared = slices.DeleteFunc(slices.Clone(s.main.integers), func(j int32) bool { return !isShared[s.Columns[j].Stage] })
}

func (s *solver) effort() int64 { return s.main.effort() + s.partsEffort + s.heuristicEffort }

// boundFor returns the bound that proves the incumbent to a gap, with a little to spare.
func (s *solver) boundFor(gap float64) float64 { return s.main.incumbent * (1 - 0.995*gap) }

// isDone reports whether the gap is proven. A small model goes on to its exact optimum
// if that takes no more than about a second.
func (s *solver) isDone() bool {
	const aSecond = 300e6
	bound := s.main.lowerBound()
	return s.Nodes > 0 && bound >= s.boundFor(s.Gap) && (!s.isSmall || bound >= s.boundFor(LeastGap) || s.effort() > aSecond)
}

// goal returns the bound that the search is working towards: that of the gap asked for,
// or one part of the way if that is far off.
func (s *solver) goal() float64 {
	t := s.main
	return min(s.boundFor(s.Gap), t.incumbent-(t.incumbent-t.lowerBound())/6)
}

// step works on the node of lowest bound.
func (s *solver) step() {
	t, goal := s.main, s.goal()
	n := t.next()
	switch {
	case n == nil:
	case n.decomposition != nil:
		s.pursue(n, goal)
	case s.groups == nil || t.best == nil && s.constructions > 0:
		t.plunge(n)
	default:
		t.moveTo(n)
		if t.visit(n) {
			s.divide(n, goal)
		}
	}
}

// divide splits a fractional node if that promises much, and otherwise decomposes it.
func (s *solver) divide(n *node, goal float64) {
	t := s.main
	if n.bound >= goal {
		s.pause(n)
		return
	}
	branch := func(c choice) {
		near, far := t.split(n, c)
		t.open.push(near)
		t.open.push(far)
	}
	if t.best == nil {
		s.pause(n)
		s.improve(nil)
		return
	}
	need := goal - t.objective()
	if shared := t.fractional(nil, s.shared); len(shared) > 0 {
		c := t.chooseAmong(shared, math.Inf(1), 4)
		scale := need * 0.15
		if math.Exp(-c.down/scale)+math.Exp(-c.up/scale) < 1 {
			branch(c)
			return
		}
	}
	if n.plainLevels > 0 {
		branch(t.choose(t.candidates))
		return
	}
	status, _ := t.strengthen(3, t.cutoff())
	if status == simplex.Infeasible {
		return
	}
	n.bound = max(n.bound, t.bound())
	if status == simplex.Optimal && n.bound < goal {
		n.decomposition = s.decompose()
		s.paused = append(slices.DeleteFunc(s.paused, func(n *node) bool { return n.decomposition == nil }), n)
		if len(s.paused) > 8 {
			s.paused[0].decomposition = nil
		}
	}
	s.pause(n)
}

// pause puts back a node that the main tree is at.
func (s *solver) pause(n *node) {
	n.start = s.main.checkpoint()
	s.main.open.push(n)
}

// pursue advances a node's decomposition. Once that cannot reach the goal, it splits the
// node where the parts disagree.
func (s *solver) pursue(n *node, goal float64) {
	t, d := s.main, n.decomposition
	proven, limit := d.bounds()
	if limit >= goal && proven < goal {
		s.advance(d, goal)
		proven, limit = d.bounds()
	}
	n.bound = max(n.bound, proven)
	if limit >= goal {
		t.open.push(n)
	}
	if limit < goal && float64(s.heuristicEffort) < 0.5*float64(s.effort()) || float64(s.heuristicEffort) < 0.15*float64(s.effort()) {
		t.moveTo(n)
		t.solve(math.Inf(1))
		if limit < goal {
			t.open.push(n)
		}
		s.improve(d.consensus(len(t.Columns)))
		return
	}
	if limit >= goal {
		return
	}
	for _, p := range d.parts {
		p.teach(t)
	}
	n.decomposition = nil
	t.moveTo(n)
	t.solve(math.Inf(1))
	c, isDisputed := t.dispute(d)
	if !isDisputed {
		n.plainLevels = 6
		s.pause(n)
		return
	}
	near, far := t.split(n, c)
	t.open.push(near)
	t.open.push(far)
}

// improve looks for a better solution in the node that the main tree is at.
func (s *solver) improve(guide []float64) {
	s.constructions++
	s.construct(200*int64(s.constructions), guide)
}
