package importer

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// dropIdleSubstitutes skips those that have no row to fill.
func (r *reader) dropIdleSubstitutes(g *grid) {
	for _, s := range header.Substitutes {
		f, target := g.field(s.Name), g.field(s.Target)
		if f == nil || f.Column != s.Column || target == nil {
			continue
		}
		fills := func(row table.Row) bool { return row.At(target.at).Kind == table.Blank && typed.IsFigure(row.At(f.at)) }
		if f.Doubt != "" || !slices.ContainsFunc(g.body(), fills) {
			r.skipTwin(f, target)
			g.fields = slices.DeleteFunc(g.fields, func(other *field) bool { return other == f })
		}
	}
}

// readSubstitutes converts the figures of each to those of its target.
func (r *reader) readSubstitutes(g *grid) {
	for _, s := range header.Substitutes {
		f, target := g.field(s.Name), g.field(s.Target)
		if f == nil || f.Column != s.Column {
			continue
		}
		column := g.kind.Column(s.Target)
		for i, row := range g.rows {
			if target != nil && row.At(target.at).Kind != table.Blank {
				continue
			}
			at, given := g.place(row, f.at), r.number(g, f, row)
			if !given.Set || given.Value == 0 || g.unread[at] && f.Column != header.Efficiency {
				continue
			}
			value, err := r.convertSubstitute(g, f, i, given.Value)
			if err != nil {
				r.refuse(g, at, "%s%v", g.subject(row), err)
				value = standIn(column)
			}
			column.Cells.Set(r.c, i, schema.Value{Number: value})
		}
	}
}

func (r *reader) convertSubstitute(g *grid, f *field, row int, value float64) (schema.Optional, error) {
	// No plant that burns fuel is this efficient. Lists give such figures to hydro, wind and storage.
	const beyondThermal = 0.7
	rate, price := g.kind.Column("heat_rate").Number(r.c, row), g.kind.Column("fuel_price").Number(r.c, row)
	switch {
	case value < 0 || value > 1 && f.Column.Unit == schema.UnitShare:
		return schema.Optional{}, fmt.Errorf("%s is %v but must be from 0 to 1; if the column is in percent, add (%%) to its title", f.Column.Name, value)
	case f.Column == header.OutageRate:
		return schema.Some(table.Convert(100-100*value, 0.01)), nil
	case f.Column == header.Efficiency && value >= beyondThermal && !price.Set:
		return schema.Optional{}, nil
	case f.Column == header.Efficiency:
		return schema.Some(table.Convert(r.units.FuelInMWh(), 1/value)), nil
	case rate.Or(0) == 0 && price.Or(0) > 0:
		return schema.Optional{}, nil // the missing heat rate is reported by itself
	case rate.Or(0) == 0:
		return schema.Optional{}, fmt.Errorf("its CO2 for each MWh cannot be counted without a heat rate; enter heat_rate and fuel_price, or 1 and 0 if vom_per_mwh covers its fuel")
	default:
		return schema.Some(table.Convert(value, 1/rate.Value)), nil
	}
}
