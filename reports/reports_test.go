package reports_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/plan"
)

func TestTablesHoldTheWorkedFigures(t *testing.T) {
	c, run := harbour()
	w := report(t, c, run)
	for sheet, want := range map[string][][]string{
		"Capacity decisions": {
			{"Base", "8000", "100", "102.5", "110", "110", "0", "0", "0"},
			{"Peak", "1000", "40", "52.5", "90", "50", "0.25", "10", "710000"},
			{"Total", "", "", "155", "", "160", "", "10", "710000"},
		},
		"Scenarios": {
			{"Low", "0.75", "140", "Nothing", "0", "0", "25960000", "19470000"},
			{"High", "0.25", "200", "2 × Turbine", "40", "2840000", "28800000", "7200000"},
			{"Total", "1", "", "", "", "", "", "26670000"},
		},
		"Builds": {
			{"Base", "Low", "0.75", "100", "110", "Nothing"},
			{"Base", "High", "0.25", "110", "110", "Nothing"},
			{"Peak", "Low", "0.75", "40", "50", "Nothing"},
			{"Peak", "High", "0.25", "90", "50", "Turbine", "2", "40", "2840000", "710000"},
			{"Total", "", "", "", "", "", "", "", "", "710000"},
		},
		"New plant": {
			{"Turbine", "0.5", "10", "10000", "5000", "710000"},
			{"Total", "0.5", "10", "10000", "5000", "710000"},
		},
		"Dispatch": {
			{"Quay", "Coal", "90", "90"},
			{"Pier", "Gas", "50", "", "50"},
			{"Weir", "", "20", "20"},
			{"Total", "", "160", "110", "50"},
		},
		"Fuel and CO2": {
			{"Coal", "90", "720000", "7200000", "", "720000", "23760000", "33"},
			{"No fuel named", "20", "160000", "", "", "0", "0", "0"},
			{"Gas", "50", "50000", "400000", "400000", "20000", "2200000", "44"},
			{"Total", "160", "930000", "", "", "740000", "25960000"},
		},
		"Plant output": {
			{"Quay", "Coal", "90", "90", "720000", "7200000", "720000", "14400000", "2160000", "7200000", "23760000"},
			{"Pier", "Gas", "60", "50", "50000", "400000", "20000", "2000000", "0", "200000", "2200000"},
			{"Weir", "", "20", "20", "160000", "0", "0", "0", "0", "0", "0"},
			{"Total", "", "", "160", "930000", "", "740000", "16400000", "2160000", "7400000", "25960000"},
		},
		"Limits": {
			{"Fuel supply", "Gas", "fuel units a year", "400000", "400000", "1", "Yes", "0.004", "fuel unit more"},
			{"Plant capacity", "Weir", "MW", "20", "20", "1", "Yes", "264005", "MW more"},
			{"Plant capacity", "Quay", "MW", "90", "90", "1", "Yes", "5", "MW more"},
			{"Plant capacity", "Pier", "MW", "60", "50", "0.833333333333333", "No"},
		},
		"Input heat rates": {{"Pier", "x", "8"}},
		"Input scenarios":  {{"Low", "0.75", "100", "40"}, {"High", "0.25", "110", "90"}},
	} {
		if _, got := w.table(sheet); !cmp.Equal(got, want) {
			t.Errorf("%s (-want +got):\n%s", sheet, cmp.Diff(want, got))
		}
	}
}

func TestSummaryStatesTheDecision(t *testing.T) {
	c, run := harbour()
	wantAll(t, report(t, c, run).text("Summary"),
		"Capacity plan: harbour",
		"Version 2, run 7, solved 3 May 2026 at 09:30 UTC",
		"Proven optimal. No plan that meets the limits has a lower expected cost.",
		"|26670000|",
		"each band builds its own plant once demand is known",
		"Commit 160 MW from the 3 existing plants, against an expected peak demand of 155 MW.",
		"The chance that new plant is needed is 25%. Build for Peak if its demand exceeds 50 MW (25% chance).",
		"new plant supplies 10 MW, all from Turbine.",
		"Easing a binding limit would lower the cost: Fuel supply (Gas), by 0.004 EUR a year for each fuel unit more.",
		"The expected cost is 26.67 million EUR a year: 25.96 million EUR to run the fleet and 710,000 EUR for new plant.",
	)
}

func TestLoadDurationChartIsAStaircase(t *testing.T) {
	c, run := harbour()
	rows := report(t, c, run).rows("Chart data")
	want := [][]string{
		{"Hours", "Coal", "No fuel named", "Gas", "New plant (expected)", "Expected demand"},
		{"0", "90", "20", "50", "10", "155"},
		{"1000", "90", "20", "50", "10", "155"},
		{"1000", "90", "20", "0", "0", "102.5"},
		{"8000", "90", "20", "0", "0", "102.5"},
	}
	start := slices.IndexFunc(rows, func(row []string) bool { return len(row) > 0 && row[0] == "Hours" })
	if diff := cmp.Diff(want, rows[start:start+len(want)]); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestUnprovenPlanIsMarkedOnEverySheetOfIt(t *testing.T) {
	c, run := harbour()
	run.Status, run.StopReason, run.Gap = plan.Feasible, plan.TimeLimitReached, plan.Some(0.0231)
	w := report(t, c, run)
	wantAll(t, w.text("Summary"), "reached its time limit", "up to 2.4% cheaper")
	for _, sheet := range w.GetSheetList() {
		if !strings.HasPrefix(sheet, "Input") && sheet != "Chart data" {
			wantAll(t, w.text(sheet), "Not proven optimal")
		}
	}
}

func TestProofToALooseGapIsNotCalledOptimal(t *testing.T) {
	c, run := harbour()
	run.Options.Gap, run.Gap = 0.05, plan.Some(0.0095)
	w := report(t, c, run)
	for _, sheet := range w.GetSheetList() {
		footer := succeed[*excelize.HeaderFooterOptions](t)(w.GetHeaderFooter(sheet)).OddFooter
		wantAll(t, footer, "Proven to within 0.95%")
		if strings.Contains(w.text(sheet)+footer, "Proven optimal") {
			t.Errorf("sheet %q calls the plan optimal", sheet)
		}
	}
	wantAll(t, w.text("Builds"), "Proven to within 0.95%")
	if tone := reports.Standing(&run.Result).Tone; tone != document.Caution {
		t.Errorf("the banner's tone is %s", tone)
	}
}

func TestOnlyCostlyWarningsReachTheFirstPage(t *testing.T) {
	c, run := harbour()
	run.Warnings = []plan.Warning{
		{Sheet: "Plants", Cell: "H1", Message: "column Region is skipped"},
		{Sheet: "Plants", Cell: "C2", Message: "Quay runs free", AffectsCost: true},
	}
	w := report(t, c, run)
	wantAll(t, w.text("Summary"), "The cost may be wrong. Plants", "C2: Quay runs free.")
	if strings.Contains(w.text("Summary"), "Region") {
		t.Error("a harmless warning is on the first page")
	}
	want := [][]string{{"Plants", "C2", "Quay runs free", "Yes"}, {"Plants", "H1", "column Region is skipped", "No"}}
	if _, got := w.table("Input warnings"); !cmp.Equal(got, want) {
		t.Errorf("(-want +got):\n%s", cmp.Diff(want, got))
	}
}

func TestInfeasibleRunListsItsRemedies(t *testing.T) {
	c, run := harbour()
	run.Result = plan.Result{Status: plan.Infeasible, Conflicts: []plan.Conflict{
		{Limit: plan.Limit{Kind: plan.CapacityLimit, Subject: "Pier", Bound: 60}},
		{Limit: plan.Limit{Kind: plan.FuelMinimum, Subject: "Gas", Bound: 500_000}, RelaxTo: plan.Some(480_000)},
	}}
	w := report(t, c, run)
	wantAll(t, w.text("Summary"), "Infeasible. No plan can meet all the limits", "Lower it to")
	want := [][]string{
		{`annual_minimum of "Gas" on sheet Fuels`, "fuel units a year", "500000", "Lower it to", "480000"},
		{`capacity_mw of "Pier" on sheet Plants`, "MW", "60", "Can stay"},
	}
	if _, got := w.table("Conflicts"); !cmp.Equal(got, want) {
		t.Errorf("Conflicts (-want +got):\n%s", cmp.Diff(want, got))
	}
}

func TestStoppedRunShowsNoPlan(t *testing.T) {
	c, run := harbour()
	run.Result = plan.Result{Status: plan.Stopped, Search: plan.Search{StopReason: plan.Interrupted}}
	w := report(t, c, run)
	wantAll(t, w.text("Summary"), "Stopped without a plan. The search was interrupted before it found a plan.")
	got := slices.DeleteFunc(w.GetSheetList(), func(s string) bool { return strings.HasPrefix(s, "Input") })
	if want := []string{"Summary", "Run"}; !slices.Equal(got, want) {
		t.Errorf("sheets = %q, want %q", got, want)
	}
}

func TestBindingChanceIsNotUsedUpAndHasNoRate(t *testing.T) {
	c, run := harbour()
	run.Limits = []plan.LimitUse{{Limit: plan.Limit{Kind: plan.BuildProbabilityLimit, Subject: "Peak", Bound: 0.3}, Used: 0.25, Binding: true}}
	wantAll(t, report(t, c, run).text("Limits"), "Chance of building|Peak|probability|0.3|0.25||Yes||No rate: solve a variant")
}

func TestCappedLogIsStated(t *testing.T) {
	c, run := harbour()
	run.Nodes, run.Options.LogLimit = 2000, 1000
	wantAll(t, report(t, c, run).text("Run"), "Nodes|2000|Subproblems searched; the stored log is capped at 1,000 rows")
}

func TestNamesStayText(t *testing.T) {
	for _, name := range []string{"=1+1", "@SUM(A1)", "O'Hare; DROP", "../x", "001", "東京 1号", `<a href="x">&P`, strings.Repeat("長", 300)} {
		c, run := harbour()
		c.Name, run.Input.Case, c.Currency = name, name, name
		c.Plants[0].Name, c.Plants[0].Fuel, run.Dispatch[0].Plant = name, name, name
		c.Bands[1].Name, run.Bands[1].Band, run.Dispatch[1].Band, run.Builds[0].Band = name, name, name, name

		w := report(t, c, run)
		header, body := w.table("Dispatch")
		if got, want := []string{body[0][0], body[0][1], header[4]}, []string{name, name, name}; !slices.Equal(got, want) {
			t.Errorf("plant, fuel and band = %q, want %q", got, name)
		}
	}
}

func TestIndependentBandsHaveLevelsInPlaceOfScenarios(t *testing.T) {
	c, run := harbour()
	for j := range c.Bands {
		c.Bands[j].Levels = c.Demand(j)
		c.Bands[j].Levels[1].Scenario = ""
	}
	c.Scenarios = nil
	w := report(t, c, run)
	if slices.Contains(w.GetSheetList(), "Scenarios") {
		t.Error("independent bands have a Scenarios sheet")
	}
	wantAll(t, w.text("Builds"), "Peak|Level 2|0.25|90|50|Turbine")
	if diff := cmp.Diff([]float64{100, 110, 40, 90}, w.column("Input scenarios", "demand_mw")); diff != "" {
		t.Errorf("demand (-want +got):\n%s", diff)
	}
}

func TestRunOfAnotherCaseIsRefused(t *testing.T) {
	for what, change := range map[string]func(*plan.Case){
		"plant":     func(c *plan.Case) { c.Plants[0].Name = "Other" },
		"band":      func(c *plan.Case) { c.Bands[0].Name = "Other" },
		"bands":     func(c *plan.Case) { c.Bands = c.Bands[:1] },
		"candidate": func(c *plan.Case) { c.Candidates[0].Name = "Other" },
		"scenario":  func(c *plan.Case) { c.Scenarios = c.Scenarios[:1] },
	} {
		c, run := harbour()
		change(c)
		var out bytes.Buffer
		if err := reports.WriteRun(&out, c, run, nil); err == nil || out.Len() > 0 {
			t.Errorf("other %s: error %v and %d bytes, want an error and nothing written", what, err, out.Len())
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFailedWriteIsReported(t *testing.T) {
	c, run := harbour()
	if err := reports.WriteRun(fullDisk{}, c, run, nil); !errors.Is(err, errFull) {
		t.Errorf("error = %v, want %v", err, errFull)
	}
}

func wantAll(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("missing %q in:\n%s", want, text)
		}
	}
}

func TestRunSheetPrintsOnOnePage(t *testing.T) {
	c, run := harbour()
	layout, err := report(t, c, run).GetPageLayout("Run")
	if err != nil || *layout.FitToWidth != 1 || *layout.FitToHeight != 1 {
		t.Errorf("got %+v (%v), want one page each way", layout, err)
	}
}
