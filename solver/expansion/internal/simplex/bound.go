package simplex

import "math"

// rounding bounds the relative error of the sums that prove a bound.
const rounding = 1e-14

// Bound returns a value that no solution can be below. It prices the rows at their
// multipliers and lets each column take its cheaper end, so it holds however
// inexact those multipliers are (Neumaier and Shcherbina's safe bound).
//
// The reduced costs that go with it are valid until the next call: a solution
// costs at least the bound plus each of them times the distance of its column from
// the cheaper end.
func (lp *LP) Bound() (bound float64, reducedCosts []float64) {
	copy(lp.reduced, lp.cost)
	var sum proof
	for _, a := range lp.basis {
		lp.priceRow(&sum, a.constraint, a.multiplier)
	}
	return lp.priceColumns(sum), lp.reduced
}

// provesInfeasible reports whether a violated constraint and the active ones that
// hold it back add up to a contradiction.
func (lp *LP) provesInfeasible(violated int32, side float64) bool {
	clear(lp.reduced)
	var sum proof
	lp.priceRow(&sum, violated, side)
	for _, p := range lp.express(lp.terms[violated]) {
		lp.priceRow(&sum, lp.basis[p].constraint, -side*lp.tableau.values[p])
	}
	lp.tableau.clear()
	return lp.priceColumns(sum) > 0
}

// proof is a sum, and the size of its terms.
type proof struct{ sum, size float64 }

func (p *proof) add(term float64) {
	p.sum += term
	p.size += math.Abs(term)
}

// priceRow moves a multiple of a row from lp.reduced into the sum. It leaves out
// columns' bounds, and a row that has no end on the multiplier's side.
func (lp *LP) priceRow(sum *proof, i int32, multiplier float64) {
	end := lp.lo[i]
	if multiplier < 0 {
		end = lp.hi[i]
	}
	if int(i) < len(lp.cost) || multiplier == 0 || math.IsInf(end, 0) {
		return
	}
	sum.add(multiplier * end)
	for _, t := range lp.terms[i] {
		lp.reduced[t.Index] -= multiplier * t.Value
	}
	lp.work += int64(len(lp.terms[i]))
}

func (lp *LP) priceColumns(sum proof) float64 {
	for j, cost := range lp.reduced {
		if cost > 0 {
			sum.add(cost * lp.lo[j])
		} else {
			sum.add(cost * lp.hi[j])
		}
	}
	lp.work += int64(3 * len(lp.reduced))
	return sum.sum - rounding*sum.size
}
