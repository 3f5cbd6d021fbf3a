package reports_test

import (
	"io"
	"slices"
	"testing"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// dearerGas is harbour with its 400,000 units of gas each costing 1 more, in an unproven run.
func dearerGas() (first, last present.Compared) {
	first.Case, first.Run = harbour()
	last.Case, last.Run = harbour()
	last.Case.Plants[1].FuelPrice = plan.Some(6)
	last.Run.ID, last.Run.Input.Number, last.Run.Status = 8, 3, plan.Feasible
	last.Run.Costs.FleetFuel += 400_000
	last.Run.ExpectedCost.Value += 400_000
	first.Run.Input.AsOf, last.Run.Input.AsOf = "2025-03-31", "2025-09-30"
	return first, last
}

func inputsOf(first, last present.Compared) present.Difference {
	return present.NewDifference(first.Run.Input, first.Case, last.Run.Input, last.Case)
}

func TestComparisonHoldsTheBridgeAndMarksTheUnproven(t *testing.T) {
	first, last := dearerGas()
	c := &present.Comparison{Runs: []present.Compared{first, last}, Inputs: inputsOf(first, last), Bridge: &plan.Bridge{
		Causes: []plan.Cause{{Groups: []plan.Group{plan.GroupFuelPrices}, Amount: 300_000, Margin: 20}}, Remainder: 100_000,
	}}
	w := readBack(t, func(w io.Writer) error { return reports.WriteComparison(w, c) })
	wantAll(t, w.text("Summary"), "costs 400,000 EUR a year more", "Fuel prices|||300000", "299980||300020", "Unproven remainder|||100000", "Total|||400000",
		"harbour@3 (run 8): Not proven optimal", "off by up to 20 EUR", "Fuel price of Pier up from 5 to 6.")
	wantAll(t, w.text("Side by side"), "Run 7|Run 8 (unproven)|Change", "Expected cost|26670000|27070000|400000", "Peak|0.25|0.25|0")
	wantAll(t, w.text("Fuel and CO2"), "Gas|400000|400000|0", "Total|745000|745000|0")
	wantAll(t, w.text("Chart data"), "Run 8 (unproven)\n27.07 million||27070000")
}

func TestComparisonOfRunsWithoutPlans(t *testing.T) {
	first, last := dearerGas()
	first.Run.Result, last.Run.Result = plan.Result{Status: plan.Infeasible}, plan.Result{Status: plan.Stopped}
	c := &present.Comparison{Runs: []present.Compared{first, last}}
	w := readBack(t, func(w io.Writer) error { return reports.WriteComparison(w, c) })
	wantAll(t, w.text("Summary"), "cannot be compared", "Infeasible", "Stopped without a plan")
	if got := w.GetSheetList(); !slices.Equal(got, []string{"Summary", "Runs"}) {
		t.Errorf("got the sheets %q, want none that is empty", got)
	}
}

func TestDifferenceListsOldAgainstNew(t *testing.T) {
	w := readBack(t, func(w io.Writer) error { return reports.WriteDifference(w, inputsOf(dearerGas())) })
	wantAll(t, w.text("Input changes"), "Plants|Pier|fuel_price|Changed|5|6|0.")
}

func TestHistoryChartsOnlyWhatIsSolved(t *testing.T) {
	first, last := dearerGas()
	h := &present.History{Case: "harbour", Rounds: []present.Round{
		{Version: first.Run.Input, Case: first.Case, Run: first.Run},
		{Version: last.Run.Input, Case: last.Case, Run: last.Run, Inputs: new(inputsOf(first, last))},
		{Version: plan.Version{Number: 4, AsOf: "2026-01-01"}, Case: last.Case, Inputs: new(inputsOf(last, last))},
	}}
	w := readBack(t, func(w io.Writer) error { return reports.WriteHistory(w, h) })
	wantAll(t, w.text("Summary"), "went up 1.5%", "A cheaper plan may exist for version 3")
	wantAll(t, w.text("Versions"), "3|45930|8|Not proven optimal|EUR|27070000|400000|0.25", "4|46023||Not solved") // Excel's days
	wantAll(t, w.text("Chart data"), "2025-09-30 (v3), unproven\n27.07 million|26360000|710000|Chance")
}
