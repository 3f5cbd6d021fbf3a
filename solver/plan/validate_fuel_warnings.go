package plan

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/capplan/capplan/solver/words"
)

// warnOfFuelMinimums compares each minimum with the most that could be burnt
// usefully: every band at its highest demand, on the fuel's thirstiest plant.
func (r *review) warnOfFuelMinimums() {
	if len(r.Fuels) == 0 {
		return
	}
	useful := map[string]float64{}
	for j, band := range r.Bands {
		thirstiest := map[string]float64{}
		for i := range r.Plants {
			if plant := &r.Plants[i]; plant.Serves(j) {
				thirstiest[plant.Fuel] = max(thirstiest[plant.Fuel], plant.HeatRateIn(j))
			}
		}
		energy := band.Hours * r.highestDemand(j)
		for fuel, rate := range thirstiest {
			useful[fuel] += energy * rate
		}
	}
	for f, fuel := range r.Fuels {
		switch minimum := fuel.AnnualMinimum.Or(0); {
		case minimum > fuel.AnnualLimit.Or(minimum):
			r.Notef(fuelsSheet, f, "annual_minimum", "annual_minimum is above annual_limit, so no plan can meet both")
		case minimum > useful[fuel.Name]:
			r.Notef(fuelsSheet, f, "annual_minimum", "annual_minimum is %s, but meeting even the highest demand burns at most %s, so it forces surplus output", words.Typed(minimum), words.Typed(useful[fuel.Name]))
		}
	}
}

// warnOfStrayFuels finds a plant that escapes a fuel's limits by a slip in its
// fuel: a name that no other plant has, one letter from a limited one. Names
// that differ in a digit or a last word, as Gas 1 and Gas 2, are meant.
func (r *review) warnOfStrayFuels() {
	const mostFuels = 100 // each is compared with each lone name
	if len(r.Fuels) == 0 || len(r.Fuels) > mostFuels {
		return
	}
	uses := map[string]int{}
	for _, plant := range r.Plants {
		uses[plant.Fuel]++
	}
	for _, fuel := range r.Fuels {
		delete(uses, fuel.Name)
	}
	for i, plant := range r.Plants {
		if uses[plant.Fuel] != 1 || len(plant.Fuel) < len("Coal") || len(plant.Fuel) > 40 || strings.ContainsAny(plant.Fuel, "0123456789 ") {
			continue
		}
		if f := slices.IndexFunc(r.Fuels, func(fuel Fuel) bool {
			return levenshtein.ComputeDistance(words.Fold(fuel.Name), words.Fold(plant.Fuel)) == 1
		}); f >= 0 {
			r.Notef(plantsSheet, i, "fuel", "its fuel %q is not %q, so the limits on that fuel leave it out; check the spelling", plant.Fuel, r.Fuels[f].Name)
		}
	}
}

// warnOfUnnamedFuels finds a plant with no fuel that pays the same price as the
// one above it, whose fuel is limited. A cell merged over both is saved so in CSV.
func (r *review) warnOfUnnamedFuels() {
	limited := map[string]bool{}
	for _, fuel := range r.Fuels {
		limited[fuel.Name] = true
	}
	for i := 1; i < len(r.Plants); i++ {
		plant, above := &r.Plants[i], &r.Plants[i-1]
		if plant.Fuel == "" && plant.FuelPrice.Set && plant.FuelPrice == above.FuelPrice && limited[above.Fuel] {
			r.Notef(plantsSheet, i, "fuel", "its fuel is blank, so the limits on %q leave it out; name the fuel on each row", above.Fuel)
		}
	}
}
