package plan_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/schema"
)

// Nothing in the program itself goes through these names, but released programs do.
func TestReleasedSheetsAndColumnsReachTheCase(t *testing.T) {
	c := plantest.Harbour()
	vom, fuel := plan.SheetPlants.Column("variable O&M"), plan.SheetPlants.Columns()[1]
	if vom.Sheet != plan.SheetPlants || !vom.Numeric() || !vom.Stored() || vom.Range() != "0 or more" || plan.SheetPlants.Column("hours") != nil {
		t.Errorf("got the column %+v", vom)
	}
	if vom.Number(c, 0) != plan.Some(0) || vom.Value(c, 0) != (plan.Value{}) || plan.SheetPlants.Column("availability").Number(c, 0).Set {
		t.Error("a blank should be zero as a Number only where it is kept as zero, and blank as a Value")
	}
	vom.SetNumber(c, 0, plan.Some(-3))
	fuel.SetText(c, 0, "Oil")
	table := c.Table(plan.SheetPlants)
	for row := range table.Rows {
		if got := row[slices.Index(table.Columns, vom)]; got.Number != plan.Some(-3) || fuel.Text(c, 0) != "Oil" || c.Len(plan.SheetPlants) != 1 {
			t.Errorf("got the row %v", row)
		}
	}
	if rates := c.Table(plan.SheetHeatRates).Columns; len(rates) != 2 || rates[1].Name != "Peak" || rates[1].Stored() {
		t.Errorf("Heat rates has the columns %+v", rates)
	}
	if !plan.SheetBands.Required() || plan.SheetFuels.Required() || plan.SheetBands.Help() == "" || !slices.Contains(plan.SheetBands.Aliases(), "Load bands") {
		t.Error("the sheets are not described as they were")
	}

	released, _ := errors.AsType[*plan.InvalidError](c.Validate())
	shared, _ := errors.AsType[*schema.InvalidError](c.Validate())
	if released.Faults[0].Sheet != plan.SheetPlants || shared.Faults[0].Column != "vom_per_mwh" {
		t.Errorf("got the faults %+v and %+v", released.Faults, shared.Faults)
	}
}
