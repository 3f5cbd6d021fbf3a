package importer

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/plan"
)

// validate applies the rules of a case, and reports each fault at its cell.
func (r *reader) validate() {
	invalid, failed := errors.AsType[*plan.InvalidError](r.c.Validate())
	if !failed {
		if len(r.problems.list) == 0 {
			for _, fault := range r.c.Warnings() {
				r.warnings.addCostly(r.locate(fault), "%s", describe(fault))
			}
			r.warnOfImpossibleHeatRates()
			r.warnOfOvernightCosts()
		}
		return
	}
	reported := len(r.problems.list) > 0
	for _, fault := range invalid.Faults {
		if at := r.locate(fault); !reported || !r.followsFromAnother(fault, at) {
			r.problems.add(at, "%s", describe(r.withTwinRow(fault, at)))
		}
	}
}

// withTwinRow rewords the fault of a name that is used twice, so that it names both rows.
func (r *reader) withTwinRow(fault plan.Fault, at place) plan.Fault {
	g := r.grids[fault.Sheet]
	if g == nil || g.key() == nil || g.key().at != at.column || fault.Row == plan.Nowhere || !strings.HasPrefix(fault.Message, "the name is already taken") {
		return fault
	}
	first := g.firstRowNamed(g.rows[fault.Row].At(at.column).String())
	fault.Message = fmt.Sprintf("rows %d and %d have the same name; rename or delete one of them", first, at.row)
	return fault
}

func (g *grid) firstRowNamed(name string) int {
	if g.firstRows == nil {
		g.firstRows = map[string]int{}
		for _, row := range slices.Backward(g.rows) {
			g.firstRows[plan.FoldName(row.At(g.key().at).String())] = row.Number
		}
	}
	return g.firstRows[plan.FoldName(name)]
}

func describe(fault plan.Fault) string {
	if fault.Subject == "" {
		return fault.Message
	}
	return fault.Subject + ": " + fault.Message
}

// followsFromAnother reports whether a fault is the echo of a problem that
// reading has already reported.
func (r *reader) followsFromAnother(fault plan.Fault, at place) bool {
	g := r.grids[fault.Sheet]
	switch {
	case g == nil, g.unread[at]:
		return true
	case fault.Sheet == plan.SheetFuels && fault.Column == "fuel":
		return r.grids[plan.SheetPlants] == nil || g.field("fuel") == nil
	default:
		column := fault.Sheet.Column(fault.Column)
		return column != nil && column.Required && !g.joint && g.field(column.Name) == nil
	}
}

// locate finds a fault's cell. Where its column is not in the file, the row's
// name stands for it, and the header stands for a whole column.
func (r *reader) locate(fault plan.Fault) place {
	g := r.grids[fault.Sheet]
	if g == nil {
		return place{sheet: string(fault.Sheet)}
	}
	f := g.field(fault.Column)
	if f == nil && fault.Column == "heat_rate" {
		f = g.field(efficiencyColumn.Name)
	}
	if f == nil && fault.Band != plan.Nowhere {
		f = g.bandField(fault.Band)
	}
	if f == nil && fault.Row != plan.Nowhere {
		f = g.key()
	}
	if f == nil {
		return place{sheet: g.Name}
	}
	row := f.header.row
	switch {
	case fault.Sheet == plan.SheetCase:
	case fault.Sheet == plan.SheetHeatRates:
		row = r.heatRateRows[fault.Row]
	case fault.Band != plan.Nowhere && !g.joint:
		if rows := r.levelRows[fault.Band]; len(rows) > 0 {
			row = rows[max(fault.Row, 0)]
		}
	case fault.Row != plan.Nowhere:
		row = g.rows[fault.Row].Number
	}
	return place{g.Name, row, f.at}
}
