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
	// negligibleCost lets a search end when the optimum is zero.
	negligibleCost = 1e-10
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
	Sizes
}

// Sizes say how much a search takes on at once.
type Sizes struct {
	Small  int // the most integer columns of a model that is searched to the end, whatever the gap
	Part   int // the most integer columns of a part that has several futures
	Memory int // the bytes of open nodes, over all trees
}

// DefaultSizes suit a planner's computer.
var DefaultSizes = Sizes{Small: 100, Part: 70, Memory: 120 << 20}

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
	main    *tree
	isSmall bool // so it is searched to the end, whatever the gap

	groups []int   // where decompositions cut the tree of stages; nil for a model that needs none
	shared []int32 // the integer columns that several groups have
	paused []*node // those that hold a decomposition, oldest first

	partsEffort     int64 // of all parts, which the main tree does not count
	heuristicEffort int64 // of finding solutions, in the main tree or in parts
	constructions   int
	reported        time.Time
}

// Solve searches until the gap is proven or ctx ends.
func Solve(ctx context.Context, m *Model, settings Settings) Solution {
	s := &solver{Model: m, Settings: settings, reported: time.Now()}
	s.Gap = max(s.Gap, LeastGap)
	s.main = newTree(newRelaxation(ctx, m), s.Memory/2)
	s.main.threads = s.Threads
	if s.main.solve(math.Inf(1)) == simplex.Infeasible {
		return Solution{IsInfeasible: true}
	}
	s.solveRoot()
	for _, start := range s.Starts {
		s.complete(start)
	}
	for !s.main.open.isEmpty() && !s.isDone() && ctx.Err() == nil {
		s.step()
		s.collect(s.main.relaxation, nil, 0)
	}
	if s.main.best == nil && ctx.Err() != nil {
		s.salvage(context.WithoutCancel(ctx))
	}
	s.X, s.LowerBound = s.main.best, s.main.lowerBound()
	s.IsInfeasible = math.IsInf(s.LowerBound, 1)
	return s.Solution
}

// solveRoot solves the program in which units need not be whole, and adds the cuts of the root.
func (s *solver) solveRoot() {
	const (
		quickDispatch = 5e6 // the effort of about twenty years of hours
		planeRounds   = 100
		cutRounds     = 20
	)
	t := s.main
	t.price(slices.Clone(t.lp.X()), roughly)
	s.isSmall = len(t.integers) <= s.Small && t.dispatchWork <= quickDispatch
	gap := LeastGap
	if !s.isSmall {
		gap = min(s.Gap, 1e-3)
		s.groups = s.groupsOf(s.Part)
		s.shared = s.sharedColumns()
	}

	// The planes may cost the proof a few hundredths of its gap.
	t.tolerance = gap / 100
	t.converge(max(gap/20, 1e-6), planeRounds, math.Inf(1), func() {
		t.open.byBound[0].bound = t.bound()
		s.collect(t.relaxation, nil, 0)
	})
	s.RootBound = t.bound()
	t.slack = max(s.RootBound*gap/50, negligibleCost)
	t.cutRoot(cutRounds)
	s.collect(t.relaxation, nil, 0)
}

// salvage finds some solution for a search that was stopped before it had one: a start
// that holds, or what a moment of rounding gives. It leaves the pricing to the caller.
func (s *solver) salvage(ctx context.Context) {
	if at := slices.IndexFunc(s.Starts, s.isFeasible); at >= 0 {
		s.main.best = s.Starts[at]
		return
	}
	var cancel context.CancelFunc
	s.main.ctx, cancel = context.WithTimeout(ctx, grace)
	defer cancel()
	s.main.moveTo(&node{})
	var guide []float64
	if len(s.Starts) > 0 {
		guide = s.Starts[0]
	}
	if s.main.dive(guide) && s.isFeasible(s.main.lp.X()) {
		s.main.best = slices.Clone(s.main.lp.X())
	}
}

func (s *solver) effort() int64 { return s.main.effort() + s.partsEffort }

// boundFor returns the bound that proves the incumbent to a gap, with a little to spare.
func (s *solver) boundFor(gap float64) float64 {
	return s.main.incumbent*(1-0.995*gap) - 2*negligibleCost
}

// isDone reports whether the gap is proven. A small model goes on to its exact optimum,
// unless that takes more than a second or so.
func (s *solver) isDone() bool {
	const patience = 400e6
	bound := s.main.lowerBound()
	if s.Nodes == 0 || bound < s.boundFor(s.Gap) {
		return false
	}
	return !s.isSmall || bound >= s.boundFor(LeastGap) || s.effort() > patience
}
