package importer

import (
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// This file holds the checks that need the units which the file names, and so
// cannot be made on the case alone.

// heatingValue finds the basis on which a title counts the heat of fuel.
var heatingValue = regexp.MustCompile(`\b(?:(hhv|gcv|higher heating)|lhv|ncv|lower heating)`)

// checkHeatingValues refuses a file that counts fuel by both its higher and its
// lower heating value. The ratio between them depends on the fuel.
func (r *reader) checkHeatingValues() {
	var first declared
	var firstIsHigher bool
	for _, f := range r.fuelFields() {
		found := heatingValue.FindStringSubmatch(wordsOf(f.title))
		switch {
		case found == nil:
		case first.title == "":
			first, firstIsHigher = declared{where: f.header, title: f.title}, found[1] != ""
		case firstIsHigher != (found[1] != ""):
			r.problems.add(f.header, "%s and %s count fuel by different heating values, which are about 11%% apart for gas and 5%% for coal; convert one of them, so that both are HHV or both LHV", quote(f.title), first)
		}
	}
}

// fuelFields returns the filled columns of all sheets whose figures depend on how fuel is counted.
func (r *reader) fuelFields() (fields []*field) {
	for _, sheet := range plan.Sheets() {
		g := r.grids[sheet]
		if g == nil {
			continue
		}
		for _, f := range g.fields {
			countsFuel := f.column == efficiencyColumn || slices.Contains(shapes[f.column.Unit], fuel)
			if countsFuel && f.doubt == "" && g.hasFigures(f) {
				fields = append(fields, f)
			}
		}
	}
	return fields
}

// checkBareFuelColumns refuses a column that names no unit of fuel, when the
// others name two: it could be in either.
func (r *reader) checkBareFuelColumns() {
	var other *field
	var bare []*field
	for _, f := range r.fuelFields() {
		c, _ := cast(f.unit, f.column)
		// Btu per kWh goes with a price per MMBtu, and kJ per kWh with one per GJ.
		isMultiple := perSmallUnit(f.unit) && f.column.Unit == plan.UnitFuelPerMWh && slices.Contains([]float64{1, 1e-3}, f.factor)
		switch {
		case f.column == efficiencyColumn:
		case c.fuel.Quantity == 0:
			bare = append(bare, f)
		case c.fuel.Size != r.fuelUnit.Size && !isMultiple && other == nil:
			other = f
		}
	}
	if other == nil {
		return
	}
	for _, f := range bare {
		r.problems.add(f.header, "%s names no unit of fuel, and could be in that of %s or of %s; add its unit to its title", quote(f.title), r.fuelUnit, declared{where: other.header, title: other.title})
	}
}

// warnOfImpossibleHeatRates finds a plant that pays for its fuel, and would be over
// 100% or under 10% efficient.
func (r *reader) warnOfImpossibleHeatRates() {
	perfect := r.fuelInMWh()
	check := func(fault plan.Fault, plant plan.Plant, rate float64) {
		if perfect > 0 && rate > 0 && plant.FuelPrice.Or(0) > 0 && (rate < perfect || rate > 10*perfect) {
			r.warnings.addCostly(r.locate(fault), "plant %s: a heat rate of %v makes it %.0f%% efficient, in the unit of %s; check the unit, or if these are efficiencies, head the column efficiency", quote(plant.Name), rate, 100*perfect/rate, r.fuelUnit)
		}
	}
	for i, plant := range r.c.Plants {
		check(plan.Fault{Sheet: plan.SheetPlants, Row: i, Band: plan.Nowhere, Column: "heat_rate"}, plant, plant.HeatRate.Or(0))
		for j, rate := range plant.ByBand {
			check(plan.Fault{Sheet: plan.SheetHeatRates, Row: i, Band: j}, plant, rate.HeatRate.Or(0))
		}
	}
}

var saysYearly = regexp.MustCompile(`annu|year|yr|年`)

// warnOfOvernightCosts finds a candidate whose yearly cost is as high as the whole
// price of building it.
func (r *reader) warnOfOvernightCosts() {
	// In dollars and their like, only a plant that is cheap to run, such as a
	// reactor, costs more than the first figure a year. None costs the second.
	const dearPerMW, impossiblePerMW, cheapPerMWh = 500e3, 1.5e6, 30
	g, isLikeDollar := r.grids[plan.SheetCandidates], r.isLikeDollar()
	for k, candidate := range r.c.Candidates {
		perMW, column := candidate.CostPerMW, "cost_per_mw"
		if perUnit := candidate.FixedCost / candidate.UnitMW.Or(1); candidate.UnitMW.Set && perUnit > perMW {
			perMW, column = perUnit, "fixed_cost"
		}
		f := g.field(column)
		if perMW < dearPerMW || f.hasUnit && saysYearly.MatchString(strings.ToLower(f.title)) {
			continue
		}
		lacksYear := column == "cost_per_mw" && f.hasUnit
		if lacksYear || isLikeDollar && (candidate.CostPerMWh > cheapPerMWh || perMW >= impossiblePerMW) {
			r.warnings.addCostly(g.place(g.rows[k], f.at), "candidate %s: %s is read as a yearly cost, and %.0f a kW looks like the overnight cost; enter the annuity on it plus the fixed O&M, or if it is yearly, put (a year) in the title", quote(candidate.Name), column, perMW/1000)
		}
	}
}

// isLikeDollar reports whether the case is known to count money in a unit worth about a dollar.
func (r *reader) isLikeDollar() bool {
	currency := r.currency.Currency
	if unit, err := table.ParseUnit(r.c.Currency); err == nil && len(unit.Of) == 1 {
		currency = unit.Of[0].Currency
	}
	return slices.Contains(strings.Fields("$ € £ USD EUR GBP CHF CAD AUD NZD SGD"), currency)
}
