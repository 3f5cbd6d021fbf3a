package plan

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/schema"
)

// These match the words of a fuel, or of a plant's name, that tell whether it has to pay for what it burns.
var (
	boughtFuel = regexp.MustCompile(`(?:\b|natural|hard|black|brown|fuel)(?:coal|lignite|gas|l?ng|lpg|oil|diesel|distillate|kerosene|[hdr]fo|[co]cgt|petroleum|uranium|nuclear)\b|kohle|erdgas|石炭|ガス|石油|重油|軽油|原子力`)
	freeFuel   = regexp.MustCompile(`landfill|waste|furnace|coke oven|bio|hydro|water|wind|solar|\bpv\b|\bsun\b|geotherm|storage|battery|水力|風力|太陽光`)
)

// warnOfFreePlants finds plants that burn fuel and pay nothing for it. A running
// cost that is high enough to include the fuel is taken to do so.
func (r *review) warnOfFreePlants() {
	const coversFuel = 0.2 // of the usual running cost
	costs, isPriced := make([]float64, len(r.Plants)), map[string]bool{}
	for i := range r.Plants {
		plant := &r.Plants[i]
		if cost := r.usualHeatRate(plant) * plant.FuelPrice.Or(0); cost > 0 {
			costs[i], isPriced[plant.Fuel] = cost+plant.VOMPerMWh, plant.Fuel != ""
		}
	}
	usual := schema.Median(costs)
	if usual == 0 {
		usual = r.cheapestCandidate() / 2 // new plant on offer may all be for the peak
	}
	isFleetFree := !slices.ContainsFunc(r.Plants, func(p Plant) bool { return p.FuelPrice.Set || p.VOMPerMWh > 0 })
	for i := range r.Plants {
		plant := &r.Plants[i]
		words := strings.ToLower(strings.ReplaceAll(plant.Fuel, "_", " "))
		if words == "" {
			words = strings.ToLower(strings.ReplaceAll(plant.Name, "_", " "))
		}
		switch {
		case costs[i] > 0, plant.VOMPerMWh > coversFuel*usual, plant.FirmMW().Or(1) == 0, freeFuel.MatchString(words):
		case isPriced[plant.Fuel], boughtFuel.MatchString(words):
			r.note(SheetPlants, i, "fuel_price", "it burns fuel but pays nothing for it, so it runs at %s a MWh; enter its heat_rate and fuel_price, or its whole running cost as vom_per_mwh", typed(plant.VOMPerMWh))
		case isFleetFree:
			r.note(SheetPlants, i, "fuel_price", "it runs free, as the whole fleet does; enter its heat_rate and fuel_price, or its whole running cost as vom_per_mwh, or a fuel such as Water")
		}
	}
}

// warnOfEfficiencies finds heat rates that look like efficiencies. They could be
// tonnes of fuel, but then the fuel would not be so cheap beside new plant.
func (r *review) warnOfEfficiencies() {
	const lowest, highest, farCheaper = 0.2, 0.65, 25
	cheapest := r.cheapestCandidate()
	for i, plant := range r.Plants {
		rate := plant.HeatRate.Or(0)
		if cost := rate * plant.FuelPrice.Or(0); lowest <= rate && rate <= highest && cost > 0 && farCheaper*cost < cheapest {
			r.note(SheetPlants, i, "heat_rate", "its heat rate of %s looks like an efficiency, and makes its fuel cost only %s a MWh; give the fuel burnt for each MWh, or head the column efficiency", typed(rate), typed(cost))
		}
	}
}

// cheapestCandidate returns the lowest running cost of new plant that is above zero, or zero.
func (r *review) cheapestCandidate() float64 {
	cheapest := math.Inf(1)
	for _, candidate := range r.Candidates {
		if candidate.CostPerMWh > 0 {
			cheapest = min(cheapest, candidate.CostPerMWh)
		}
	}
	if math.IsInf(cheapest, 1) {
		return 0
	}
	return cheapest
}
