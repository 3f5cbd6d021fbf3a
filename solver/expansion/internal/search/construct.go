package search

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/parallel"
	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// construct builds a solution within the node that the main tree is at, by relaxing and
// fixing. It searches for the decisions up to the first fork, with the later ones free to
// be fractional, and fixes them. The branches are then independent, and each does the same.
//
// Each search gets an effort for each of its integer columns. Where guide is not nil,
// each begins with the solution nearest to it.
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

// chainEnd returns the first stage, from a given one on, at which the tree forks or ends.
func chainEnd(children [][]int, stage int) int {
	for len(children[stage]) == 1 {
		stage = children[stage][0]
	}
	return stage
}

// searchChain searches one of so many branches for the decisions of its stages from first to last, given
// the earlier ones in x.
func (s *solver) searchChain(first, last, branches int, x, guide []float64, effort int64) *part {
	p := s.main.newPart(first, first, branches, func(j int, column *Column) {
		if column.Stage < first {
			column.Lo, column.Hi = x[j], x[j]
		}
	})
	lastYear := s.Stages[last].Year + 0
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

// dive makes the branchable columns whole, a year at a time, and reports whether it
// could. It takes the guide's values where they fit, and otherwise rounds to the cheaper side.
func (t *tree) dive(guide []float64) bool {
	for columns := t.branchable; len(columns) > 0; {
		year := t.Stages[t.Columns[columns[0]].Stage].Year
		end := slices.IndexFunc(columns, func(j int32) bool { return t.Stages[t.Columns[j].Stage].Year > year })
		if end < 0 {
			end = len(columns)
		}
		if !t.tryFixing(columns[:end], guide) && !t.round(columns[:end]) {
			return false
		}
		columns = columns[end:]
	}
	return t.solve(math.Inf(1)) == simplex.Optimal
}

// tryFixing fixes some columns at the guide's values, if that leaves the program feasible.
func (t *tree) tryFixing(columns []int32, guide []float64) bool {
	if guide == nil || slices.ContainsFunc(columns, func(j int32) bool { return math.IsNaN(guide[j]) }) {
		return false
	}
	var undo []change
	for _, j := range columns {
		lo, hi := t.lp.Bounds(int(j))
		value := min(max(math.Round(guide[j]), lo), hi)
		undo = append(undo, change{j, lo, hi})
		t.narrow(change{j, value, value})
	}
	if t.solve(math.Inf(1)) == simplex.Optimal {
		return true
	}
	for _, c := range undo {
		t.narrow(c)
	}
	return false
}

// round makes some columns whole and fixes them, and reports whether it could.
func (t *tree) round(columns []int32) bool {
	if t.solve(math.Inf(1)) != simplex.Optimal {
		return false
	}
	for {
		t.candidates = t.fractional(t.candidates[:0], columns)
		if len(t.candidates) == 0 {
			break
		}
		c := t.chooseAmong(t.candidates[:1], math.Inf(1))
		near, _ := t.towards(c, c.up < c.down)
		far, _ := t.towards(c, c.up >= c.down)
		if t.narrow(near); t.solve(math.Inf(1)) == simplex.Optimal {
			continue
		}
		if t.narrow(far); t.solve(math.Inf(1)) != simplex.Optimal {
			return false
		}
	}
	for _, j := range columns {
		value := math.Round(t.lp.X()[j])
		t.narrow(change{j, value, value})
	}
	return true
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
		if x, cost := t.converge(s.Gap*0.1, 10, t.cutoff(), nil); x != nil {
			t.offer(x, cost)
		}
	}
	s.collect(t.relaxation, nil, 0)
}
