package knob

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/schema"
)

// forExpansion returns knobs that each move an input in every year and future.
func forExpansion(c *expansion.Case) []Knob {
	model := c.Schema()
	given := func(quantity expansion.Quantity, of string) bool {
		return slices.ContainsFunc(c.Outlook, func(t expansion.Trend) bool { return t.Quantity == quantity && t.Of == of })
	}
	var technologies []expansion.Technology
	for _, plant := range c.Plants {
		technologies = append(technologies, plant.Technology)
	}
	for _, candidate := range c.Candidates {
		technologies = append(technologies, candidate.Technology)
	}

	knobs := []Knob{relative(model, "demand", "Load forecast", "forecast", -20, 20, 0.5)}
	var fuels []string
	var cost, tonnes float64 // for a MWh from each technology that emits
	for _, t := range technologies {
		priced := t.HeatRate.Or(0) > 0 && (t.FuelPrice.Or(0) > 0 || given(expansion.QuantityFuelPrice, t.Fuel))
		if priced && t.Fuel != "" && len(fuels) < mostFuels && !slices.Contains(fuels, t.Fuel) {
			fuels = append(fuels, t.Fuel)
			k := relative(model, fieldOf(t.Fuel), t.Fuel+" price", fmt.Sprintf("fuel_price[%s]", schema.Quote(t.Fuel)), -100, 100, 1)
			k.Color = present.FuelColor(t.Fuel)
			knobs = append(knobs, k)
		}
		if perMWh := t.HeatRate.Or(0) * t.CO2PerFuel; perMWh > 0 {
			cost += t.HeatRate.Value*t.FuelPrice.Or(0) + t.VOMPerMWh
			tonnes += perMWh
		}
	}
	switch {
	case tonnes == 0:
	case given(expansion.QuantityCO2Price, ""): // It has a path, whose shape is kept.
		knobs = append(knobs, relative(model, "co2", "CO2 price", "co2_price", -100, 200, 1))
	default:
		knobs = append(knobs, co2Knob(model, c.Currency, c.CO2Price, cost/tonnes))
	}
	if tonnes > 0 && (c.CO2Cap.Set || given(expansion.QuantityCO2Cap, "")) {
		knobs = append(knobs, relative(model, "cap", "CO2 cap", "co2_cap_t", -50, 50, 1))
	}
	if slices.ContainsFunc(c.Candidates, func(k expansion.Candidate) bool { return k.CapitalCostPerMW > 0 }) {
		knobs = append(knobs, relative(model, "capital", "Capital cost of new plant", "candidates.capital_cost_per_mw", -50, 100, 1))
	}
	return knobs
}
