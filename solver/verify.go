package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/plan"
)

// maxFaults is the most faults that one error lists.
const maxFaults = 25

// Verify checks a result against its case by arithmetic, without solving: that
// the plan keeps every limit and meets every demand, and that each figure is the
// one its decisions give. The error lists the faults, one to a line.
//
// It checks that the bounds fit the cost, but cannot repeat their proof. A
// result without a plan passes if it claims no figures.
func Verify(c *plan.Case, r *plan.Result) error {
	if err := c.Validate(); err != nil {
		return err
	}
	if !r.Status.HasPlan() {
		if r.ExpectedCost.Set || len(r.Dispatch)+len(r.Builds)+len(r.Bands) > 0 {
			return fmt.Errorf("the status is %q, yet there is a plan", r.Status)
		}
		return nil
	}
	a := audit(c, r.Dispatch, r.Builds)
	a.compareCosts(r)
	a.compareBands(r.Bands)
	a.compareLimits(r.Limits)
	a.checkBounds(r)
	return a.err()
}

// err returns the account's faults as one error, or nil.
func (a *account) err() error {
	if more := len(a.faults) - maxFaults; more > 0 {
		return errors.Join(append(a.faults[:maxFaults:maxFaults], fmt.Errorf("and %d more", more))...)
	}
	return errors.Join(a.faults...)
}

func (a *account) compare(what string, stated, actual float64) {
	if !agree(stated, actual) {
		a.faultf("%s is said to be %v, but the plan gives %v", what, stated, actual)
	}
}

func (a *account) compareCosts(r *plan.Result) {
	a.compare("the expected cost", r.ExpectedCost.Or(math.NaN()), a.costs.Total())
	a.compare("the fleet's fuel cost", r.Costs.FleetFuel, a.costs.FleetFuel)
	a.compare("the fleet's running cost", r.Costs.FleetVOM, a.costs.FleetVOM)
	a.compare("the fleet's CO2 cost", r.Costs.FleetCO2, a.costs.FleetCO2)
	a.compare("the fixed cost of new plant", r.Costs.NewFixed, a.costs.NewFixed)
	a.compare("the capacity cost of new plant", r.Costs.NewCapacity, a.costs.NewCapacity)
	a.compare("the energy cost of new plant", r.Costs.NewEnergy, a.costs.NewEnergy)
	a.compare("the CO2 cost of new plant", r.Costs.NewCO2, a.costs.NewCO2)
	a.compare("the chance of building", r.BuildProbability, a.buildProbability)
}

func (a *account) compareBands(stated []plan.BandResult) {
	if len(stated) != len(a.bands) {
		a.faultf("the plan has %d bands, but the case has %d", len(stated), len(a.bands))
		return
	}
	for j, actual := range a.bands {
		if stated[j].Band != actual.Band {
			a.faultf("band %q stands where the case has %q", stated[j].Band, actual.Band)
		}
		of := fmt.Sprintf(" of band %q", actual.Band)
		a.compare("the cover"+of, stated[j].CoveredMW, actual.CoveredMW)
		a.compare("the chance of building"+of, stated[j].BuildProbability, actual.BuildProbability)
		a.compare("the expected new MW"+of, stated[j].ExpectedNewMW, actual.ExpectedNewMW)
		a.compare("the expected new cost"+of, stated[j].ExpectedNewCost, actual.ExpectedNewCost)
	}
}

func (a *account) compareLimits(stated []plan.LimitUse) {
	if len(stated) != len(a.limits) {
		a.faultf("the plan lists %d limits, but the case has %d", len(stated), len(a.limits))
		return
	}
	for i, actual := range a.limits {
		l := stated[i]
		if l.Limit != actual.Limit || l.Binding != actual.Binding || l.Value < 0 || l.Value > 0 && !l.Binding {
			a.faultf("the row for %s does not fit the case and the plan", actual.Limit)
		}
		a.compare(fmt.Sprintf("the use of %s", actual.Limit), l.Used, actual.Used)
	}
}

func (a *account) checkBounds(r *plan.Result) {
	switch {
	case !r.LowerBound.Set || !r.Gap.Set:
		a.faultf("the plan has no lower bound or gap")
	case r.LowerBound.Value > r.ExpectedCost.Value || r.RootBound.Value > r.LowerBound.Value:
		a.faultf("the root bound %v, lower bound %v and cost %v are not in rising order", r.RootBound.Value, r.LowerBound.Value, r.ExpectedCost.Value)
	default:
		a.compare("the gap", r.Gap.Value, plan.Gap(r.LowerBound, r.ExpectedCost).Value)
	}
}
