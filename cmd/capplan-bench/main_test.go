package main

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/trial"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/schema"
)

// TestMain lets the test binary stand in for the program in a timed trial.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && (os.Args[1] == trial.Command || os.Args[1] == trial.AsCapplan) {
		main()
		return
	}
	m.Run()
}

func execute(t *testing.T, args ...string) (string, error) {
	var out strings.Builder
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(&out)
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

// printed runs a command, and returns the rows of its tables by their headings.
func printed(t *testing.T, args ...string) (rows []map[string]string) {
	t.Helper()
	out, err := execute(t, args...)
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, out)
	}
	t.Log(out)
	for block := range strings.SplitSeq(strings.TrimSpace(out), "\n\n") {
		lines := strings.Split(block, "\n")
		if !strings.HasPrefix(block, "|") {
			continue
		}
		cells := func(line string) []string { return strings.Split(line[2:len(line)-2], " | ") }
		for _, line := range lines[2:] {
			row := map[string]string{}
			for i, heading := range cells(lines[0]) {
				row[heading] = cells(line)[i]
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func number(t *testing.T, cell string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(strings.NewReplacer(",", "", "×", "").Replace(cell), 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func folderOf(t *testing.T, cases ...schema.Case) string {
	t.Helper()
	dir := t.TempDir()
	if err := writeCases(dir, cases); err != nil {
		t.Fatal(err)
	}
	return dir
}

func needCBC(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("needs cbc on the PATH")
	}
}

// figureOne is the paper's Figure 1, with 1.5 MW of free supply. The cost there
// is 5.25, and the envelope from (0, 9) to (1, 6) to (2, 3.5) gives 4.75.
func figureOne() *plan.Case {
	band := plan.Band{Name: "Band", Hours: 1}
	for mw := range 4 {
		band.Levels = append(band.Levels, plan.Level{DemandMW: float64(mw + 1), Probability: 0.25})
	}
	return &plan.Case{
		Name: "figure-1", Bands: []plan.Band{band},
		Plants:     []plan.Plant{{Name: "Free", CapacityMW: plan.Some(1.5)}},
		Candidates: []plan.Candidate{{Name: "New", FixedCost: 4, CostPerMWh: 2}},
	}
}

func TestTable1(t *testing.T) {
	t.Parallel()
	deep := plantest.Shape{Plants: 10, Bands: 60, Levels: 20}.Ample(1500, 1)
	rows := printed(t, "table1", folderOf(t, figureOne()), "--repeats", "1")
	if got := rows[0]; got["Scenarios"] != "4" || number(t, got["f/q"]) != 2 || got["(OPT−LB)/LB %"] != "10.526" || got["(UB−LB)/LB %"] != "10.526" {
		t.Errorf("got %v, want 4 scenarios, f/q of 2, and both costs 0.5/4.75 above the bound", got)
	}
	rows = printed(t, "table1", folderOf(t, deep), "--repeats", "1", "--time-limit", "200ms")
	if got := rows[0]; !strings.HasPrefix(got["BB ms"], "> ") || !strings.HasPrefix(got["BB subproblems"], "> ") {
		t.Errorf("got %v, want BB marked as cut short", got)
	}
}

func TestTable1NoticesMethodsThatContradictEachOther(t *testing.T) {
	cheap := trial.Outcome{Result: subject.Result{Result: &plan.Result{ExpectedCost: plan.Some(9)}}}
	proven := trial.Outcome{Result: subject.Result{Result: &plan.Result{ExpectedCost: plan.Some(10), LowerBound: plan.Some(10)}}}
	if checkBounds([]trial.Outcome{cheap, proven}) == nil {
		t.Error("a plan at 9 passed under a bound of 10")
	}
}

func TestPeers(t *testing.T) {
	t.Parallel()
	needCBC(t)
	shape := plantest.Shape{Plants: 10, Bands: 15, Levels: 15}
	rows := printed(t, "peers", folderOf(t, shape.Ample(1000, 1), shape.Ample(1500, 2)), "--peers", "cbc", "--repeats", "1")
	var ratios []float64
	for _, row := range rows[:2] {
		ratio := number(t, row["Ratio"])
		if want := number(t, row["CBC ms"]) / number(t, row["capplan ms"]); row["Optimum"] != "agreed" || math.Abs(ratio/want-1) > 0.02 {
			t.Errorf("got %v, want agreement and a ratio of %v", row, want)
		}
		if number(t, row["Command ms"]) <= number(t, row["capplan ms"]) || number(t, row["CBC command ms"]) <= 0 {
			t.Errorf("got %v, want the time of each whole command, which holds its solve", row)
		}
		ratios = append(ratios, ratio)
	}
	mean, least := number(t, rows[2]["Geometric mean"]), number(t, rows[2]["Least"])
	if math.Abs(mean/math.Sqrt(ratios[0]*ratios[1])-1) > 0.02 || least != slices.Min(ratios) || rows[2]["Ratios"] != "2 of 2" {
		t.Errorf("got the summary %v for the ratios %v", rows[2], ratios)
	}
}

func TestDifferentialAgainstCBC(t *testing.T) {
	t.Parallel()
	needCBC(t)
	// Forty seeds in a row meet each kind of case in each form and format.
	if got := printed(t, "differential", "--peers", "cbc", "--cases", "80")[0]; got["Agreed"] != "80" {
		t.Errorf("got %v, want all 80 agreed", got)
	}
}

func TestScaling(t *testing.T) {
	t.Parallel()
	var sizes []string
	for _, row := range printed(t, "scaling", "--plants", "2", "--bands", "3", "--scenarios", "4", "--seeds", "1", "--repeats", "1") {
		sizes = append(sizes, row["Plants"]+" "+row["Bands"]+" "+row["Scenarios"])
		if number(t, row["Time ms"]) <= 0 || number(t, row["Allocated MB"]) <= 0 {
			t.Errorf("got %v, want a time and a size", row)
		}
	}
	if want := []string{"2 3 4", "20 3 4", "2 30 4", "2 3 40"}; !slices.Equal(sizes, want) {
		t.Errorf("got the sizes %q, want %q", sizes, want)
	}
}

func TestGenerateWritesItsSeedAndReplacesNothing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	printed(t, "generate", dir, "--shapes", "hard", "--seed", "7")
	if _, err := execute(t, "generate", dir, "--shapes", "hard", "--seed", "8"); err == nil {
		t.Error("a second run replaced the first one's workbooks")
	}
	for i, want := range suite.Shapes["hard"](7) {
		got, err := suite.Read(filepath.Join(dir, "hard", subject.Name(want)+".xlsx"))
		if err != nil {
			t.Fatal(err)
		}
		if got[0].Hash() != want.Hash() || got[0].Hash() == suite.Shapes["hard"](8)[i].Hash() {
			t.Errorf("%s is not the case of seed 7 alone", subject.Name(want))
		}
	}
}

func TestBadUsage(t *testing.T) {
	for want, args := range map[string][]string{
		"no peer":         {"peers", ".", "--peers", "cplex"},
		"above zero":      {"table1", "--time-limit", "0s"},
		"--plants":        {"scaling", "--plants", "0"},
		"from 1 to 366":   {"sampling", "--days", "400"},
		"no shape":        {"generate", t.TempDir(), "--shapes", "huge"},
		"holds no .xlsx ": {"table1", t.TempDir()},
	} {
		if _, err := execute(t, args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", args, err, want)
		}
	}
}
