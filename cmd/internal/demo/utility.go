// Package demo holds the example: the planning cases of a made-up utility.
package demo

import "github.com/capplan/capplan/solver/plan"

// Case returns the one-year case of Kestrel Bay Power, which does not exist.
// Fuel is in MMBtu and money in US dollars.
//
// The figures are chosen to pose a real question. The fleet is enough for usual
// growth, but its gas contract and its reservoir leave it short in a hot summer
// or if data centres connect, and new plant comes in whole units.
func Case() *plan.Case {
	return &plan.Case{
		Name:        "kestrel-bay",
		Description: "Kestrel Bay Power is a made-up utility. Every figure is invented.",
		Currency:    "USD",
		CO2Price:    25,
		FleetCO2Cap: plan.Some(4_600_000),
		Plants:      fleet(),
		Fuels:       []plan.Fuel{{Name: "Gas", AnnualLimit: plan.Some(38_000_000)}},
		Bands: []plan.Band{
			{Name: "Base", Hours: 8760, MaxBuildProbability: plan.Some(0.25)},
			{Name: "Shoulder", Hours: 6200},
			{Name: "Daytime", Hours: 3400},
			{Name: "Evening", Hours: 1100},
			{Name: "Peak", Hours: 180},
		},
		Candidates: []plan.Candidate{
			{Name: "Combined cycle", FixedCost: 31_000_000, CostPerMWh: 33, UnitMW: plan.Some(220), CO2PerMWh: 0.34},
			{Name: "Gas turbine", FixedCost: 8_600_000, CostPerMWh: 54, UnitMW: plan.Some(95), CO2PerMWh: 0.52},
			{Name: "Gas engines", FixedCost: 4_700_000, CostPerMWh: 47, UnitMW: plan.Some(36), CO2PerMWh: 0.45},
		},
		Scenarios: []plan.Scenario{
			{Name: "Slow growth", Probability: 0.20, DemandMW: []float64{1080, 330, 340, 300, 230}},
			{Name: "Central", Probability: 0.40, DemandMW: []float64{1140, 350, 365, 325, 260}},
			{Name: "Hot summer", Probability: 0.20, DemandMW: []float64{1140, 360, 395, 400, 385}},
			{Name: "Data centres", Probability: 0.15, DemandMW: []float64{1350, 375, 380, 330, 260}},
			{Name: "Data centres + heat", Probability: 0.05, DemandMW: []float64{1360, 385, 410, 410, 390}},
		},
	}
}

// fuel is a price for one MMBtu and the tonnes of CO2 from burning it.
type fuel struct {
	name       string
	price, co2 float64
}

func fleet() []plan.Plant {
	var (
		uranium = fuel{"Nuclear", 0.75, 0}
		coal    = fuel{"Coal", 2.3, 0.095}
		gas     = fuel{"Gas", 4.2, 0.053}
		oil     = fuel{"Oil", 17, 0.074}
	)
	thermal := func(name string, f fuel, mw, availability, heatRate, vom float64) plan.Plant {
		return plan.Plant{
			Name: name, Fuel: f.name, CapacityMW: plan.Some(mw), Availability: plan.Some(availability),
			HeatRate: plan.Some(heatRate), FuelPrice: plan.Some(f.price), VOMPerMWh: vom, CO2PerFuel: f.co2,
		}
	}
	return []plan.Plant{
		thermal("Heron Point", uranium, 620, 0.92, 10.4, 2.5),
		{
			Name: "Tarn Falls", Fuel: "Hydro", CapacityMW: plan.Some(340), Availability: plan.Some(0.95),
			VOMPerMWh: 1.5, AnnualEnergyLimit: plan.Some(1_150_000),
		},
		thermal("Blackscar 1", coal, 280, 0.86, 10.6, 4.8),
		thermal("Blackscar 2", coal, 280, 0.88, 10.1, 4.6),
		thermal("Saltmarsh 1", gas, 400, 0.91, 7.2, 2.8),
		thermal("Saltmarsh 2", gas, 420, 0.93, 6.7, 2.6),
		thermal("Ferry Road", gas, 280, 0.94, 10.8, 5.5),
		thermal("Quay", oil, 110, 0.90, 12.5, 7),
	}
}
