package importer

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// substitute is a column that a plant list may have in place of one of the case's.
// It fills the rows on which that one is blank.
type substitute struct {
	*plan.Column
	target string
}

var (
	efficiencyColumn = &plan.Column{Name: "efficiency", Unit: plan.UnitShare}
	intensityColumn  = &plan.Column{Name: "co2_per_mwh", Unit: plan.UnitTonnesPerMWh, Default: plan.Some(0)}
	outageColumn     = &plan.Column{Name: "forced_outage_rate", Unit: plan.UnitShare, Default: plan.Some(0)}

	// The intensity comes after the efficiency, since it needs the heat rate.
	substitutes = []substitute{{efficiencyColumn, "heat_rate"}, {intensityColumn, "co2_per_fuel"}, {outageColumn, "availability"}}
)

// dropIdleSubstitutes skips those that have no row to fill.
func (r *reader) dropIdleSubstitutes(g *grid, body []table.Row) {
	for _, s := range substitutes {
		f, target := g.field(s.Name), g.field(s.target)
		if f == nil || f.column != s.Column || target == nil {
			continue
		}
		fills := func(row table.Row) bool { return row.At(target.at).Kind == table.Blank && isFigure(row.At(f.at)) }
		if f.doubt != "" || !slices.ContainsFunc(body, fills) {
			r.skipTwin(f, target)
			g.fields = slices.DeleteFunc(g.fields, func(other *field) bool { return other == f })
		}
	}
}

// readSubstitutes converts the figures of each to those of its target.
func (r *reader) readSubstitutes(g *grid) {
	for _, s := range substitutes {
		f, target := g.field(s.Name), g.field(s.target)
		if f == nil || f.column != s.Column {
			continue
		}
		column := g.kind.Column(s.target)
		for i, row := range g.rows {
			if target != nil && row.At(target.at).Kind != table.Blank {
				continue
			}
			at, given := g.place(row, f.at), r.number(g, f, row)
			if !given.Set || given.Value == 0 || g.unread[at] && f.column != efficiencyColumn {
				continue
			}
			value, err := r.convertSubstitute(g, f, i, given.Value)
			if err != nil {
				r.refuse(g, at, "%s%v", g.subject(row), err)
				value = standIn
			}
			column.SetNumber(r.c, i, value)
		}
	}
}

func (r *reader) convertSubstitute(g *grid, f *field, row int, value float64) (plan.Optional, error) {
	// No plant that burns fuel is this efficient. Lists give such figures to hydro, wind and storage.
	const beyondThermal = 0.7
	rate, price := g.kind.Column("heat_rate").Number(r.c, row), g.kind.Column("fuel_price").Number(r.c, row)
	switch {
	case value < 0 || value > 1 && f.column.Unit == plan.UnitShare:
		return plan.Optional{}, fmt.Errorf("%s is %v but must be from 0 to 1; if the column is in percent, add (%%) to its title", f.column.Name, value)
	case f.column == outageColumn:
		return plan.Some(table.Convert(100-100*value, 0.01)), nil
	case f.column == efficiencyColumn && value >= beyondThermal && !price.Set:
		return plan.Optional{}, nil
	case f.column == efficiencyColumn:
		return plan.Some(table.Convert(r.fuelInMWh(), 1/value)), nil
	case rate.Or(0) == 0 && price.Or(0) > 0:
		return plan.Optional{}, nil // the missing heat rate is reported by itself
	case rate.Or(0) == 0:
		return plan.Optional{}, fmt.Errorf("its CO2 for each MWh cannot be counted without a heat rate; enter heat_rate and fuel_price, or 1 and 0 if vom_per_mwh covers its fuel")
	default:
		return plan.Some(table.Convert(value, 1/rate.Value)), nil
	}
}

// fuelInMWh returns how many of the case's units of fuel hold one MWh of heat, or
// zero if fuel is not known to be counted by its heat.
func (r *reader) fuelInMWh() float64 { return inMWh(r.fuelUnit.Term) }

func inMWh(fuel table.Term) float64 {
	const gigajoulesInMWh = 3.6
	switch fuel.Quantity {
	case table.Heat:
		return gigajoulesInMWh / fuel.Size
	case table.Energy:
		return 1 / fuel.Size
	default:
		return 0
	}
}
