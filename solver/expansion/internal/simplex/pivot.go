package simplex

import "math"

const (
	dualTolerance = 1e-10
	// minPivot is the smallest entry of a tableau row to pivot on.
	minPivot = 1e-9
	// agreement is the relative difference allowed between a pivot as its row and
	// as its column give it.
	agreement = 1e-7
	// longestTravel is how far the solution may move before the rounding errors of
	// its updates could reach the primal tolerance.
	longestTravel = 3e4
)

// Tolerance returns by how much a constraint with the given activity may be violated.
func Tolerance(activity float64) float64 { return 1e-10 + 2e-12*math.Abs(activity) }

// outcome is how an attempt to pivot ended.
type outcome int

const (
	pivoted    outcome = iota
	unblocked          // no active constraint can give way
	inaccurate         // the factors have lost precision
)

// Solve pivots until the solution is optimal, the objective reaches the cutoff, or
// it has used the pivots allowed.
func (lp *LP) Solve(cutoff float64, pivots int) Status {
	lp.meetActiveEnds()
	for range pivots {
		if lp.factors.isWorn() || lp.travel > longestTravel {
			lp.refresh()
		}
		if lp.objective >= cutoff {
			return CutOff
		}
		entering, side := lp.chooseEntering()
		if entering == inactive {
			return Optimal
		}
		isFresh := len(lp.factors.etaPivot) == 0
		switch result := lp.pivot(entering, side, isFresh); {
		case result == pivoted:
		case result == unblocked && lp.provesInfeasible(entering, side):
			return Infeasible
		case !isFresh:
			lp.refresh()
		default:
			// The violation can be neither removed nor proven, so it is rounding error.
			lp.suspects.remove(entering)
		}
	}
	return Unfinished
}

// Probe is Solve for a look ahead between Save and Restore. Its status is a guess.
func (lp *LP) Probe(cutoff float64, pivots int) Status {
	lp.meetActiveEnds()
	for range pivots {
		if lp.objective >= cutoff {
			return CutOff
		}
		entering, side := lp.chooseEntering()
		if entering == inactive {
			return Optimal
		}
		switch lp.pivot(entering, side, false) {
		case unblocked:
			return Infeasible
		case inaccurate:
			return Unfinished
		case pivoted:
		}
	}
	return Unfinished
}

// chooseEntering returns the constraint that is violated most for its weight, and
// the side on which it is. Where very many are violated it looks only at the first of
// them, so that a pivot in a large program costs no more than one in a small one.
func (lp *LP) chooseEntering() (constraint int32, side float64) {
	const mostCompared = 300
	constraint = inactive
	best, compared := 0.0, 0
	for i := range lp.suspects.members {
		activity := lp.activity[i]
		violation, violated := lp.lo[i]-activity, 1.0
		if violation <= 0 {
			violation, violated = activity-lp.hi[i], -1
		}
		if violation <= Tolerance(activity) || lp.position[i] != inactive && lp.basis[lp.position[i]].side == violated {
			lp.suspects.remove(i)
			continue
		}
		if score := violation * violation / lp.weight[i]; score > best {
			constraint, side, best = i, violated, score
		}
		if compared++; compared == mostCompared {
			break
		}
	}
	lp.work += int64(2*compared + len(lp.suspects))
	return constraint, side
}

// pivot makes a violated constraint active on the given side. With trust, it does
// so even if the pivot looks inaccurate.
func (lp *LP) pivot(entering int32, side float64, trust bool) outcome {
	support := lp.express(lp.terms[entering])
	defer lp.tableau.clear()
	leaving, step := lp.ratioTest(support, side)
	if leaving == inactive {
		return unblocked
	}
	pivot := lp.tableau.values[leaving]
	lp.direction.set(leaving, 1)
	lp.spread()
	if !trust && math.Abs(lp.change.values[entering]-pivot) > agreement*math.Abs(pivot) {
		lp.change.clear()
		return inaccurate
	}

	for _, p := range support {
		lp.basis[p].multiplier -= side * step * lp.tableau.values[p]
	}
	arrival := active{entering, side, side * step}
	miss := lp.end(arrival) - lp.activity[entering]
	lp.objective += miss * arrival.multiplier
	left := lp.basis[leaving].constraint
	lp.advance(support, left, pivot, miss/pivot)

	lp.factors.replace(leaving, &lp.tableau, support)
	lp.position[left] = inactive
	lp.position[entering] = leaving
	lp.basis[leaving] = arrival
	lp.pivots++
	return pivoted
}

// blocker is an active constraint whose multiplier falls towards zero.
type blocker struct {
	position   int32
	room, rate float64
}

// ratioTest returns the active constraint whose multiplier reaches zero first as
// that of the entering one grows, and how far it has grown by then. Among near ties
// it takes the largest pivot (Harris's rule).
func (lp *LP) ratioTest(support []int32, side float64) (position int32, step float64) {
	lp.blockers = lp.blockers[:0]
	longest := math.Inf(1)
	for _, p := range support {
		a := &lp.basis[p]
		rate := side * a.side * lp.tableau.values[p]
		if rate < minPivot || lp.lo[a.constraint] == lp.hi[a.constraint] {
			continue
		}
		room := max(0, a.side*a.multiplier)
		if room <= longest*rate {
			longest = min(longest, (room+dualTolerance)/rate)
			lp.blockers = append(lp.blockers, blocker{p, room, rate})
		}
	}
	lp.work += int64(4 * len(support))
	chosen := blocker{position: inactive}
	for _, b := range lp.blockers {
		if b.room <= longest*b.rate && b.rate > chosen.rate {
			chosen = b
		}
	}
	if chosen.position == inactive {
		return inactive, 0
	}
	// A step of zero could cycle, so take a tiny random one. That shifts the costs
	// within the tolerance, until the next refresh.
	lp.random = lp.random*6364136223846793005 + 1442695040888963407
	least := dualTolerance * float64(1+lp.random>>54) / (1 << 13)
	return chosen.position, min(longest, max(chosen.room, least)/chosen.rate)
}

// advance moves the solution by a multiple of lp.change, and applies Forrest and
// Goldfarb's recurrence to the weights of the constraints that move.
func (lp *LP) advance(support []int32, left int32, pivot, length float64) {
	weight := 1.0
	for _, p := range support {
		x := lp.tableau.values[p]
		weight += x * x
		lp.overlap.set(p, x)
	}
	lp.factors.move(&lp.overlap)
	for k := range lp.overlap.marks.members {
		lp.overlapByColumn[lp.factors.column[k]] = lp.overlap.values[k]
	}

	lp.travel += math.Abs(length)
	work := 0
	for i := range lp.change.marks.members {
		change := lp.change.values[i]
		lp.change.values[i] = 0
		lp.activity[i] += length * change
		if ratio := change / pivot; lp.position[i] == inactive && math.Abs(ratio) > 1e-9 {
			overlap := Dot(lp.terms[i], lp.overlapByColumn)
			lp.weight[i] = max(lp.weight[i]+ratio*(ratio*weight-2*overlap), 1+ratio*ratio)
			work += len(lp.terms[i])
		}
		work += 6
	}
	for w, marks := range lp.change.marks {
		lp.suspects[w] |= marks
	}
	clear(lp.change.marks)
	lp.weight[left] = max(1, weight/(pivot*pivot))

	for k := range lp.overlap.marks.members {
		lp.overlapByColumn[lp.factors.column[k]] = 0
		lp.overlap.values[k] = 0
	}
	clear(lp.overlap.marks)
	lp.work += int64(work)
}
