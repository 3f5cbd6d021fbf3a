package demo

import (
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// Round is the utility's case as it stood at one planning round.
type Round struct {
	Date string
	Note string
	Case schema.Case
}

// Name returns the name of the round's case.
func (r Round) Name() string { return schema.Setting(r.Case, "name").Text }

// Rounds returns three half-yearly planning rounds. The last one's case is Case.
func Rounds() []Round {
	return []Round{
		{"2025-03-31", "Spring plan", springRound()},
		{"2025-09-30", "Dearer gas, and data centres enquire", autumnRound()},
		{"2026-03-31", "Old Wharf closes, and CO2 costs more", Case()},
	}
}

// autumnRound still has a small coal plant, and a lower price on CO2.
func autumnRound() *plan.Case {
	c := Case()
	c.CO2Price = 20
	c.Plants = append(c.Plants, plan.Plant{
		Name: "Old Wharf", Fuel: "Coal", CapacityMW: plan.Some(120), Availability: plan.Some(0.8),
		HeatRate: plan.Some(11.4), FuelPrice: plan.Some(2.3), VOMPerMWh: 5.5, CO2PerFuel: 0.095,
	})
	c.Candidates[0].FixedCost = 34_000_000
	return c
}

// springRound also has cheaper gas, and has not heard of data centres.
func springRound() *plan.Case {
	c := autumnRound()
	for i := range c.Plants {
		if c.Plants[i].Fuel == "Gas" {
			c.Plants[i].FuelPrice = plan.Some(3.5)
		}
	}
	c.Scenarios = slices.Delete(c.Scenarios, 3, len(c.Scenarios))
	for s, probability := range []float64{0.25, 0.5, 0.25} {
		c.Scenarios[s].Probability = probability
	}
	return c
}

// ExpansionRounds returns two yearly planning rounds. The last one's case is Expansion.
func ExpansionRounds() []Round {
	return []Round{
		{"2025-03-31", "Plan for 2026 to 2035", earlierExpansion()},
		{"2026-03-31", "Data centres are likelier, and Blackscar 1 closes sooner", Expansion()},
	}
}

// earlierExpansion starts a year sooner, doubts the data centres, and keeps its coal longer.
func earlierExpansion() *expansion.Case {
	c := Expansion()
	c.FirstYear, c.LastYear = 2026, 2035
	c.Futures[0].Probability, c.Futures[1].Probability = 0.7, 0.1
	c.Plants[slices.IndexFunc(c.Plants, func(p expansion.Plant) bool { return p.LastYear > 0 })].LastYear = 2032
	return c
}
