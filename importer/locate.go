package importer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/schema"
)

// validate applies the rules of a case, and reports each fault at its cell.
func (r *reader) validate() {
	if r.gaveUp {
		return
	}
	r.reviewUnknownSheets()
	r.checkUnitsAgree()
	r.checkUnnamedTotal()
	r.model.Tidy(r.c)
	invalid, failed := errors.AsType[*schema.InvalidError](r.c.Validate())
	reported := len(r.problems.list) > 0
	switch {
	case failed:
		for _, fault := range invalid.Faults {
			if at := r.locate(fault); !reported || !r.followsFromAnother(fault, at) {
				r.problems.add(at, "%s", r.describe(fault))
			}
		}
	case !reported:
		for _, fault := range r.model.Warnings(r.c) {
			r.warnings.record(r.locate(fault), !fault.IsRemark, "%s", r.describe(fault))
		}
		r.warnOfImpossibleHeatRates()
	}
}

// describe words a fault, with both rows of a duplicate.
func (r *reader) describe(fault schema.Fault) (text string) {
	if fault.Subject != "" {
		text = fault.Subject + ": "
	}
	if fault.Repeats == 0 || r.grids[fault.Sheet] == nil {
		return text + fault.Message
	}
	first := fault
	first.Row = fault.Repeats - 1
	return fmt.Sprintf("%s%s (rows %d and %d)", text, fault.Message, r.locate(first).row, r.locate(fault).row)
}

// followsFromAnother reports whether a fault is the echo of a problem that
// reading has already reported.
func (r *reader) followsFromAnother(fault schema.Fault, at place) bool {
	g := r.grids[fault.Sheet]
	if g == nil || g.unread[at] {
		return true
	}
	column := g.kind.Column(fault.Column)
	if column == nil {
		return false
	}
	isReference := column.Names != nil || column.Name == "of" || column.Name == "fuel"
	return column.Required && g.lacks(column) || isReference && r.lacksNames()
}

// lacksNames reports whether the names on some sheet could not be read, so that no reference can be judged.
func (r *reader) lacksNames() bool {
	return slices.ContainsFunc([]string{plantsSheet, candidatesSheet, bandsSheet, futuresSheet, hoursSheet}, func(name string) bool {
		g := r.grids[name]
		return len(r.sheets[name]) > 0 && (g == nil || g.lacks(g.kind.Columns[0]))
	})
}

// locate finds a fault's cell. Where its column is not in the file, the row's
// name stands for it, and the header stands for a whole column.
func (r *reader) locate(fault schema.Fault) place {
	g := r.grids[fault.Sheet]
	if g == nil {
		return place{sheet: fault.Sheet}
	}
	f := cmp.Or(g.field(fault.Column), g.find(func(f *field) bool {
		return f.Target() == fault.Column && g.words.Group != f.Column || f.isAcross() && f.Across == fault.Band
	}))
	if f == nil && fault.Row != schema.Nowhere {
		f = g.key()
	}
	switch {
	case f == nil:
		return place{sheet: g.Name}
	case g.rowOf != nil:
		return place{g.Name, cmp.Or(g.rowOf(fault), f.header.row), f.at}
	case g.kind.Settings, fault.Row == schema.Nowhere:
		return place{g.Name, f.header.row, f.at}
	default:
		return place{g.Name, g.numbers[fault.Row], f.at}
	}
}

// warnOfImpossibleHeatRates finds a plant that pays for its fuel, and would be over
// 100% or under 10% efficient in the unit that the file names.
func (r *reader) warnOfImpossibleHeatRates() {
	for _, g := range r.grids {
		rate, price := g.kind.Column("heat_rate"), g.kind.Column("fuel_price")
		for row := 0; row < len(g.numbers) && rate != nil; row++ {
			if price.Number(r.c, row) != schema.Some(0) {
				r.checkHeatRate(r.locate(schema.Fault{Sheet: g.kind.Name, Row: row, Band: schema.Nowhere, Column: rate.Name}), g.kind.Subject(r.c, row)+": ", rate.Number(r.c, row).Value)
			}
		}
	}
}

func (r *reader) checkHeatRate(at place, subject string, rate float64) {
	if perfect := r.units.FuelInMWh(); perfect > 0 && rate > 0 && (rate < perfect || rate > 10*perfect) {
		r.warnings.addCostly(at, "%sa heat rate of %v makes it %.0f%% efficient, in the unit of %s; check the unit, or if these are efficiencies, head the column efficiency", subject, rate, 100*perfect/rate, r.units.Fuel.Source)
	}
}
