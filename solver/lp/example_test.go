package lp_test

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/lp"
	"github.com/capplan/capplan/solver/piecewise"
)

// Minimise 2x + 3y, where x + y ≥ 10 and x ≤ 6.
func Example() {
	matrix := lp.NewMatrix([]float64{2, 3}, [][]lp.Term{
		{{Column: 0, Value: 1}, {Column: 1, Value: 1}},
		{{Column: 0, Value: 1}},
	})
	demand, capacity := piecewise.Interval(10, math.Inf(1)), piecewise.Interval(math.Inf(-1), 6)
	simplex := lp.New(matrix, []*piecewise.Convex{&demand, &capacity})
	if simplex.Solve(math.Inf(1)) == lp.Optimal {
		fmt.Println("cost", simplex.Bound(), "and one more of x would save", simplex.Price(1))
	}
	// Output: cost 24 and one more of x would save 1
}
