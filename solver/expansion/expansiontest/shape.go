// Package expansiontest makes up valid expansion cases for tests and benchmarks.
// The same arguments always give the same case.
package expansiontest

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/internal/dice"
	"github.com/capplan/capplan/solver/plan"
)

// firstYear is where every made-up horizon starts.
const firstYear = 2027

// usualPlants is the size of a fleet of about 8,000 MW.
const usualPlants = 72

// Shape is the size of a made-up utility's case. Its old plant reaches the end of
// its life as demand grows, its coal units are near twins that may each be closed,
// and the reserve has to be met by large whole units. The futures differ first in
// growth, from the fourth year, and then in the price of gas or a cap on CO2.
type Shape struct {
	Years, Futures int
	Weathers       int // zero: one
	Plants         int // thermal ones; zero: 72. The whole system grows with them
	Reservoirs     int // plants with an annual energy limit; zero: one if Thermal, else none
}

// Thermal returns a case on 24 slices of a load-duration curve, without profiles or storage.
func (s Shape) Thermal(seed uint64) *expansion.Case {
	s.Reservoirs = max(s.Reservoirs, 1)
	u := s.newUtility(seed)
	u.Hours = durationCurve(u.Hours, 24)
	return u.finish("thermal")
}

// Sampled returns the case that Full does, on four sample days.
func (s Shape) Sampled(seed uint64) *expansion.Case {
	u := s.newUtility(seed)
	u.addRenewables()
	u.Hours = SampleDays(u.Hours, 4)
	return u.finish("sampled")
}

// Full returns a case on 8,784 hours, with wind, solar and batteries.
func (s Shape) Full(seed uint64) *expansion.Case {
	u := s.newUtility(seed)
	u.addRenewables()
	return u.finish("full")
}

// utility is a case in the making.
type utility struct {
	expansion.Case
	dice.Dice
	shape Shape
	size  float64 // 1 for a system of the usual size
}

func (s Shape) newUtility(seed uint64) *utility {
	if s.Plants == 0 {
		s.Plants = usualPlants
	}
	s.Weathers = max(s.Weathers, 1)
	u := &utility{Dice: dice.New(seed), shape: s, size: float64(s.Plants) / usualPlants}
	u.Case = expansion.Case{
		Currency: "USD", FirstYear: firstYear, LastYear: firstYear + s.Years - 1,
		DiscountRate: u.Between(0.06, 0.08, 3), UnservedCost: 10_000, ReserveMargin: plan.Some(u.Between(0.09, 0.13, 2)),
		Hours: makeHours(dice.New(^seed), s.Weathers),
	}
	u.addThermalPlants()
	u.addThermalCandidates()
	for i := range s.Reservoirs {
		mw := math.Round(u.size * u.Between(700, 1200, 0) / float64(s.Reservoirs))
		u.Plants = append(u.Plants, expansion.Plant{
			Name: fmt.Sprintf("Reservoir %d", i+1), CapacityMW: mw, Technology: expansion.Technology{Fuel: "Hydro"},
			AnnualEnergyLimit: plan.Some(mw * u.Between(2000, 5000, 0)),
		})
	}
	return u
}

func (u *utility) finish(kind string) *expansion.Case {
	u.Name = fmt.Sprintf("%s-y%d-f%d-h%d", kind, u.shape.Years, u.shape.Futures, len(u.Hours.Load))
	u.addFutures()
	return &u.Case
}

// The fuels, as the plants that burn them start out.
var (
	oil     = expansion.Technology{Fuel: "Oil", FuelPrice: plan.Some(11), CO2PerFuel: 0.074, FOMPerMW: 14_000}
	gas     = expansion.Technology{Fuel: "Gas", FuelPrice: plan.Some(4), CO2PerFuel: 0.053, VOMPerMWh: 3.2, FOMPerMW: 16_000}
	coal    = expansion.Technology{Fuel: "Coal", FuelPrice: plan.Some(2.2), CO2PerFuel: 0.095, VOMPerMWh: 4.3, FOMPerMW: 58_000}
	uranium = expansion.Technology{Fuel: "Nuclear", FuelPrice: plan.Some(0.75), VOMPerMWh: 2.5, FOMPerMW: 140_000}
)

// plantKind is a kind of existing unit. Its last year is counted from the first
// of the horizon, and a kind without one may be closed instead.
type plantKind struct {
	name             string
	count            int // in a fleet of the usual size
	burning          expansion.Technology
	mw, availability float64
	heatRates        [2]float64
	lastYears        [2]int
}

var plantKinds = []plantKind{
	{"Combined cycle", 10, gas, 340, 0.96, [2]float64{6.9, 8.4}, [2]int{13, 28}},
	{"Large coal", 2, coal, 330, 0.93, [2]float64{10.2, 11}, [2]int{}},
	{"Coal", 7, coal, 165, 0.95, [2]float64{9.8, 11.6}, [2]int{}},
	{"Small coal", 7, coal, 82, 0.97, [2]float64{10, 12}, [2]int{}},
	{"Reactor", 1, uranium, 440, 0.9, [2]float64{10, 10.4}, [2]int{30, 40}},
	{"Gas turbine", 26, gas, 58, 0.96, [2]float64{8.8, 13}, [2]int{7, 15}},
	{"Diesel", 19, oil, 17, 0.92, [2]float64{10.5, 13.5}, [2]int{3, 6}},
}

func (u *utility) addThermalPlants() {
	usual := 0
	for _, kind := range plantKinds {
		usual += kind.count
		mw := math.Round(kind.mw * u.Between(0.92, 1.08, 3))
		p := expansion.Plant{CapacityMW: mw, Technology: kind.burning}
		p.Availability = plan.Some(kind.availability)
		for n := 1; len(u.Plants)*usualPlants < usual*u.shape.Plants; n++ {
			p.Name = fmt.Sprintf("%s %d", kind.name, n)
			if n == 1 || u.Chance(0.7) { // The others are twins of the unit before.
				p.HeatRate = plan.Some(u.Between(kind.heatRates[0], kind.heatRates[1], 3))
			}
			if kind.lastYears == [2]int{} {
				p.RetireFrom = min(firstYear+2, u.LastYear)
			} else {
				p.LastYear = firstYear + int(u.Steps(1, kind.lastYears[0], kind.lastYears[1]))
			}
			u.Plants = append(u.Plants, p)
		}
	}
}

// about returns a whole number within a tenth of v.
func (u *utility) about(v float64) float64 { return u.Between(0.9*v, 1.1*v, 0) }

func (u *utility) addThermalCandidates() {
	unit := func(name string, burning expansion.Technology, mw, capital, fom, heatRate float64, life, lead int) expansion.Candidate {
		burning.Availability, burning.HeatRate, burning.FOMPerMW = plan.Some(0.94), plan.Some(heatRate), u.about(fom)
		return expansion.Candidate{
			Name: name, Technology: burning, UnitMW: plan.Some(u.about(mw)), CapitalCostPerMW: u.about(capital), LifeYears: life, LeadYears: lead,
		}
	}
	u.Candidates = []expansion.Candidate{
		unit("New combined cycle", gas, 600, 1.1e6, 16_000, 6.3, 30, 3),
		unit("New gas turbine", gas, 240, 0.85e6, 7_500, 9.8, 30, 2),
		unit("New reactor", uranium, 450, 9.5e6, 125_000, 10.3, 60, 6),
		{
			Name: "Imports", LifeYears: 1, MaxMW: plan.Some(u.about(950 * u.size)),
			Technology: expansion.Technology{FOMPerMW: u.about(140_000), VOMPerMWh: 160},
		},
	}
}

func (u *utility) addRenewables() {
	variable := func(fuel, profile string, firmShare, fom float64) expansion.Technology {
		return expansion.Technology{Fuel: fuel, Profile: profile, FirmShare: plan.Some(firmShare), FOMPerMW: fom}
	}
	u.Plants = append(u.Plants,
		expansion.Plant{Name: "Wind farms", CapacityMW: u.about(2400 * u.size), Technology: variable("Wind", "wind", 0.1, 0)},
		expansion.Plant{Name: "Solar farms", CapacityMW: u.about(2600 * u.size), Technology: variable("Solar", "sun", 0.25, 0)},
		expansion.Plant{Name: "River dams", CapacityMW: u.about(950 * u.size), Technology: variable("Hydro", "river", 0.7, 0)},
		expansion.Plant{Name: "Pilot battery", CapacityMW: u.about(60 * u.size), Technology: expansion.Technology{StorageHours: plan.Some(2)}},
	)
	add := func(name string, t expansion.Technology, capital, laterShare, mwAYear float64, life, lead int) {
		k := expansion.Candidate{
			Name: name, Technology: t, CapitalCostPerMW: u.about(capital), LifeYears: life, LeadYears: lead,
			MaxMWAYear: plan.Some(u.about(mwAYear * u.size)),
		}
		u.Candidates = append(u.Candidates, k)
		u.addLine("", expansion.QuantityCapitalCost, name, 0, k.CapitalCostPerMW, 13, u.about(laterShare*k.CapitalCostPerMW))
	}
	battery := expansion.Technology{StorageHours: plan.Some(4), FirmShare: plan.Some(0.85), FOMPerMW: 40_000}
	add("New wind", variable("Wind", "wind", 0.06, 35_000), 1.7e6, 0.8, 1200, 30, 3)
	add("New solar", variable("Solar", "sun", 0.08, 23_000), 1.45e6, 0.6, 1500, 30, 2)
	add("New battery", battery, 1.5e6, 0.5, 1000, 15, 1)
}

// addLine adds a trend between two years, which are counted from the first.
func (u *utility) addLine(future string, q expansion.Quantity, of string, from int, start float64, to int, end float64) {
	figures := []expansion.Figure{{Year: firstYear + from, Value: start}, {Year: firstYear + to, Value: end}}
	u.Outlook = append(u.Outlook, expansion.Trend{Future: future, Quantity: q, Of: of, Figures: figures})
}

// addFutures starts demand just within what the fleet can cover. The first few
// futures are paths of growth, and each of the others is a variant of one.
func (u *utility) addFutures() {
	firmMW := 0.0
	for _, p := range u.Plants {
		firmMW += p.CapacityMW * p.FirmPerMW()
	}
	peakMW := firmMW / (1 + u.ReserveMargin.Value) * u.Between(0.97, 0.99, 3)
	u.addLine("", expansion.QuantityFuelPrice, gas.Fuel, 0, gas.FuelPrice.Value, 19, u.Between(4.6, 5.4, 1))
	u.addLine("", expansion.QuantityCO2Price, "", 0, 10, 19, u.about(50))

	paths := min(u.shape.Futures, max(3, int(math.Sqrt(float64(u.shape.Futures)))))
	for s, probability := range u.Probabilities(u.shape.Futures, 2) {
		future := expansion.Future{Name: fmt.Sprintf("Growth %d", s+1), Probability: probability}
		switch variant := s / paths; {
		case variant == 0:
			future.KnownIn = firstYear + 3
			u.addGrowth(future.Name, peakMW, []float64{0.018, 0.005, 0.032}[s%3]+u.Between(-0.002, 0.002, 4))
		case variant%2 == 1:
			future.SplitsFrom, future.KnownIn = u.Futures[s%paths].Name, firstYear+7
			future.Name = fmt.Sprintf("%s, dear gas %d", future.SplitsFrom, (variant+1)/2)
			u.addStep(future.Name, expansion.QuantityFuelPrice, gas.Fuel, gas.FuelPrice.Value, u.Between(7, 9, 1), u.Between(8.5, 10, 1))
		default:
			future.SplitsFrom, future.KnownIn = u.Futures[s%paths].Name, firstYear+7
			future.Name = fmt.Sprintf("%s, CO2 cap %d", future.SplitsFrom, variant/2)
			u.addStep(future.Name, expansion.QuantityCO2Cap, "", math.Round(6000*peakMW), u.about(2200*peakMW), u.about(600*peakMW))
		}
		u.Futures = append(u.Futures, future)
	}
	u.Futures[0].KnownIn = 0
}

func (u *utility) addGrowth(future string, peakMW, rate float64) {
	trend := expansion.Trend{Future: future, Quantity: expansion.QuantityPeakMW}
	for years := 0; years < u.shape.Years+4; years += 5 {
		mw := math.Round(peakMW * math.Pow(1+rate, float64(years)))
		trend.Figures = append(trend.Figures, expansion.Figure{Year: firstYear + years, Value: mw})
	}
	u.Outlook = append(u.Outlook, trend)
}

// addStep adds a figure that changes sharply once the variants are known.
func (u *utility) addStep(future string, q expansion.Quantity, of string, before, after, end float64) {
	figures := []expansion.Figure{{Year: firstYear + 6, Value: before}, {Year: firstYear + 9, Value: after}, {Year: firstYear + 19, Value: end}}
	u.Outlook = append(u.Outlook, expansion.Trend{Future: future, Quantity: q, Of: of, Figures: figures})
}
