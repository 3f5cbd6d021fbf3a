package search

import (
	"math"
	"slices"
)

// converge adds planes until the relaxation is within a relative tolerance of its optimum.
func (r *relaxation) converge(tol, alpha float64) (rounds int) {
	var core []float64
	best := math.Inf(1)
	for ; rounds < 200; rounds++ {
		r.solve(math.Inf(1))
		x := slices.Clone(r.lp.X())
		if core != nil && rounds%5 != 4 {
			for j := range x {
				x[j] = alpha*x[j] + (1-alpha)*core[j]
			}
		}
		if best-r.objective() < tol*r.objective() {
			break
		}
		gap := min(1, (best-r.objective())/best)
		if core == nil {
			gap = 1
		}
		if c := r.price(x, max(gap*0.1, tol*0.3)); c < best {
			best, core = c, x
		}
	}
	return rounds
}
