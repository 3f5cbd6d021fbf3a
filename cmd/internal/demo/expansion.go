package demo

import (
	"maps"
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// The futures of the expansion case.
const (
	steady      = "Steady growth"
	dataCentres = "Data centres"
	slowdown    = "Slowdown"
)

// Expansion returns Kestrel Bay Power's plan for ten years, with the fleet of Case.
//
// The figures are chosen to pose a real question. A coal unit closes in 2031, and
// data centres may connect about then. A combined cycle takes four years to build,
// so it must be ordered before anyone knows, while turbines and batteries can wait.
func Expansion() *expansion.Case {
	return &expansion.Case{
		Name:        "kestrel-bay-expansion",
		Description: "Kestrel Bay Power is a made-up utility. Every figure is invented.",
		Currency:    "USD",
		FirstYear:   2027, LastYear: 2036,
		DiscountRate: 0.06, UnservedCost: 5000, ReserveMargin: plan.Some(0.20),
		Plants:     expansionFleet(),
		Candidates: newPlant(),
		Futures: []expansion.Future{
			{Name: steady, Probability: 0.5},
			{Name: dataCentres, Probability: 0.3, KnownIn: 2029},
			{Name: slowdown, Probability: 0.2, KnownIn: 2031},
		},
		Outlook: []expansion.Trend{
			trend("", expansion.QuantityPeakMW, "", years{2027: 2050, 2036: 2250}),
			trend(dataCentres, expansion.QuantityPeakMW, "", years{2027: 2050, 2030: 2117, 2033: 2480, 2036: 2600}),
			trend(slowdown, expansion.QuantityPeakMW, "", years{2027: 2050, 2030: 2117, 2036: 2050}),
			trend("", expansion.QuantityFuelPrice, "Gas", years{2027: 4.2, 2036: 5}),
			trend("", expansion.QuantityCO2Price, "", years{2027: 25, 2036: 60}),
			trend("", expansion.QuantityCO2Cap, "", years{2027: 3_000_000, 2036: 2_000_000}),
			trend("", expansion.QuantityCapitalCost, "Solar", years{2027: 1_200_000, 2036: 900_000}),
			trend("", expansion.QuantityCapitalCost, "Battery", years{2027: 1_400_000, 2036: 950_000}),
		},
		Hours: sampleDays(),
	}
}

// years holds a quantity's figure in some years.
type years map[int]float64

func trend(future string, quantity expansion.Quantity, of string, figures years) expansion.Trend {
	t := expansion.Trend{Future: future, Quantity: quantity, Of: of}
	for _, year := range slices.Sorted(maps.Keys(figures)) {
		t.Figures = append(t.Figures, expansion.Figure{Year: year, Value: figures[year]})
	}
	return t
}

func expansionFleet() (plants []expansion.Plant) {
	fixedCosts := map[string]float64{"Nuclear": 130_000, "Hydro": 40_000, "Coal": 62_000, "Gas": 16_000, "Oil": 12_000}
	lastYears, retireFrom := map[string]int{"Blackscar 1": 2030}, map[string]int{"Blackscar 2": 2033}
	for _, p := range fleet() {
		plants = append(plants, expansion.Plant{
			Name: p.Name, CapacityMW: p.CapacityMW.Value, AnnualEnergyLimit: p.AnnualEnergyLimit,
			LastYear: lastYears[p.Name], RetireFrom: retireFrom[p.Name],
			Technology: expansion.Technology{
				Fuel: p.Fuel, Availability: p.Availability, HeatRate: p.HeatRate, FuelPrice: p.FuelPrice,
				VOMPerMWh: p.VOMPerMWh, CO2PerFuel: p.CO2PerFuel, FOMPerMW: fixedCosts[p.Fuel],
			},
		})
	}
	return append(plants, expansion.Plant{Name: "Gannet Ridge", CapacityMW: 150, Technology: wind})
}

var wind = expansion.Technology{Fuel: "Wind", Profile: "wind", FirmShare: plan.Some(0.12), FOMPerMW: 40_000}

func newPlant() []expansion.Candidate {
	gasFired := func(heatRate, vom, fom float64) expansion.Technology {
		return expansion.Technology{
			Fuel: "Gas", Availability: plan.Some(0.94), HeatRate: plan.Some(heatRate), FuelPrice: plan.Some(4.2),
			VOMPerMWh: vom, CO2PerFuel: 0.053, FOMPerMW: fom,
		}
	}
	return []expansion.Candidate{
		{Name: "Combined cycle", CapitalCostPerMW: 1_250_000, LifeYears: 30, UnitMW: plan.Some(220), LeadYears: 4, Technology: gasFired(6.3, 2.5, 15_000)},
		{Name: "Gas turbine", CapitalCostPerMW: 1_000_000, LifeYears: 30, UnitMW: plan.Some(95), LeadYears: 2, Technology: gasFired(9.8, 5, 9_000)},
		{Name: "Wind", CapitalCostPerMW: 1_700_000, LifeYears: 25, LeadYears: 2, MaxMWAYear: plan.Some(100), Technology: wind},
		{
			Name: "Solar", CapitalCostPerMW: 1_200_000, LifeYears: 30, LeadYears: 1, MaxMWAYear: plan.Some(100), MaxMW: plan.Some(700),
			Technology: expansion.Technology{Fuel: "Solar", Profile: "solar", FirmShare: plan.Some(0.1), FOMPerMW: 20_000},
		},
		{
			Name: "Battery", CapitalCostPerMW: 1_400_000, LifeYears: 20, LeadYears: 1, MaxMW: plan.Some(300),
			Technology: expansion.Technology{StorageHours: plan.Some(4), FirmShare: plan.Some(0.9), FOMPerMW: 20_000},
		},
	}
}
