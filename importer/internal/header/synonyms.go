package header

import (
	"strings"

	"github.com/capplan/capplan/importer/internal/units"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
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
	"fom_per_mw":          "fixed opex, fixed om cost, fixed O&M cost, fom cost",
	"capital_cost_per_mw": "build cost, total overnight cost, overnight capex",
	"weather":             "climate year, reference year, historical year, met year",
	"life_years":          "asset life, economic lifetime",
	"lead_years":          "total lead time, construction period",
	"efficiency":          "thermal efficiency, net efficiency, electrical efficiency, electric efficiency",
	"forced_outage_rate":  "for, efor, eford, outage rate, equivalent forced outage rate",
}

// synonym is one of those names.
type synonym struct {
	column    *schema.Column
	rank      int // from 1, for the likeliest
	needsUnit bool
}

func (v *Vocabulary) addSynonyms(column *schema.Column) {
	if synonyms[column.Name] == "" {
		return
	}
	for i, name := range strings.Split(synonyms[column.Name], ", ") {
		name, needsUnit := strings.CutSuffix(name, "/")
		folded := table.Fold(name)
		v.synonyms[folded] = append(v.synonyms[folded], synonym{column, i + 1, needsUnit})
	}
}

// matchSynonym returns what a title is a synonym for, or nil.
func (v *Vocabulary) matchSynonym(title string) *Match {
	for _, split := range table.Splits(title) {
		for _, s := range v.synonyms[table.Fold(split.Name)] {
			m := &Match{Column: s.column, Across: schema.Nowhere, Title: title, Rank: s.rank}
			if !m.readRest(split) || m.Doubt != "" || s.needsUnit && !units.NamesMeasure(m.Unit, s.column.Unit) {
				continue
			}
			// A bare MWh after such a name is one of output, as in "Fuel cost ($/MWh)".
			isPerFuel := s.column.Unit == schema.UnitMoneyPerFuel || s.column.Unit == schema.UnitTonnesPerFuel
			if !units.IsPer(m.Unit, table.Energy) || units.IsPerMWhOfFuel(title) == isPerFuel {
				return m
			}
		}
	}
	return nil
}

// Substitute is a column that a plant list may have in place of one of the case's.
// It fills the rows on which that one is blank.
type Substitute struct {
	*schema.Column
	Target string
}

// The substitutes. The intensity comes after the efficiency, since it needs the heat rate.
var (
	Efficiency = &schema.Column{Name: "efficiency", Unit: schema.UnitShare}
	Intensity  = &schema.Column{Name: "co2_per_mwh", Unit: schema.UnitTonnesPerMWh, Default: schema.Some(0)}
	OutageRate = &schema.Column{Name: "forced_outage_rate", Unit: schema.UnitShare, Default: schema.Some(0)}

	Substitutes = []Substitute{{Efficiency, "heat_rate"}, {Intensity, "co2_per_fuel"}, {OutageRate, "availability"}}
)

// Target returns the name of the column that a title's figures end up in.
func (m *Match) Target() string {
	for _, s := range Substitutes {
		if s.Column == m.Column {
			return s.Target
		}
	}
	return m.Column.Name
}
