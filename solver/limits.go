package solver

import (
	"cmp"
	"iter"
	"slices"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// limit is a limit on the output of a set of plants.
type limit struct {
	plan.Limit
	plants []int
}

// weight returns how much of the limit one MW takes up, when a plant with this
// heat rate and CO2 content commits it to a band of these hours.
//
//	capacity_mw               Σ_j x_ij
//	hourly_fuel_limit         Σ_j a_ij x_ij
//	annual_energy_limit_mwh   Σ_j t_j x_ij
//	the yearly fuel limits    Σ t_j a_ij x_ij
//	fleet_co2_cap_t           Σ t_j a_ij co2_per_fuel_i x_ij
func (l *limit) weight() func(heatRate, co2PerFuel, hours float64) float64 {
	switch l.Kind {
	case plan.CapacityLimit:
		return func(_, _, _ float64) float64 { return 1 }
	case plan.HourlyFuelLimit:
		return func(heatRate, _, _ float64) float64 { return heatRate }
	case plan.AnnualEnergyLimit:
		return func(_, _, hours float64) float64 { return hours }
	case plan.FleetCO2Limit:
		return func(heatRate, co2PerFuel, hours float64) float64 { return hours * heatRate * co2PerFuel }
	default:
		return func(heatRate, _, hours float64) float64 { return hours * heatRate }
	}
}

// outputLimits lists the limits on output that a case fills in: each plant's,
// then each fuel's, then the CO2 cap.
func outputLimits(c *plan.Case) []limit {
	limits, everyPlant := make([]limit, 0, len(c.Plants)+2*len(c.Fuels)+1), make([]int, len(c.Plants))
	add := func(kind plan.LimitKind, subject string, bound plan.Optional, plants []int) {
		if bound.Set {
			limits = append(limits, limit{plan.Limit{Kind: kind, Subject: subject, Bound: bound.Value}, plants})
		}
	}
	burning := map[string][]int{}
	for i := range c.Plants {
		everyPlant[i] = i
		p, alone := &c.Plants[i], everyPlant[i:i+1]
		add(plan.CapacityLimit, p.Name, p.FirmMW(), alone)
		add(plan.HourlyFuelLimit, p.Name, p.HourlyFuelLimit, alone)
		add(plan.AnnualFuelLimit, p.Name, p.AnnualFuelLimit, alone)
		add(plan.AnnualEnergyLimit, p.Name, p.AnnualEnergyLimit, alone)
		burning[p.Fuel] = append(burning[p.Fuel], i)
	}
	for _, fuel := range c.Fuels {
		add(plan.FuelLimit, fuel.Name, fuel.AnnualLimit, burning[fuel.Name])
		add(plan.FuelMinimum, fuel.Name, fuel.AnnualMinimum, burning[fuel.Name])
	}
	add(plan.FleetCO2Limit, "", c.FleetCO2Cap, everyPlant)
	return limits
}

// buildLimits yields the bands that have a max_build_probability, with that limit.
func buildLimits(c *plan.Case) iter.Seq2[int, plan.Limit] {
	return func(yield func(int, plan.Limit) bool) {
		for j, band := range c.Bands {
			limit := plan.Limit{Kind: plan.BuildProbabilityLimit, Subject: band.Name, Bound: band.MaxBuildProbability.Value}
			if band.MaxBuildProbability.Set && !yield(j, limit) {
				return
			}
		}
	}
}

// leastCover returns the least cover that demand exceeds with no more than the
// given probability.
func leastCover(levels []plan.Level, probability float64) float64 {
	descending := slices.SortedFunc(slices.Values(levels), func(a, b plan.Level) int { return cmp.Compare(b.DemandMW, a.DemandMW) })
	above := 0.0
	for _, level := range descending {
		if above += level.Probability; above > probability+schema.ProbabilityTolerance {
			return level.DemandMW
		}
	}
	return 0
}
