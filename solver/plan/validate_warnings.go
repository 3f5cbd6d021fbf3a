package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

const hoursInYear = 8760

func (c *Case) warnings() []schema.Fault {
	r := newReview(c)
	r.warnOfTimeSlices()
	r.warnOfIdleFigures()
	r.warnOfOddPlants()
	r.warnOfUnlikelyPlants()
	r.warnOfZeroLimits()
	r.warnOfOddBandRates()
	r.warnOfFleetSize()
	r.warnOfUnservedBands()
	r.warnOfFuelMinimums()
	r.warnOfStrayFuels()
	r.warnOfUnnamedFuels()
	r.warnOfRepeatedLabels()
	return r.Faults
}

func (r *review) warnOfTimeSlices() {
	if len(r.Bands) < 2 {
		return
	}
	const layers = "but bands are stacked layers of load, not time slices: the base layer runs all year, and each one above it for fewer hours"
	sum, longest, same := 0.0, 0.0, true
	for _, band := range r.Bands {
		sum += band.Hours
		longest = max(longest, band.Hours)
		same = same && band.Hours == r.Bands[0].Hours
	}
	// 8,736 is 52 weeks, and 8,784 a leap year.
	switch {
	case same:
		r.Notef(bandsSheet, Nowhere, "hours", "every band has the same hours, %s", layers)
	case math.Abs(sum-hoursInYear) <= 24 && longest < hoursInYear:
		r.Notef(bandsSheet, Nowhere, "hours", "the hours add up to a year, %s", layers)
	case longest <= 24:
		r.Notef(bandsSheet, Nowhere, "hours", "no band lasts over a day; give hours a year, not hours a day or a share of the year")
	}
}

// warnOfIdleFigures finds numbers that were filled in but can have no effect.
func (r *review) warnOfIdleFigures() {
	for i := range r.Plants {
		plant := &r.Plants[i]
		if !plant.CapacityMW.Set && plant.Availability.Or(1) != 1 {
			r.Notef(plantsSheet, i, "availability", "availability has no effect without capacity_mw")
		}
		if plant.FuelPrice.Set {
			continue
		}
		for _, column := range fuelBoundColumns {
			if column.Value(r.Case, i).Number.Set {
				r.Notef(plantsSheet, i, column.Name, "%s has no effect on a plant without a heat rate", column.Name)
			}
		}
	}
}

// warnOfZeroLimits finds a 0 that may stand for "no limit", as it does in other
// planning programs, and as a formula that reads a blank cell gives.
func (r *review) warnOfZeroLimits() {
	for _, name := range []string{"hourly_fuel_limit", "annual_fuel_limit", "annual_energy_limit_mwh"} {
		column := plantsSheet.Column(name)
		for i := range r.Plants {
			plant := &r.Plants[i]
			binds := plant.FuelPrice.Set || !slices.Contains(fuelBoundColumns, column)
			if binds && plant.FirmMW().Or(1) > 0 && column.Value(r.Case, i).Number == Some(0) {
				r.Notef(plantsSheet, i, name, "%s is 0, so it cannot run; for no limit, leave the cell blank", name)
			}
		}
	}
}

var fuelBoundColumns = []*schema.Column{
	plantsSheet.Column("co2_per_fuel"), plantsSheet.Column("hourly_fuel_limit"), plantsSheet.Column("annual_fuel_limit"),
}

// warnOfOddPlants compares each plant with the others on its fuel. Fuels have
// their own units, so a plant alone on its fuel is judged by its fuel cost per
// MWh, which has none.
func (r *review) warnOfOddPlants() {
	costs := make([]float64, len(r.Plants))
	rates, prices := map[string][]float64{}, map[string][]float64{}
	for i := range r.Plants {
		plant := &r.Plants[i]
		costs[i] = r.usualHeatRate(plant) * plant.FuelPrice.Or(0)
		rates[plant.Fuel] = append(rates[plant.Fuel], r.usualHeatRate(plant))
		prices[plant.Fuel] = append(prices[plant.Fuel], plant.FuelPrice.Or(0))
	}
	usualRate, usualPrice := map[string]float64{}, map[string]float64{}
	for fuel := range rates {
		usualRate[fuel], usualPrice[fuel] = schema.Median(rates[fuel]), schema.Median(prices[fuel])
	}
	usualCost := schema.Median(costs)
	for i := range r.Plants {
		plant := &r.Plants[i]
		rate, price := r.usualHeatRate(plant), plant.FuelPrice.Or(0)
		switch {
		case schema.FarApart(rate, usualRate[plant.Fuel]):
			r.Notef(plantsSheet, i, "heat_rate", "its heat rate is %s where %s is usual for its fuel; check the unit", words.Typed(rate), words.Typed(usualRate[plant.Fuel]))
		case schema.FarApart(price, usualPrice[plant.Fuel]):
			r.Notef(plantsSheet, i, "fuel_price", "its fuel price is %s where %s is usual for its fuel; check the unit", words.Typed(price), words.Typed(usualPrice[plant.Fuel]))
		case schema.FarApart(costs[i], usualCost):
			r.Notef(plantsSheet, i, "heat_rate", "its heat rate and fuel price make %s a MWh where %s is usual; check that heat_rate and fuel_price count fuel in the same unit", words.Typed(costs[i]), words.Typed(usualCost))
		}
	}
	r.warnOfCheapCandidates(usualCost)
}

// warnOfCheapCandidates catches a whole column of heat rates in Btu per kWh,
// where no plant stands out from its neighbours.
func (r *review) warnOfCheapCandidates(usualFuelCost float64) {
	costs := list.Map(r.Candidates, func(k Candidate) float64 { return k.CostPerMWh })
	if usual := schema.Median(costs); schema.FarApart(usual, usualFuelCost) {
		r.Notef(plantsSheet, Nowhere, "heat_rate", "the fleet's fuel costs about %s a MWh and new plant %s; check the units of heat_rate, fuel_price and cost_per_mwh", words.Typed(usualFuelCost), words.Typed(usual))
	}
}

func (r *review) warnOfOddBandRates() {
	for i := range r.Plants {
		usual := r.usualHeatRate(&r.Plants[i])
		for j, rate := range r.Plants[i].ByBand {
			if schema.FarApart(rate.HeatRate.Or(0), usual) {
				r.noteInBand(heatRatesSheet, i, j, "heat_rate", "its heat rate is %s here and %s otherwise; check the unit", words.Typed(rate.HeatRate.Value), words.Typed(usual))
			}
		}
	}
}

func (r *review) usualHeatRate(plant *Plant) float64 {
	if plant.HeatRate.Set {
		return plant.HeatRate.Value
	}
	rates := make([]float64, len(plant.ByBand))
	for j := range rates {
		rates[j] = plant.HeatRateIn(j)
	}
	return schema.Median(rates)
}

func (r *review) warnOfFleetSize() {
	if len(r.Plants) == 0 {
		r.Notef(plantsSheet, Nowhere, "", "there are no plants, so new plant must meet all demand")
		return
	}
	fleet, peak := 0.0, 0.0
	for i := range r.Plants {
		plant := &r.Plants[i]
		mw := plant.FirmMW().Or(math.Inf(1))
		if rate := r.usualHeatRate(plant); plant.HourlyFuelLimit.Set && rate > 0 {
			mw = min(mw, plant.HourlyFuelLimit.Value/rate)
		}
		if !math.IsInf(mw, 1) {
			fleet += mw
		}
	}
	for j := range r.Bands {
		peak += r.highestDemand(j)
	}
	if schema.FarApart(fleet, peak) {
		r.Notef(plantsSheet, Nowhere, "capacity_mw", "the fleet can supply %s MW and the highest demand is %s MW; check that both are in MW", words.Typed(fleet), words.Typed(peak))
	}
}

func (r *review) highestDemand(band int) float64 {
	highest := 0.0
	for _, level := range r.Demand(band) {
		highest = max(highest, level.DemandMW)
	}
	return highest
}

func (r *review) warnOfUnservedBands() {
	for j := range r.Bands {
		serves := func(plant Plant) bool { return plant.Serves(j) && plant.FirmMW().Or(1) > 0 }
		if len(r.Plants) > 0 && !slices.ContainsFunc(r.Plants, serves) {
			r.Notef(bandsSheet, j, "band", "no plant can serve it, so new plant must meet all its demand")
		}
	}
}

// warnOfRepeatedLabels finds, once for each band, a row that was probably pasted twice.
func (r *review) warnOfRepeatedLabels() {
	for j, band := range r.Bands {
		firstRow := map[string]int{}
		for s, level := range band.Levels {
			label := words.Fold(level.Scenario)
			if first, seen := firstRow[label]; seen && level.Scenario != "" {
				r.noteRepeatedScenario(s, first, j, fmt.Sprintf("scenario %q comes more than once, and each row counts", level.Scenario))
				break
			}
			firstRow[label] = s
		}
	}
}
