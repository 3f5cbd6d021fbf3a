package workbench

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/piecewise"
)

// auditRounding is the error allowed in a sum, as a share of the size of its terms.
const auditRounding = 1e-9

// audit works out Tx and the recourse from x alone. It fails if x breaks a row of
// A, or does not cost what the solver says.
func (r *ProblemResult) audit(p *fixedcharge.Problem) error {
	for i, c := range p.Constraints {
		sum, slack := r.product(c.Terms)
		if c.Sense != fixedcharge.AtLeast && sum > c.RHS+slack || c.Sense != fixedcharge.AtMost && sum < c.RHS-slack {
			return fmt.Errorf("row %d of A comes to %v, against %v in b", i+1, sum, c.RHS)
		}
	}
	cost, size := 0.0, 0.0
	for i, x := range r.X {
		cost, size = cost+p.Cost[i]*x, size+math.Abs(p.Cost[i]*x)
	}
	slack := 0.0
	for _, t := range p.Tenders {
		supply, supplySlack := r.product(t.Terms)
		recourse := expectedRecourse(&t, supply)
		r.Chi, r.Recourse = append(r.Chi, supply), append(r.Recourse, recourse)
		cost, size = cost+recourse.ExpectedCost, size+recourse.ExpectedCost
		slack += t.Options[0].Variable * supplySlack
	}
	if !(math.Abs(cost-r.Objective.Value) <= slack+auditRounding*size) {
		return fmt.Errorf("the solution found costs %v, not %v", cost, r.Objective.Value)
	}
	return nil
}

// product multiplies a row by x, and says how far that may miss its mark.
func (r *ProblemResult) product(row []fixedcharge.Term) (sum, slack float64) {
	largest := 1.0
	for _, t := range row {
		term := t.Value * r.X[t.Column]
		sum, slack, largest = sum+term, slack+auditRounding*math.Abs(term), max(largest, math.Abs(t.Value))
	}
	return sum, slack + largest*piecewise.Tolerance
}

func expectedRecourse(t *fixedcharge.Tender, supply float64) (r reports.Recourse) {
	option := t.Options[0] // a file gives no other
	for _, o := range t.Demand {
		if !piecewise.Covers(supply, o.Demand) {
			r.ShortfallProbability += o.Probability
			r.ExpectedShortfall += o.Probability * (o.Demand - supply)
		}
	}
	r.ShortfallProbability = min(r.ShortfallProbability, 1) // a sum can round above it
	r.ExpectedCost = option.Fixed*r.ShortfallProbability + option.Variable*r.ExpectedShortfall
	return r
}
