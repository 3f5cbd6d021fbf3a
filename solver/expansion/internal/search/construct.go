package search

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/parallel"
)

// construct builds a solution within the node that the main tree is at, by relaxing and
// fixing. It searches for the decisions up to the first fork, with the later ones free to
// be fractional, and fixes them. The branches are then independent, and each does the same.
//
// After its first solution, each search goes on for the given effort times its size. Where
// guide is not nil, that first solution is the one nearest to it.
func (s *solver) construct(effort int64, guide []float64) {
	x := slices.Clone(s.main.lp.X())
	children := s.children()
	branches := slices.Clone(children[len(s.Stages)])
	for len(branches) > 0 {
		parts := make([]*part, len(branches))
		parallel.For(s.Threads, len(branches), func(_, i int) {
			parts[i] = s.searchChain(branches[i], chainEnd(children, branches[i]), len(branches), x, guide, effort)
		})
		branches = branches[:0]
		for _, p := range parts {
			s.partsEffort += p.effort()
			s.collectHeuristic(p.relaxation)
			p.teach(s.main)
		}
		for _, p := range parts {
			if p.best == nil {
				return
			}
			for j, origin := range p.origin {
				if p.Columns[j].Stage >= p.stage {
					x[origin] = p.best[j]
				}
			}
			branches = append(branches, children[chainEnd(children, p.stage)]...)
		}
	}
	s.complete(x)
}

// searchChain searches one of so many branches for the decisions of its stages from first
// to last, given the earlier ones in x.
func (s *solver) searchChain(first, last, branches int, x, guide []float64, effort int64) *part {
	p := s.main.newPart(first, first, branches, func(j int, column *Column) {
		if column.Stage < first {
			column.Lo, column.Hi = x[j], x[j]
		}
	})
	lastYear := s.Stages[last].Year
	p.branchable = slices.DeleteFunc(slices.Clone(p.integers), func(j int32) bool {
		return s.Stages[p.Columns[j].Stage].Year > lastYear
	})
	p.cutRoot(0)
	if guide != nil {
		local := make([]float64, len(p.origin))
		for j, origin := range p.origin {
			local[j] = guide[origin]
		}
		if p.dive(local) {
			p.takeSolution()
		}
	}
	effort *= int64(len(p.branchable) * (50 + len(p.Columns)))
	for steps := 0; p.best == nil && steps < 20; steps++ {
		p.run(1, math.Inf(1))
	}
	p.run(effort, math.Inf(1))
	return p
}

// complete takes the whole-numbered decisions nearest to a guide, or with none to the
// program's solution. It finds the other decisions that go best with them, and offers the result.
func (s *solver) complete(guide []float64) {
	t := s.main
	t.moveTo(&node{})
	if guide != nil && s.isFeasible(guide) {
		x := slices.Clone(guide)
		t.offer(x, t.price(x, t.tolerance))
	}
	if t.tryFixing(t.integers, guide) || t.dive(guide) {
		if x, cost := t.converge(s.Gap/10, 10, t.cutoff(), nil); x != nil {
			t.offer(x, cost)
		}
	}
	s.collect(t.relaxation, nil, 0)
}
