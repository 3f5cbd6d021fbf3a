package main

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/peer"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
)

func TestExpansionDifferentialAgainstCBC(t *testing.T) {
	t.Parallel()
	needCBC(t)
	if got := printed(t, "differential", "--expansion", "--peers", "cbc", "--cases", "40", "--seed", "10", "--time-limit", "2m")[0]; got["Agreed"] != "40" {
		t.Errorf("got %v, want all 40 agreed", got)
	}
}

func TestExpansionPeers(t *testing.T) {
	t.Parallel()
	needCBC(t)
	c := expansiontest.Shape{Years: 6, Futures: 2, Plants: 12}.Thermal(1)
	if got := printed(t, "peers", folderOf(t, c), "--peers", "cbc", "--repeats", "1")[0]; got["Case"] != c.Name || got["Optimum"] != "agreed" {
		t.Errorf("got %v, want agreement on %s", got, c.Name)
	}
}

func TestExpansionScaling(t *testing.T) {
	t.Parallel()
	var sizes []string
	for _, row := range printed(t, "scaling", "--expansion", "--years", "1", "--plants", "4", "--reservoirs", "1", "--seeds", "1", "--repeats", "1") {
		sizes = append(sizes, row["Plants"]+" "+row["Weathers"]+" "+row["Futures"]+" "+row["Reservoirs"])
		if number(t, row["Gap %"]) > 0.1 {
			t.Errorf("got %v, want a proof", row)
		}
	}
	if want := []string{"4 1 1 1", "40 1 1 1", "4 10 1 1", "4 1 10 1", "4 1 1 10"}; !slices.Equal(sizes, want) {
		t.Errorf("got the sizes %q, want %q", sizes, want)
	}
}

func TestGeneratedExpansionCasesReadBack(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	printed(t, "generate", dir, "--shapes", "thermal", "--seed", "7")
	for _, want := range suite.Shapes["thermal"](7) {
		got, err := suite.Read(filepath.Join(dir, "thermal", subject.Name(want)+".xlsx"))
		if err != nil {
			t.Fatal(err)
		}
		if got[0].Hash() != want.Hash() {
			t.Errorf("%s is not the case of seed 7", subject.Name(want))
		}
	}
}

// A sample of all twelve days is the case itself, and no sample can beat that.
func TestSampling(t *testing.T) {
	t.Parallel()
	c := expansiontest.Shape{Years: 5, Futures: 1, Plants: 12}.Full(1)
	c.Hours = expansiontest.SampleDays(c.Hours, 12)
	rows := printed(t, "sampling", folderOf(t, c), "--days", "1,12", "--gap", "1e-6")
	one, twelve, all := rows[0], rows[1], rows[2]
	if number(t, one["%"]) < 0 || number(t, one["Cost on the sample"]) <= number(t, one["Cost on every hour"]) {
		t.Errorf("got %v, want a year of peak days to overstate the cost", one)
	}
	if twelve["Cost on the sample"] != all["Cost on every hour"] || number(t, twelve["%"]) != 0 {
		t.Errorf("got %v, want the same as %v", twelve, all)
	}
}

// The reference optima owe nothing to this project, so they check the export itself.
// The hourly cases that CBC needs seconds for are left out.
func TestCBCSolvesExportsToTheReferenceOptima(t *testing.T) {
	t.Parallel()
	const shared = "../../../shared/expansion"
	optima, err := os.ReadFile(filepath.Join(shared, "optima.csv"))
	if err != nil {
		t.Skip("needs the reference cases in ../shared, beside the repository")
	}
	needCBC(t)
	cbc, _ := peer.Find("cbc")
	isQuick := regexp.MustCompile(`^(published/|sliced/|hourly/hourly-(43|47|50|59|61))`)
	for n, line := range strings.Split(string(optima), "\n") {
		if !isQuick.MatchString(line) {
			continue
		}
		cells := strings.Split(strings.TrimSpace(line), ",")
		cases, err := suite.Read(filepath.Join(shared, cells[0]))
		if err != nil {
			t.Fatal(err)
		}
		export, err := subject.NewExport(cases[0], "")
		if err != nil {
			t.Fatal(err)
		}
		settings := peer.Settings{Format: []peer.Format{peer.LP, peer.MPS}[n%2], Gap: 1e-9, TimeLimit: time.Minute}
		got, err := cbc[0].Solve(t.Context(), export.Program, settings)
		if err != nil || string(got.Status) != cells[2] || got.Status.HasPlan() && math.Abs(got.Cost/number(t, cells[3])-1) > 1e-7 {
			t.Errorf("got %s at %v and %v, want %v", got.Status, got.Cost, err, cells)
		}
	}
}
