package simplex

import "math"

// Crash starts afresh from as many of the given constraints as are independent.
func (lp *LP) Crash(constraints []int32) {
	for _, a := range lp.basis {
		lp.position[a.constraint] = inactive
	}
	lp.basis = lp.basis[:0]
	for _, i := range constraints {
		side := 1.0
		if math.IsInf(lp.lo[i], -1) {
			side = -1
		}
		lp.basis = append(lp.basis, active{constraint: i, side: side})
	}
	lp.refresh()
	for i, terms := range lp.terms {
		if lp.position[i] == inactive {
			lp.weight[i] = lp.exactWeight(terms)
		}
	}
}

func (lp *LP) exactWeight(terms []Term) float64 {
	weight := 1.0
	for _, p := range lp.express(terms) {
		weight += lp.tableau.values[p] * lp.tableau.values[p]
	}
	lp.tableau.clear()
	return weight
}

// refresh factorises the basis and computes the multipliers and the solution anew,
// which clears the rounding errors of the pivots.
func (lp *LP) refresh() {
	old := lp.basis
	lp.basisRows = lp.basisRows[:0]
	for _, a := range old {
		lp.basisRows = append(lp.basisRows, lp.terms[a.constraint])
		lp.position[a.constraint] = inactive
	}
	lp.support = lp.factors.factorize(len(lp.cost), lp.basisRows, lp.support[:0])
	lp.basis, lp.spareBasis = lp.spareBasis[:0], old
	for p, r := range lp.support {
		a := active{constraint: -1 - r, side: 1}
		if r >= 0 {
			a = old[r]
		}
		lp.basis = append(lp.basis, a)
		lp.position[a.constraint] = int32(p)
	}
	lp.computeMultipliers()

	for i := len(lp.cost); i < len(lp.terms); i++ {
		lp.activity[i] = Dot(lp.terms[i], lp.activity)
		lp.work += int64(len(lp.terms[i]))
	}
	lp.travel = 0
	lp.suspects.fill(len(lp.terms))
	lp.meetActiveEnds()
}

func (lp *LP) computeMultipliers() {
	for j, cost := range lp.cost {
		lp.tableau.set(lp.factors.rank[j], cost)
	}
	lp.factors.express(&lp.tableau)
	for p := range lp.basis {
		lp.basis[p].multiplier = lp.tableau.values[p]
	}
	lp.tableau.clear()
}

// meetActiveEnds puts each active constraint on the side that its multiplier asks
// for, and moves the solution to meet them all.
func (lp *LP) meetActiveEnds() {
	for p := range lp.basis {
		a := &lp.basis[p]
		if wrong := -a.side * a.multiplier; wrong > 10*dualTolerance {
			a.side = -a.side
		}
		if miss := lp.end(*a) - lp.activity[a.constraint]; miss != 0 {
			lp.direction.set(int32(p), miss)
			lp.travel += math.Abs(miss)
		}
	}
	lp.spread()
	for i := range lp.change.marks.members {
		lp.activity[i] += lp.change.values[i]
		lp.suspects.add(i)
	}
	lp.change.clear()

	lp.objective = 0
	for j, cost := range lp.cost {
		lp.objective += cost * lp.activity[j]
	}
	lp.work += int64(4 * len(lp.basis))
}

// spread turns lp.direction, a change to the active constraints, into lp.change,
// the change that follows to every constraint.
func (lp *LP) spread() {
	lp.factors.move(&lp.direction)
	for k := range lp.direction.marks.members {
		column := lp.columns[lp.factors.column[k]]
		lp.change.addScaled(lp.direction.values[k], column)
		lp.direction.values[k] = 0
		lp.work += int64(len(column))
	}
	clear(lp.direction.marks)
}

// express puts a row's weights on the active constraints into lp.tableau, and
// returns the positions that have any. The caller clears lp.tableau.
func (lp *LP) express(terms []Term) []int32 {
	for _, t := range terms {
		lp.tableau.set(lp.factors.rank[t.Index], t.Value)
	}
	lp.factors.express(&lp.tableau)
	lp.support = lp.support[:0]
	for p := range lp.tableau.marks.members {
		if math.Abs(lp.tableau.values[p]) >= negligible {
			lp.support = append(lp.support, p)
		}
	}
	return lp.support
}

// Edge is one term of a tableau row: the row rises by Rate for each unit by which
// the constraint moves inward from End, where it is held.
type Edge struct {
	Constraint int
	Side       float64 // +1 at the lower end and −1 at the upper
	End, Rate  float64
}

// Tableau appends the edges along which a linear form changes.
func (lp *LP) Tableau(edges []Edge, form []Term) []Edge {
	for _, p := range lp.express(form) {
		a := lp.basis[p]
		edges = append(edges, Edge{int(a.constraint), a.side, lp.end(a), a.side * lp.tableau.values[p]})
	}
	lp.tableau.clear()
	return edges
}

// Snapshot is memory for the state of a program.
type Snapshot struct {
	state
	pivots int
}

// Save records the state, so that Restore can take back bounds and pivots. In
// between, rows must stay as they are and the only solves must be probes.
func (lp *LP) Save(to *Snapshot) {
	if lp.factors.isWorn() {
		lp.refresh()
	}
	to.copy(&lp.state)
	to.pivots = len(lp.factors.etaPivot)
}

// Restore returns to a saved state.
func (lp *LP) Restore(from *Snapshot) {
	lp.copy(&from.state)
	lp.factors.undo(from.pivots)
	lp.work += int64(len(lp.terms))
}

func (s *state) copy(from *state) {
	s.lo = append(s.lo[:0], from.lo...)
	s.hi = append(s.hi[:0], from.hi...)
	s.activity = append(s.activity[:0], from.activity...)
	s.weight = append(s.weight[:0], from.weight...)
	s.position = append(s.position[:0], from.position...)
	s.suspects = append(s.suspects[:0], from.suspects...)
	s.basis = append(s.basis[:0], from.basis...)
	s.objective, s.travel = from.objective, from.travel
}
