package importer

import (
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// synonyms are what public plant lists call a column, the likeliest first. Such
// lists often have several of them, so a synonym yields to the column's own name
// or alias. One that ends in a slash counts only if a unit follows it.
var synonyms = map[string]string{
	"plant": "unit name, generator name, generator, existing generator, resource, resource name, gen uid, duid, " +
		"power station, station name, station, power plant",
	"candidate":   "resource, resource name, generator, new entrant, new entrants, technology, option",
	"fuel":        "primary fuel, energy source, energy source 1, carrier",
	"capacity_mw": "existing cap, existing capacity, net capacity, nameplate capacity, rated capacity, max capacity, maximum capacity, pmax, p nom, max power, summer capacity, summer rating",
	"unit_mw":     "cap size, block size",
	"heat_rate":   "average heat rate, avg heat rate, full load heat rate, net heat rate, hhv heat rate, lhv heat rate",
	"fuel_price":  "fuel cost, delivered fuel price, hhv fuel price, lhv fuel price",
	"vom_per_mwh": "variable opex, var opex, var om, var om cost, variable O&M cost, vom cost, non-fuel variable cost",
	"co2_per_fuel": "co2 content, emissions factor, co2 emissions factor, co2 emissions/, emissions co2/, emissions/, " +
		"co2 rate/, co2 emission rate/, emission rate/, co2 intensity/, emissions intensity/, emission intensity/",
	"co2_per_mwh": "emissions intensity/, emission intensity/, co2 intensity/, carbon intensity/, co2 emissions intensity/, " +
		"co2 rate/, co2 emission rate/, emission rate/, emissions rate/",
	"efficiency":         "thermal efficiency, net efficiency, electrical efficiency, electric efficiency",
	"forced_outage_rate": "for, efor, eford, outage rate, equivalent forced outage rate",
}

// synonym is one of those names.
type synonym struct {
	column    *plan.Column
	rank      int // from 1, for the likeliest
	needsUnit bool
}

func (v *vocabulary) addSynonyms(column *plan.Column) {
	if synonyms[column.Name] == "" {
		return
	}
	for i, name := range strings.Split(synonyms[column.Name], ", ") {
		name, needsUnit := strings.CutSuffix(name, "/")
		folded := table.Fold(name)
		v.synonyms[folded] = append(v.synonyms[folded], synonym{column, i + 1, needsUnit})
	}
}

// matchSynonym returns the field that a title is a synonym for, or nil.
func (v *vocabulary) matchSynonym(title string) *field {
	for _, split := range table.Splits(title) {
		for _, s := range v.synonyms[table.Fold(split.Name)] {
			f := &field{column: s.column, band: plan.Nowhere, title: title, rank: s.rank}
			if !readRest(f, split) || f.doubt != "" || s.needsUnit && !namesMeasure(f.unit, f.column) {
				continue
			}
			// A bare MWh after such a name is one of output, as in "Fuel cost ($/MWh)".
			isPerOutput := isPerEnergy(f.unit) && !thermalEnergy.MatchString(title)
			if shape := shapes[f.column.Unit]; len(shape) > 1 && isPerEnergy(f.unit) && isPerOutput == (shape[1] == fuel) {
				continue
			}
			return f
		}
	}
	return nil
}

func isPerEnergy(unit table.Unit) bool {
	return slices.ContainsFunc(unit.Per, func(term table.Term) bool { return term.Quantity == table.Energy })
}

// These find a title that says whether it is per MWh of fuel or of output.
var (
	thermalEnergy  = regexp.MustCompile(`(?i)(?:/|per)[\s_]*[kmg]wh[\s_,(-]*(?:th|(?:of )?fuel|[hl]hv)`)
	electricEnergy = regexp.MustCompile(`(?i)(?:/|per)[\s_]*[kmg]wh[\s_,(-]*(?:e\b|el|sent|as.gen|of output)`)
)
