package search

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// LeastGap is the smallest gap that rounding lets a search prove.
const LeastGap = 1e-7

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

type solver struct {
	*Model
	Settings
	Solution
	incumbent float64
}

// Solve searches until the gap is proven or ctx ends.
func Solve(ctx context.Context, m *Model, settings Settings) Solution {
	s := &solver{Model: m, Settings: settings, incumbent: math.Inf(1)}
	r := newRelaxation(m)
	if r.solve(math.Inf(1)) == simplex.Infeasible {
		return Solution{IsInfeasible: true}
	}
	r.converge(2e-5, 0.5)
	s.RootBound = r.bound()
	r.slack = s.RootBound * max(settings.Gap, LeastGap) / 100
	for range 10 {
		r.separate()
		r.solve(math.Inf(1))
	}
	t := newTree(r)
	t.tolerance = max(settings.Gap, LeastGap) / 100
	for _, x := range settings.Starts {
		if x = slices.Clone(x); m.isFeasible(x) {
			if cost := t.price(x, t.tolerance); cost < t.incumbent {
				t.best, t.incumbent = x, cost
			}
		}
	}
	for len(t.open) > 0 && (ctx.Err() == nil || t.nodes == 0) {
		t.step()
		s.X, s.incumbent, s.LowerBound = t.best, t.incumbent, t.lowerBound()
		s.collect(r, nil, 0)
		if s.LowerBound >= s.incumbent*(1-0.98*max(settings.Gap, LeastGap)) && (t.Work() > 1e8 || len(r.integers) > 100) {
			break
		}
	}
	s.IsInfeasible = math.IsInf(s.LowerBound, 1)
	return s.Solution
}
