package cli_test

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"
	"time"
)

// demandFields is the part of the demand command's JSON that is a contract.
type demandFields struct {
	Years []struct {
		Year      int
		Hours     float64
		PeakMW    float64 `json:"peak_mw"`
		EnergyGWh float64 `json:"energy_gwh"`
	}
	Bands []struct {
		Band  string
		Hours float64
	}
	Scenarios []struct {
		Scenario    string
		Probability float64
		DemandMW    []float64 `json:"demand_mw"`
	}
}

// writeYear writes load-YEAR.csv, in which North and South add up to 80 MW, and to
// 120 MW for the hour after noon.
func (d desk) writeYear(year int) {
	rows := []string{"Time,North,South"}
	for at := time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC); at.Year() == year; at = at.Add(time.Hour) {
		rows = append(rows, fmt.Sprintf("%s,30,%d", at.Format(time.DateTime), map[bool]int{false: 50, true: 90}[at.Hour() == 12]))
	}
	d.writeFile(fmt.Sprintf("load-%d.csv", year), rows...)
}

func (d desk) writeFile(name string, lines ...string) {
	if err := os.WriteFile(d.path(name), []byte(strings.Join(lines, "\n")), 0o600); err != nil {
		d.Fatal(err)
	}
}

func TestDemandFromHistoryToPlan(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.writeYear(2022)
	d.writeYear(2023)
	// A fleet that has no bands yet.
	if err := os.Mkdir(d.path("fleet"), 0o700); err != nil {
		t.Fatal(err)
	}
	d.writeFile("fleet/Plants.csv", "plant,capacity_mw,vom_per_mwh", "Quay,80.000,10")
	d.writeFile("fleet/Candidates.csv", "candidate,fixed_cost,cost_per_mwh", "Turbine,50000,30")

	files := d.path("load-202?.csv")
	if _, stderr := d.run(2, "demand", files); !strings.Contains(stderr, "--column North") || !strings.Contains(stderr, "--column South") {
		t.Errorf("does not ask which column:\n%s", stderr)
	}
	var built demandFields
	command := []string{"demand", files, "--column", "North", "--column", "C", "--bands", "2", "--into", d.path("fleet"), "-o", d.path("case.xlsx")}
	d.runJSON(0, &built, command...)
	const want = "{[{2022 8760 120 715.4} {2023 8760 120 715.4}] [{Band 1 8760} {Band 2 365}] [{2022 0.5 [80 40]} {2023 0.5 [80 40]}]}"
	if got := fmt.Sprint(built); got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	// Quay runs all year for 7,008,000, and a turbine takes the peak for 50,000 + 40 × 365 × 30.
	var run runFields
	if d.runJSON(0, &run, "run", d.path("case.xlsx"), "-o", d.path("plan.xlsx")); math.Abs(run.ExpectedCost-7_496_000) > 1 {
		t.Errorf("got a cost of %v, want 7,496,000", run.ExpectedCost)
	}

	// An output can be built on again, but never over an input.
	again := []string{"demand", files, "--column", "South", "--into", d.path("case.xlsx"), "-o"}
	d.run(2, append(again, d.path("case.xlsx"))...)
	d.run(0, append(again, d.path("next.xlsx"))...)
	if _, stderr := d.run(0, "check", d.path("next.xlsx")); strings.Contains(stderr, "warning") {
		t.Errorf("its own workbook gets a warning:\n%s", stderr)
	}
	wantChartOf(t, d.path("next.xlsx"), "<c:v>90</c:v>")
}

func TestAFolderThatDoesNotShowItsEncoding(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	if err := os.CopyFS(d.path("cove"), os.DirFS("testdata/cove")); err != nil {
		t.Fatal(err)
	}
	d.writeFile("cove/Plants.csv", "plant,capacity_mw,vom_per_mwh", "\xba\xb8\xb7\xc9,100,10")
	if _, stderr := d.run(2, "check", d.path("cove")); !strings.Contains(stderr, "보령") || !strings.Contains(stderr, "--encoding") {
		t.Errorf("does not ask for the encoding:\n%s", stderr)
	}
	d.run(0, "import", d.path("cove"), "--encoding", "cp949")
	d.run(0, "variant", "cove", "larger", "--set", "plants[보령].capacity_mw=110")
}

func TestDemandIntoAnExpansionCase(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.writeYear(2022)
	d.writeYear(2023)
	if err := os.Mkdir(d.path("fleet"), 0o700); err != nil {
		t.Fatal(err)
	}
	d.writeFile("fleet/Case.csv", "setting,value", "first_year,2030", "last_year,2030", "discount_rate,0", "unserved_cost,1000")
	d.writeFile("fleet/Plants.csv", "plant,capacity_mw,vom_per_mwh,profile", "Quay,100,10,", "Ridge,40,0,wind")
	command := []string{"demand", d.path("load-202?.csv"), "--into", d.path("fleet"), "--profile", "wind=North@60"}
	if _, stderr := d.run(2, append(command, "--growth", "5%")...); !strings.Contains(stderr, "Outlook") {
		t.Errorf("does not say where growth belongs:\n%s", stderr)
	}
	if stdout, _ := d.run(0, append(command, "-o", d.path("case.xlsx"))...); !strings.Contains(stdout, "given capacity of 60 MW") {
		t.Errorf("does not say how the profile was scaled:\n%s", stdout)
	}
	// Ridge gives 20 MW, which leaves Quay 30 MW, and 70 MW for an hour a day.
	var run runFields
	if d.runJSON(0, &run, "run", d.path("case.xlsx"), "-o", d.path("plan.xlsx")); math.Abs(run.ExpectedCost-10*365*(23*30+70)) > 1e-3 {
		t.Errorf("got a cost of %v, want 2,774,000", run.ExpectedCost)
	}

	var built struct {
		Weathers []struct{ Weather string }
		Profiles []struct {
			ScaledBy string `json:"scaled_by"`
			MW       float64
		}
	}
	d.runJSON(0, &built, "demand", d.path("load-202?.csv"), "--into", d.path("case.xlsx"), "--profile", "wind=South", "-o", d.path("next.xlsx"))
	if got, want := fmt.Sprint(built), "{[{2022} {2023}] [{peak 90}]}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, stderr := d.run(0, "check", d.path("next.xlsx")); strings.Contains(stderr, "skipped") {
		t.Errorf("its own sheets get a warning:\n%s", stderr)
	}
}

func wantChartOf(t *testing.T, path, point string) {
	workbook, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer workbook.Close()
	charts, _ := fs.Glob(workbook, "xl/charts/chart*.xml")
	if len(charts) == 0 {
		t.Fatal("there is no chart")
	}
	if chart, _ := fs.ReadFile(workbook, charts[len(charts)-1]); !strings.Contains(string(chart), point) {
		t.Errorf("the last chart lacks the point %s", point)
	}
}

func TestDemandIntoRTSGMLC(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.run(0, "demand", shared(t, "data", "rts-gmlc", "DAY_AHEAD_regional_Load.csv"), "--column", "1", "--column", "2", "--column", "3",
		"--bands", "8", "--growth", "0%:0.25,5%:0.5,12%:0.25", "--into", shared(t, "cases", "real", "rts-gmlc.xlsx"), "-o", d.path("case.xlsx"))
	var run runFields
	if d.runJSON(0, &run, "run", d.path("case.xlsx"), "-o", d.path("plan.xlsx")); run.Status != "optimal" || run.Case != "rts-gmlc" {
		t.Errorf("got %+v, want an optimal run of rts-gmlc", run)
	}
	if _, err := os.Stat(d.path("plan.xlsx")); err != nil {
		t.Error(err)
	}
}
