package expansion

import "github.com/capplan/capplan/solver/plan"

// Totals returns the figures that results of both models have: the status, the cost,
// its bounds and the totals of the search. Listings of runs show no more than these.
func (r *Result) Totals() plan.Result {
	return plan.Result{
		Method: plan.BranchAndCut, Status: r.Status, Search: r.Search,
		ExpectedCost: r.ExpectedCost, LowerBound: r.LowerBound, RootBound: r.RootBound, Gap: r.Gap,
	}
}
