package solver

import (
	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
)

// Price works out what follows from committing the fleet of a valid case as
// given: the cheapest builds at each level of demand, and the expected cost.
//
// The result has no status and no bounds. It is a plan only if no limit is broken.
// A commitment that the case has no place for is an error.
func Price(c *plan.Case, dispatch []plan.Dispatch) (result *plan.Result, broken []plan.LimitUse, err error) {
	f := formulate(c)
	supply := make([]float64, len(c.Bands))
	menus := make([]piecewise.Menu, len(c.Bands))
	for j, band := range audit(c, dispatch, nil).bands {
		supply[j] = band.CoveredMW
		if menus[j], err = f.problem.Tenders[j].Menu(supply[j]); err != nil {
			return nil, nil, f.explain(&fixedcharge.TooLargeError{Tender: j})
		}
	}
	builds := f.builds(supply, func(j int, demand float64, buffer []fixedcharge.Use) []fixedcharge.Use {
		return menus[j].Mix(demand-supply[j], buffer)
	})
	a := audit(c, dispatch, builds)
	if len(a.faults) > len(a.broken) {
		return nil, nil, a.err()
	}
	return &plan.Result{
		ExpectedCost: plan.Some(a.costs.Total()), Costs: a.costs, BuildProbability: a.buildProbability,
		Dispatch: dispatch, Bands: a.bands, Builds: builds, Limits: a.limits,
	}, a.broken, nil
}
