package plan

import (
	"cmp"
	"slices"

	"github.com/capplan/capplan/solver/internal/fuels"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// warnOfUnlikelyPlants finds figures that do not fit what a plant runs on, and a fleet without any costs.
func (r *review) warnOfUnlikelyPlants() {
	const farCheaper = 25 // than new plant, which no fuel is
	plants, costs, isPriced := make([]fuels.Plant, len(r.Plants)), make([]float64, len(r.Plants)), map[string]bool{}
	for i, p := range r.Plants {
		plants[i] = fuels.Plant{
			Name: p.Name, Fuel: p.Fuel, HeatRate: r.usualHeatRate(&p), FuelPrice: p.FuelPrice.Value, VOM: p.VOMPerMWh, CO2PerFuel: p.CO2PerFuel,
			IsSteady: p.Availability.Or(1) > fuels.SteadyShare && !p.AnnualEnergyLimit.Set && p.ByBand == nil,
		}
		if cost := plants[i].HeatRate * p.FuelPrice.Value; cost > 0 {
			costs[i], isPriced[p.Fuel] = cost+p.VOMPerMWh, p.Fuel != ""
		}
	}
	// New plant on offer may all be for the peak, and so dearer than the usual plant.
	by := fuels.Yardsticks{UsualCost: cmp.Or(schema.Median(costs), r.cheapestCandidate()/2), LeastFuelCost: r.cheapestCandidate() / farCheaper}
	isFleetFree := !slices.ContainsFunc(r.Plants, func(p Plant) bool { return p.FuelPrice.Set || p.VOMPerMWh > 0 })
	for i, plant := range plants {
		plant.IsPricedElsewhere = isPriced[plant.Fuel]
		switch column, message := plant.Doubt(by); {
		case r.Plants[i].FirmMW() == Some(0):
		case message != "":
			r.Notef(plantsSheet, i, column, "%s", message)
		case isFleetFree && !plant.MayRunFree():
			r.Notef(plantsSheet, i, "fuel_price", "it runs free, as the whole fleet does; enter its heat_rate and fuel_price, or its whole running cost as vom_per_mwh, or a fuel such as Water")
		}
	}
	for k, candidate := range r.Candidates {
		if candidate.CO2PerMWh > fuels.MostCO2 {
			r.Notef(candidatesSheet, k, "co2_per_mwh", "it emits %s tonnes of CO2 a MWh, and coal emits about 1; give co2_per_mwh in tonnes", words.Typed(candidate.CO2PerMWh))
		}
	}
}

// cheapestCandidate returns the lowest running cost of new plant that is above zero, or zero.
func (r *review) cheapestCandidate() (cheapest float64) {
	for _, candidate := range r.Candidates {
		if cost := candidate.CostPerMWh; cost > 0 && (cheapest == 0 || cost < cheapest) {
			cheapest = cost
		}
	}
	return cheapest
}
