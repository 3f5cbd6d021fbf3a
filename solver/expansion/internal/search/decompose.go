package search

import (
	"cmp"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/parallel"
)

// decomposition bounds a node by searching branches of the tree of stages apart.
//
// Each branch has its own gap between its linear program and whole units, and those
// gaps add up. One search over all branches would have to close them in every
// combination, but separate searches close them one by one.
//
// At the node's optimum, the objective is the sum of the active constraints times their
// multipliers. Each branch takes the terms of its own stages, and its share of those of
// the stages that lead to it. So the branches' objectives add up to the whole, their
// minima add up to a bound, and that bound starts at the node's. This is Lagrangian
// relaxation of the rule that futures share decisions, at the prices of the program.
type decomposition struct {
	parts     []*part
	constant  float64
	start     []float64 // each part's bound before it was searched
	effort    int64     // for the next round, over all parts
	hasGuided bool      // a construction
}

const (
	// mostDecompositions is how many are kept at a time.
	mostDecompositions = 4
	partCutRounds      = 3
	// longestRound is the effort for each part after which the parts' bounds are added up again.
	longestRound = 10e6
)

// decompose splits the objective of the node that the main tree is at.
func (s *solver) decompose() *decomposition {
	t := s.main
	d := &decomposition{parts: make([]*part, len(s.groups)), start: make([]float64, len(s.groups)), constant: t.Constant}
	_, reducedCosts := t.lp.Bound()
	parallel.For(s.Threads, len(s.groups), func(_, g int) {
		costs := t.costShares(t.shares(s.groups[g]), reducedCosts)
		p := t.newPart(s.groups[g], 0, len(s.groups), func(j int, column *Column) { column.Cost = costs[j] })
		for j, origin := range p.origin {
			d.start[g] += p.Columns[j].Cost * t.lp.X()[origin]
		}
		p.offset = t.objective() - d.start[g]
		p.cutRoot(partCutRounds)
		d.parts[g] = p
	})

	// What rounding leaves of the objective is counted at its least.
	rest := make([]float64, len(t.Columns))
	for _, p := range d.parts {
		for j, origin := range p.origin {
			rest[origin] -= p.Columns[j].Cost
		}
		d.effort += p.effort()
		s.partsEffort += p.effort()
	}
	for j, column := range t.Columns {
		lo, hi := t.lp.Bounds(j)
		d.constant += min((column.Cost+rest[j])*lo, (column.Cost+rest[j])*hi)
	}
	return d
}

// costShares returns the objective of a branch that has the given share of each stage.
func (t *tree) costShares(share, reducedCosts []float64) []float64 {
	costs := make([]float64, len(t.Columns))
	take := func(constraint, stage int) {
		if y := share[stage] * t.lp.Multiplier(constraint); y != 0 {
			for _, term := range t.lp.Terms(constraint) {
				costs[term.Index] += y * term.Value
			}
		}
	}
	for i, row := range t.Rows {
		take(len(t.Columns)+i, row.Stage)
	}
	for i, c := range t.cuts {
		take(t.firstCut()+i, c.Stage)
	}
	for j, column := range t.Columns {
		costs[j] += share[column.Stage] * reducedCosts[j]
	}
	return costs
}

// bounds returns the bound that the decomposition has proven, and the most that it ever can.
func (d *decomposition) bounds() (proven, limit float64) {
	proven, limit = d.constant, d.constant
	for _, p := range d.parts {
		proven += p.lowerBound()
		if p.open.isEmpty() {
			limit += p.lowerBound()
		} else {
			limit += p.incumbent
		}
	}
	return proven, limit
}

// advance searches each part for one round. A part's bound rises with about the
// logarithm of its effort, so it gets effort in proportion to what it has gained.
func (s *solver) advance(d *decomposition, goal float64) {
	type task struct {
		*part
		weight, goal float64
	}
	proven, _ := d.bounds()
	var tasks []task
	total := 0.0
	for g, p := range d.parts {
		if !p.open.isEmpty() {
			bound := p.lowerBound()
			weight := min(bound-d.start[g]+(goal-proven)*p.Stages[p.stage].Probability, 3*(p.incumbent-bound))
			tasks = append(tasks, task{p, max(weight, p.slack, 1e-12), bound + goal - proven})
			total += tasks[len(tasks)-1].weight
		}
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(b.weight, a.weight) })
	for _, p := range d.parts {
		s.partsEffort -= p.effort()
	}
	parallel.For(s.Threads, len(tasks), func(_, i int) {
		tasks[i].run(1+int64(float64(d.effort)*tasks[i].weight/total), tasks[i].goal)
	})
	spent := int64(0)
	for _, p := range d.parts {
		spent += p.effort()
		s.collect(p.relaxation, p.origin, p.offset)
	}
	s.partsEffort += spent
	d.effort = min(spent/4, longestRound*int64(len(d.parts)))
}
