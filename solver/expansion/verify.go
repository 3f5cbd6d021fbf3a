package expansion

import (
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/capplan/capplan/solver/plan"
)

// tolerance is the relative difference within which two figures are the same.
const tolerance = 1e-6

// agree reports whether two figures are the same, when both may be tiny against a scale.
func agree(a, b, scale float64) bool {
	return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b), scale)
}

// exceeds reports whether a is above b by more than rounding.
func exceeds(a, b, scale float64) bool { return a > b && !agree(a, b, scale) }

// Verify checks a result against its case, without searching: that no future decides
// on what it cannot yet know, that the plan keeps every limit, and that each figure is
// the one that pricing the plan again gives. The error lists the faults, one to a line.
//
// It checks that the bounds fit the cost, but cannot repeat their proof. A result
// without a plan passes if it claims no figures.
func Verify(c *Case, r *Result) error {
	f, err := newFleet(c)
	if err != nil {
		return err
	}
	if !r.Status.HasPlan() {
		if r.ExpectedCost.Set || len(r.Orders)+len(r.Retirements)+len(r.Years) > 0 {
			return fmt.Errorf("the status is %q, yet there is a plan", r.Status)
		}
		return nil
	}
	priced, err := newSchedule(f, r.Plan).price(runtime.GOMAXPROCS(0), true)
	if err != nil {
		return err
	}
	if len(r.Futures) != len(priced.Futures) || len(r.Years) != len(priced.Years) {
		return fmt.Errorf("there are figures for %d futures and %d years in all, but the case has %d and %d",
			len(r.Futures), len(r.Years), len(priced.Futures), len(priced.Years))
	}
	var found faults
	found.compareTotals(r, priced)
	for i := range r.Years {
		found.compareYear(&r.Years[i], &priced.Years[i])
	}
	return found.err()
}

func (f *faults) compare(what string, stated, actual, scale float64) {
	if !agree(stated, actual, scale) {
		f.add("%s is said to be %v, but the plan gives %v", what, stated, actual)
	}
}

func (f *faults) compareTotals(stated, actual *Result) {
	cost := actual.ExpectedCost.Value
	f.compare("the present value", stated.ExpectedCost.Or(math.NaN()), cost, 0)
	for i, future := range actual.Futures {
		if stated.Futures[i].Future != future.Future {
			f.add("future %d is said to be %q, but it is %q", i+1, stated.Futures[i].Future, future.Future)
		}
		f.compare(fmt.Sprintf("the probability of %q", future.Future), stated.Futures[i].Probability, future.Probability, 0)
		f.compare(fmt.Sprintf("the present value of %q", future.Future), stated.Futures[i].Cost, future.Cost, 0)
	}
	for _, bound := range []plan.Optional{stated.LowerBound, stated.RootBound} {
		if exceeds(bound.Or(0), cost, 0) {
			f.add("a lower bound of %v is above the cost of %v", bound.Value, cost)
		}
	}
	if gap := plan.Gap(stated.LowerBound, stated.ExpectedCost); gap.Set != stated.Gap.Set || !agree(gap.Value, stated.Gap.Value, 1e-3) {
		f.add("the gap is said to be %v, but the cost and the bound give %v", stated.Gap.Value, gap.Value)
	}
	if stated.Status == plan.Optimal && !stated.LowerBound.Set {
		f.add("the plan is said to be optimal, but there is no bound")
	}
}

// compareYear is less strict about the parts of a dispatch than about its cost,
// because dispatches that differ slightly can cost the same to many more digits.
func (f *faults) compareYear(stated, actual *Year) {
	const parts = 100
	if stated.Future != actual.Future || stated.Year != actual.Year || len(stated.Mix) != len(actual.Mix) {
		f.add("the figures for %d of %q are missing or incomplete", actual.Year, actual.Future)
		return
	}
	compare := func(what string, stated, actualFigure, scale float64) {
		if !agree(stated, actualFigure, scale) {
			f.compare(fmt.Sprintf("in %d of %q, %s", actual.Year, actual.Future, what), stated, actualFigure, scale)
		}
	}
	compare("the peak", stated.PeakMW, actual.PeakMW, 0)
	compare("the demand", stated.EnergyMWh, actual.EnergyMWh, 0)
	compare("the required capacity", stated.RequiredMW.Or(-1), actual.RequiredMW.Or(-1), 0)
	compare("the fleet's firm capacity", stated.FleetFirmMW, actual.FleetFirmMW, 0)
	compare("the firm capacity", stated.FirmMW, actual.FirmMW, 0)
	compare("the cost", stated.Cost, actual.Cost, 0)
	compare("the sum of the costs", stated.Costs.Total(), actual.Cost, 0)
	compare("the cost of capital", stated.Costs.Capital, actual.Costs.Capital, 0)
	compare("the fixed cost", stated.Costs.Fixed, actual.Costs.Fixed, 0)
	compare("the cost of fuel", stated.Costs.Fuel, actual.Costs.Fuel, parts*actual.Cost)
	compare("the cost of CO2", stated.Costs.CO2, actual.Costs.CO2, parts*actual.Cost)
	compare("the cost of unserved load", stated.Costs.Unserved, actual.Costs.Unserved, parts*actual.Cost)
	compare("the capital ordered", stated.CapitalOrdered, actual.CapitalOrdered, 0)
	compare("the CO2", stated.CO2, actual.CO2, parts*actual.CO2)
	compare("the CO2 cap", stated.CO2Cap.Or(-1), actual.CO2Cap.Or(-1), 0)
	compare("the unserved energy", stated.UnservedMWh, actual.UnservedMWh, actual.EnergyMWh/parts)
	compare("the curtailment", stated.CurtailedMWh, actual.CurtailedMWh, parts*actual.EnergyMWh)
	compare("the loss of load", stated.LOLEHours, actual.LOLEHours, 1)
	compare("the expected unserved energy", stated.EUEMWh, actual.EUEMWh, 1)
	compare("the further firm capacity", stated.FurtherFirmMW, actual.FurtherFirmMW, actual.PeakMW)
	for i, supply := range actual.Mix {
		compare("the capacity of "+supply.Resource, stated.Mix[i].MW, supply.MW, 0)
		compare("the output of "+supply.Resource, stated.Mix[i].MWh, supply.MWh, parts*actual.EnergyMWh)
	}
}

// check notes a fault for each rule of the model that the schedule breaks.
func (s *schedule) check() {
	for future := range s.AllFutures() {
		for y := range s.Years() {
			s.checkForesight(future, y)
			s.checkBuilding(future, y)
			if missing := s.missingMW(future, y); missing > 0 {
				s.faults.add("%s, firm capacity is %.6g MW short of the reserve", s.place(future, y), missing)
			}
		}
	}
}

func (s *schedule) place(future, y int) string {
	return fmt.Sprintf("in %d of %q", s.FirstYear+y, s.AllFutures()[future].Name)
}

// scaleMW returns the size against which a difference in MW is rounding.
func (s *schedule) scaleMW() (mw float64) {
	for _, n := range s.Conditions[0] {
		mw = max(mw, n.PeakMW)
	}
	return mw / 10
}

// checkForesight checks that a future decides as its decider does.
func (s *schedule) checkForesight(future, y int) {
	year := s.FirstYear + y
	decider := s.Decider(future, year)
	sameOrders := slices.EqualFunc(s.ordered[future][y], s.ordered[decider][y], func(a, b float64) bool { return agree(a, b, 0) })
	sameClosures := slices.EqualFunc(s.closedIn[future], s.closedIn[decider], func(a, b int) bool { return (a == year) == (b == year) })
	if !sameOrders || !sameClosures {
		s.faults.add("%s, the decisions differ from those of %q, which it cannot yet be told from", s.place(future, y), s.AllFutures()[decider].Name)
	}
}

// checkBuilding checks the limits on what is ordered and on what is in service.
func (s *schedule) checkBuilding(future, y int) {
	scale := s.scaleMW()
	for k, candidate := range s.Candidates {
		ordered, inService := s.ordered[future][y][k], 0.0
		switch lo, hi := s.orderRange(k, s.FirstYear+y); {
		case exceeds(lo, ordered, scale):
			s.faults.add("%s, %.6g MW of %q are ordered, but Orders calls for %.6g", s.place(future, y), ordered, candidate.Name, lo)
		case exceeds(ordered, hi, scale):
			s.faults.add("%s, %.6g MW of %q are ordered, but at most %.6g may be", s.place(future, y), ordered, candidate.Name, hi)
		}
		for _, mw := range s.vintages(future, y, k) {
			inService += mw
		}
		if exceeds(inService, candidate.MaxMW.Or(inService), scale) {
			s.faults.add("%s, %.6g MW of %q are in service, but its max_mw is %.6g", s.place(future, y), inService, candidate.Name, candidate.MaxMW.Value)
		}
	}
	if limit, ordered := s.Conditions[future][y].CapitalLimit, s.capitalOrdered(future, y); exceeds(ordered, limit.Or(ordered), 0) {
		s.faults.add("%s, orders cost %.0f, but the capital_limit is %.0f", s.place(future, y), ordered, limit.Value)
	}
}

// missingMW returns by how much a year falls short of its reserve.
func (s *schedule) missingMW(future, y int) float64 {
	firm, required := s.firmMW(s.units(future, y)), s.Conditions[future][y].RequiredMW().Value
	if exceeds(required, firm, s.scaleMW()) {
		return required - firm
	}
	return 0
}
