package importer

import (
	"math"
	"regexp"
	"slices"

	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// unnamedTotal returns the row of a plant that has nothing but the capacity of all
// the others together, or schema.Nowhere. It may be a total under another name.
func unnamedTotal(c schema.Case) int {
	const fewest, rounding = 4, 0.5 // plants, since two alike may well add up to a third; and MW
	plants := c.Schema().Sheet(plantsSheet)
	capacity, fleet := sumOf(c, "capacity_mw")
	if _, prices := sumOf(c, "fuel_price"); plants.Len(c) < fewest || prices == 0 {
		return schema.Nowhere
	}
	for row := range plants.Len(c) {
		isFilled := func(name string) bool {
			return plants.Column(name) != nil && plants.Column(name).Value(c, row) != schema.Value{}
		}
		mw := capacity.Number(c, row).Value
		if mw > 0 && math.Abs(fleet-2*mw) <= rounding && !slices.ContainsFunc([]string{"fuel", "fuel_price", "vom_per_mwh", "profile", "storage_hours"}, isFilled) {
			return row
		}
	}
	return schema.Nowhere
}

// sumOf returns a column of Plants, and its sum.
func sumOf(c schema.Case, name string) (column *schema.Column, sum float64) {
	column = c.Schema().Sheet(plantsSheet).Column(name)
	for row := range column.Sheet.Len(c) {
		sum += column.Number(c, row).Value
	}
	return column, sum
}

// plantWords are those in the name of a plant that burns nothing.
var plantWords = regexp.MustCompile(`(?i)hydro|wind|solar|contract|import|\briver\b|\blake\b|\bppa\b|水力|風力|太陽光|\b\d{1,3}$`)

// checkUnnamedTotal refuses such a plant if it stands where a total would and has
// nothing of its own. Otherwise its size may be chance, and gets a warning.
func (r *reader) checkUnnamedTotal() {
	g, i := r.grids[plantsSheet], unnamedTotal(r.c)
	if i == schema.Nowhere || g.key() == nil || g.rows[i].At(g.key().at).Has(table.Literal) {
		return
	}
	limit, energy := sumOf(r.c, "annual_energy_limit_mwh")
	name, own := g.key().Column.Value(r.c, i).Text, limit.Number(r.c, i)
	report := r.problems.add
	if 0 < i && i < len(g.rows)-1 || own.Set && math.Abs(energy-2*own.Value) > 1 || plantWords.MatchString(name) || totals.IsPlaceName(name) {
		report = r.warnings.addCostly
	}
	report(g.place(g.rows[i], g.key().at), "%s has no fuel and the capacity of all other plants together, so it reads like a total; rename it to Total, or if it is a plant, name its fuel, such as Water", typed.Quote(name))
}
