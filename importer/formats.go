package importer

import (
	"fmt"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/internal/units"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// formattedFigure reads a number whose format may print a unit beside it, or show
// it in thousands. What the cell shows must agree with what its header says.
func (r *reader) formattedFigure(f *field, cell table.Cell, at place) (schema.Optional, error) {
	shown := cell.Shown()
	if shown.Unit == "" && shown.Value == cell.Number || cell.Number == 0 {
		return r.inHeaderUnit(f, cell.Number, at)
	}
	isMoney := units.Counts(f.Column.Unit) == table.Money
	unit, err := table.ParseUnit(shown.Unit)
	// A currency's sign often strays onto other columns with a copied format.
	if err == nil && !unit.IsZero() && (isMoney || !units.IsBareCurrency(unit)) {
		factor, err := r.cellFactor(f, shown.Unit, at)
		switch {
		case err != nil:
			return schema.Optional{}, fmt.Errorf("%s has a number format that shows the unit %s: %w", f.Column.Name, typed.Quote(shown.Unit), err)
		case factor < 1 && shown.Value <= 1 && isNearOne(f.Column):
			return schema.Optional{}, fmt.Errorf("%s is %v in a format that only adds a %% sign, so it could mean %[2]v%% or %v%%; set the format to Percentage and type it again", f.Column.Name, shown.Value, table.Convert(shown.Value, 100))
		case !units.IsBareCurrency(unit):
			return schema.Some(table.Convert(shown.Value, factor)), nil
		}
	}
	// The stored number counts if it is the one shown, if the header's unit undoes
	// the format's scaling, or if it is a sum of money under a header without a scale.
	switch {
	case shown.Value == cell.Number:
		return r.inHeaderUnit(f, cell.Number, at)
	case table.Convert(shown.Value, f.factor) == schema.AsKept(cell.Number), f.factor == 1 && (isMoney || !f.HasUnit && units.Counts(f.Column.Unit) != table.Power):
		return schema.Some(cell.Number), nil
	default:
		return schema.Optional{}, fmt.Errorf("%s holds %s but its number format shows %v, and either could be meant under %s; set the format to General, and enter the figure in the header's unit", f.Column.Name, cell, shown.Value, typed.Quote(f.Title))
	}
}
