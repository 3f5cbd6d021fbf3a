package simplex

import "math"

// Checkpoint is a basis from which a program can resume, whatever has happened to its
// later rows in between. It is much smaller than a Snapshot, but takes a factorisation
// to return to.
//
// It has an element for each lasting constraint: its steepest-edge weight if it is not
// active, and otherwise atLower or atUpper.
type Checkpoint []float32

const atLower, atUpper = -1, -2

// Checkpoint records the basis as far as the first constraints go, as many as lasting.
// Those must stay in the program. The caller keeps the later rows that are active.
func (lp *LP) Checkpoint(lasting int) Checkpoint {
	c := make(Checkpoint, lasting)
	for i, p := range lp.position[:lasting] {
		switch {
		case p == inactive:
			c[i] = float32(min(lp.weight[i], 1e30))
		case lp.basis[p].side > 0:
			c[i] = atLower
		default:
			c[i] = atUpper
		}
	}
	lp.work += int64(2 * lasting)
	return c
}

// Resume returns to a checkpoint's basis, with the bounds as they are now. The later
// rows are replaced with those that activeRows yields, each with its lower end.
func (lp *LP) Resume(c Checkpoint, activeRows func(yield func(terms []Term, lo float64) bool)) {
	for _, a := range lp.basis {
		lp.position[a.constraint] = inactive
	}
	lp.basis = lp.basis[:0]
	lp.truncate(len(c))
	for i, mark := range c {
		switch mark {
		case atLower:
			lp.basis = append(lp.basis, active{constraint: int32(i), side: 1})
		case atUpper:
			lp.basis = append(lp.basis, active{constraint: int32(i), side: -1})
		default:
			lp.weight[i] = float64(mark)
		}
	}
	for terms, lo := range activeRows {
		lp.basis = append(lp.basis, active{constraint: int32(len(lp.terms)), side: 1})
		lp.addConstraint(terms, lo, math.Inf(1), 0, 1)
	}
	lp.refresh()
}

// truncate forgets the constraints from n on.
func (lp *LP) truncate(n int) {
	lp.truncateColumns(n)
	lp.terms, lp.position = lp.terms[:n], lp.position[:n]
	lp.lo, lp.hi = lp.lo[:n], lp.hi[:n]
	lp.activity, lp.weight = lp.activity[:n], lp.weight[:n]
	lp.suspects.fill(n)
}

func (lp *LP) truncateColumns(n int) {
	for j, column := range lp.columns {
		for int(column[len(column)-1].Index) >= n {
			column = column[:len(column)-1]
		}
		lp.columns[j] = column
	}
}
