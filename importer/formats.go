package importer

import (
	"fmt"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// formattedFigure reads a number whose format may print a unit beside it, or show
// it in thousands. What the cell shows must agree with what its header says.
func (r *reader) formattedFigure(f *field, cell table.Cell, at place) (plan.Optional, error) {
	shown := cell.Shown()
	if shown.Unit == "" && shown.Value == cell.Number || cell.Number == 0 {
		return r.inHeaderUnit(f, cell.Number, at)
	}
	isMoney := shapes[f.column.Unit][0] == money
	unit, err := table.ParseUnit(shown.Unit)
	// A currency's sign often strays onto other columns with a copied format.
	if err == nil && !unit.IsZero() && (isMoney || !isBareCurrency(unit)) {
		factor, err := r.cellFactor(f, shown.Unit, at)
		switch {
		case err != nil:
			return plan.Optional{}, fmt.Errorf("%s has a number format that shows the unit %s: %w", f.column.Name, quote(shown.Unit), err)
		case factor < 1 && shown.Value <= 1 && isNearOne(f.column):
			return plan.Optional{}, fmt.Errorf("%s is %v in a format that only adds a %% sign, so it could mean %[2]v%% or %v%%; set the format to Percentage and type it again", f.column.Name, shown.Value, table.Convert(shown.Value, 100))
		case !isBareCurrency(unit):
			return plan.Some(table.Convert(shown.Value, factor)), nil
		}
	}
	// The stored number counts if it is the one shown, if the header's unit undoes
	// the format's scaling, or if it is a sum of money under a header without a scale.
	switch {
	case shown.Value == cell.Number:
		return r.inHeaderUnit(f, cell.Number, at)
	case table.Convert(shown.Value, f.factor) == table.Convert(cell.Number*10, 0.1), f.factor == 1 && (isMoney || !f.hasUnit && shapes[f.column.Unit][0] != power):
		return plan.Some(cell.Number), nil
	default:
		return plan.Optional{}, fmt.Errorf("%s holds %s but its number format shows %v, and either could be meant under %s; set the format to General, and enter the figure in the header's unit", f.column.Name, cell, shown.Value, quote(f.title))
	}
}

func isBareCurrency(unit table.Unit) bool {
	return unit.Scale == 1 && len(unit.Per) == 0 && len(unit.Of) == 1 && unit.Of[0].Quantity == table.Money && unit.Of[0].Size == 1
}

// isNearOne reports whether a column's shares are never as small as 1%.
func isNearOne(column *plan.Column) bool {
	return column.Name == "availability" || column == efficiencyColumn
}
