package plantest

import "github.com/capplan/capplan/solver/plan"

// Harbour returns a case that can be solved by hand, for examples. Each MW that is
// committed of its one plant costs 2,000, and each MW of new plant 6,000, after a
// fixed 500. Demand is 10 or 20 MW, so it pays to commit all 15 MW, at an expected
// cost of 30,000 + (500 + 30,000) / 2 = 45,250.
func Harbour() *plan.Case {
	return &plan.Case{
		Name:       "harbour",
		Plants:     []plan.Plant{{Name: "Quay", Fuel: "Gas", CapacityMW: plan.Some(15), HeatRate: plan.Some(10), FuelPrice: plan.Some(2)}},
		Bands:      []plan.Band{{Name: "Peak", Hours: 100, Levels: []plan.Level{{DemandMW: 10, Probability: 0.5}, {DemandMW: 20, Probability: 0.5}}}},
		Candidates: []plan.Candidate{{Name: "Turbine", FixedCost: 500, CostPerMWh: 60}},
	}
}
