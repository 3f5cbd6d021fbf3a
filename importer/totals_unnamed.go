package importer

import (
	"math"
	"regexp"
	"slices"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// unnamedTotal returns the plant that costs nothing to run and is as large as
// all the others together, or plan.Nowhere. It may be a total under another name.
func unnamedTotal(plants []plan.Plant) int {
	const fewest = 4 // two alike may well add up to a third
	fleet := 0.0
	for _, plant := range plants {
		fleet += plant.CapacityMW.Value
	}
	if len(plants) < fewest || !slices.ContainsFunc(plants, func(p plan.Plant) bool { return p.FuelPrice.Set }) {
		return plan.Nowhere
	}
	return slices.IndexFunc(plants, func(p plan.Plant) bool {
		const rounding = 0.5 // MW
		return p.Fuel == "" && !p.FuelPrice.Set && p.VOMPerMWh == 0 && p.CapacityMW.Value > 0 && math.Abs(fleet-2*p.CapacityMW.Value) <= rounding
	})
}

// plantWords are those in the name of a plant that burns nothing.
var plantWords = regexp.MustCompile(`(?i)hydro|wind|solar|contract|import|\briver\b|\blake\b|\bppa\b|水力|風力|太陽光|\b\d{1,3}$`)

// checkUnnamedTotal refuses such a plant if it stands where a total would and has
// nothing of its own. Otherwise its size may be chance, and gets a warning.
func (r *reader) checkUnnamedTotal() {
	g, i := r.grids[plan.SheetPlants], unnamedTotal(r.c.Plants)
	if i == plan.Nowhere || g.key() == nil || g.rows[i].At(g.key().at).Has(table.Literal) {
		return
	}
	plant, energy := r.c.Plants[i], 0.0
	for _, other := range r.c.Plants {
		energy += other.AnnualEnergyLimit.Value
	}
	ownLimit := plant.AnnualEnergyLimit.Set && math.Abs(energy-2*plant.AnnualEnergyLimit.Value) > 1
	report := r.problems.add
	if 0 < i && i < len(r.c.Plants)-1 || ownLimit || plantWords.MatchString(plant.Name) || placeName.MatchString(plant.Name) {
		report = r.warnings.addCostly
	}
	report(g.place(g.rows[i], g.key().at), "%s has no fuel and the capacity of all other plants together, so it reads like a total; rename it to Total, or if it is a plant, name its fuel, such as Water", quote(plant.Name))
}
