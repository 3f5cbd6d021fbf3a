package search

import (
	"cmp"
	"math"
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

// mostDecompositions is how many are kept at a time.
const mostDecompositions = 4

// groups returns the stages at which to cut the tree into parts: those whose branches
// are as large as one search can manage. It returns nil if that is the whole tree.
func (m *Model) groups() []int {
	manageable := 70
	own, below := make([]int, len(m.Stages)+1), make([]int, len(m.Stages)+1)
	for _, column := range m.Columns {
		if column.Integer && column.Lo < column.Hi {
			own[column.Stage]++
		}
	}
	children := m.children()
	leaves := make([]int, len(children))
	for _, s := range append(descending(len(m.Stages)), len(m.Stages)) {
		below[s] = own[s]
		for _, child := range children[s] {
			below[s], leaves[s] = below[s]+below[child], leaves[s]+leaves[child]
		}
		leaves[s] = max(1, leaves[s])
	}

	var groups []int
	var descend func(s, above int)
	descend = func(s, above int) {
		if leaves[s] == 1 || above+below[s] <= manageable {
			groups = append(groups, s)
			return
		}
		for _, child := range children[s] {
			descend(child, above+own[s])
		}
	}
	if descend(len(m.Stages), 0); len(groups) == 1 {
		return nil
	}
	return groups
}

func descending(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = n - 1 - i
	}
	return order
}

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
		p.cutRoot(3)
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
	d.effort = min(spent/4, 10e6*int64(len(d.parts)))
}

// votes calls vote for each shared integer column on which the parts' solutions differ,
// with its values in ascending order and the probability behind each.
func (d *decomposition) votes(columns int) [][]vote {
	votes := make([][]vote, columns)
	for _, p := range d.parts {
		if p.best == nil {
			continue
		}
		for _, j := range p.integers {
			votes[p.origin[j]] = append(votes[p.origin[j]], vote{p.best[j], p.share[p.Columns[j].Stage]})
		}
	}
	for _, cast := range votes {
		slices.SortStableFunc(cast, func(a, b vote) int { return cmp.Compare(a.value, b.value) })
	}
	return votes
}

// vote is the value that a part's solution gives a column, and the part's share in it.
type vote struct{ value, share float64 }

// dispute returns the split on which the parts' solutions disagree most, if they do.
func (t *tree) dispute(d *decomposition) (best choice, isDisputed bool) {
	highest := 0.0
	for j, cast := range d.votes(len(t.Columns)) {
		p, below := &t.pseudocosts[j], 0.0
		for i := range len(cast) - 1 {
			below += cast[i].share
			if cast[i].value == cast[i+1].value {
				continue
			}
			c := choice{column: int32(j), below: cast[i].value, down: (1 - below) * p[0].mean, up: below * p[1].mean}
			if c.score() > highest {
				best, highest = c, c.score()
			}
		}
	}
	return best, highest > 0
}

// consensus returns for each integer column the median of the parts' solutions, or NaN.
func (d *decomposition) consensus(columns int) []float64 {
	x := slices.Repeat([]float64{math.NaN()}, columns)
	for j, cast := range d.votes(columns) {
		below := 0.0
		for _, v := range cast {
			if below < 0.5 {
				x[j] = v.value
			}
			below += v.share
		}
	}
	return x
}
