// Package knob chooses the inputs of a case that sliders and the sweep's form
// offer, and turns their positions into edits.
package knob

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// Most is the highest value that a knob takes.
const Most = 1e9

// mostFuels is as many fuels as get a slider each.
const mostFuels = 8

// Knob is an input that can be turned, in the numbers that people are shown:
// a change in percent, or for a price its own unit.
type Knob struct {
	Field       string // in an address
	Label, Unit string
	Color       present.Color // of a fuel

	Low, High, Step float64 // of the slider; a number that is typed may go beyond them
	Rest            float64 // as the case stands
	Value           float64

	target schema.Target
	op     schema.Op
}

// For returns the knobs that make a difference to a case, at rest.
func For(c schema.Case) []Knob {
	if c, ok := c.(*expansion.Case); ok {
		return forExpansion(c)
	}
	return forOneYear(c.(*plan.Case))
}

func forOneYear(c *plan.Case) []Knob {
	knobs := []Knob{relative(plan.Model, "demand", "Demand", "demand", -30, 30, 0.5)}
	knobs = append(knobs, fuelPrices(c)...)
	if k, emits := co2Price(c); emits {
		knobs = append(knobs, k)
	}
	if slices.ContainsFunc(c.Candidates, func(k plan.Candidate) bool { return k.FixedCost > 0 }) {
		knobs = append(knobs, relative(plan.Model, "fixed", "Fixed cost of new plant", "candidates.fixed_cost", -100, 100, 1))
	}
	return knobs
}

func relative(model *schema.Model, field, label, target string, low, high, step float64) Knob {
	return Knob{Field: field, Label: label, Unit: "% change", Low: low, High: high, Step: step, target: mustParse(model, target), op: schema.OpMultiply}
}

func mustParse(model *schema.Model, text string) schema.Target {
	target, err := model.ParseTarget(text)
	if err != nil {
		panic(err) // a name is always quoted
	}
	return target
}

// fuelPrices adds a knob for all fuels together if some have none of their own.
func fuelPrices(c *plan.Case) []Knob {
	var fuels []string
	others := false
	for _, plant := range c.Plants {
		switch {
		case plant.FuelPrice.Or(0) == 0, slices.Contains(fuels, plant.Fuel):
		case plant.Fuel == "" || len(fuels) == mostFuels:
			others = true
		default:
			fuels = append(fuels, plant.Fuel)
		}
	}
	var knobs []Knob
	if others {
		knobs = append(knobs, relative(plan.Model, "fuel", "All fuel prices", "plants.fuel_price", -100, 100, 1))
	}
	for _, fuel := range fuels {
		k := relative(plan.Model, fieldOf(fuel), fuel+" price", fmt.Sprintf("plants[fuel=%s].fuel_price", schema.Quote(fuel)), -100, 100, 1)
		k.Color = present.FuelColor(fuel)
		knobs = append(knobs, k)
	}
	return knobs
}

// fieldOf avoids line breaks, which a browser changes when it sends a form.
func fieldOf(fuel string) string { return "fuel." + strings.Join(strings.Fields(fuel), " ") }

func co2Price(c *plan.Case) (k Knob, emits bool) {
	var cost, tonnes float64
	for _, p := range c.Plants {
		if perMWh := p.HeatRateIn(0) * p.CO2PerFuel; perMWh > 0 {
			cost, tonnes = cost+p.HeatRateIn(0)*p.FuelPrice.Or(0)+p.VOMPerMWh, tonnes+perMWh
		}
		emits = emits || p.CO2PerFuel > 0
	}
	for _, candidate := range c.Candidates {
		if candidate.CO2PerMWh > 0 {
			cost, tonnes, emits = cost+candidate.CostPerMWh, tonnes+candidate.CO2PerMWh, true
		}
	}
	return co2Knob(plan.Model, c.Currency, c.CO2Price, cost/cmp.Or(tonnes, 1)), emits
}

// co2Knob is absolute, since the price often starts from zero. Parity is the price at
// which CO2 costs as much as running the plant. The slider reaches beyond it, whatever
// the currency.
func co2Knob(model *schema.Model, currency string, price, parity float64) Knob {
	high := document.AxisStep(1.5*cmp.Or(max(price, parity), 100), 1)
	return Knob{
		Field: "co2", Label: "CO2 price", Unit: strings.TrimSpace(currency + " a tonne"),
		High: high, Step: math.Pow10(int(math.Floor(math.Log10(high))) - 2), Rest: price, Value: price,
		target: mustParse(model, "co2_price"), op: schema.OpSet,
	}
}

// Least returns the lowest value that makes sense.
func (k Knob) Least() float64 {
	if k.op == schema.OpMultiply {
		return -100
	}
	return 0
}

// Edit returns the edit for the knob's Value.
func (k Knob) Edit() schema.Edit { return k.target.Edit(k.op, k.operand(k.Value)) }

// Range returns the range, as plan.ParseRange reads it, of evenly spaced values.
func (k Knob) Range(from, to float64, points int) string {
	return fmt.Sprintf("%s%s%v..%v points %d", k.target, k.op, k.operand(from), k.operand(to), points)
}

// operand gives 1.07 for 7%, not the 1.0700000000000001 that would go on record.
func (k Knob) operand(value float64) float64 {
	if k.op != schema.OpMultiply {
		return value
	}
	return math.Round((100+value)*1e10) / 1e12
}

// Points is how many values a sweep takes, unless it is told otherwise.
const Points = 11

// Span returns the ends of a sweep that is given none: the middle of the slider.
func (k Knob) Span() (from, to float64) {
	switch {
	case k.op == schema.OpSet:
		return 0, max(k.High/2, k.Rest)
	case k.High < 100:
		return k.Low / 3, k.High / 3
	default:
		return k.Low / 2, k.High / 2
	}
}
