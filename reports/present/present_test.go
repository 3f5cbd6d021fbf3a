package present_test

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

func TestFormats(t *testing.T) {
	for _, tt := range []struct{ got, want string }{
		{present.Fixed(-1234567.891, 2), "-1,234,567.89"},
		{present.Fixed(-0.001, 1), "0.0"},
		{present.Fixed(0.125, 2), "0.13"},
		{present.Fixed(-2.5, 0), "-3"},
		{present.Fixed(2.675, 2), "2.68"},
		{present.Fixed(0.12499999999999999, 2), "0.12"},
		{present.Number(0), "0"},
		{present.Number(1000), "1,000"},
		{present.Number(6.625), "6.625"},
		{present.Number(123456.7), "123,457"},
		{present.Number(0.000012), "0.000012"},
		{present.MW(1.5), "1.5 MW"},
		{present.Money(1930376535.41, "USD"), "1,930,376,535 USD"},
		{present.Money(1250.5, "USD"), "1,250.50 USD"},
		{present.Money(123456.78, ""), "123,457"},
		{present.Money(6.625, ""), "6.625"},
		{present.Money(0, "円"), "0 円"},
		{present.RoundMoney(1930376535.41, "USD"), "1.93 billion USD"},
		{present.RoundMoney(999_999_999, ""), "1 billion"},
		{present.RoundMoney(-2.5e12, "JPY"), "-2.5 trillion JPY"},
		{present.RoundMoney(710_000, "EUR"), "710,000 EUR"},
		{present.PerYear(""), "a year"},
		{present.Percent(0), "0%"},
		{present.Percent(1e-30), "<0.1%"},
		{present.Percent(0.001), "0.1%"},
		{present.Percent(0.125), "12.5%"},
		{present.Percent(0.99996), ">99.9%"},
		{present.Percent(math.Nextafter(1, 0)), "100%"},
		{present.Gap(0), "0%"},
		{present.Gap(-1e-15), "0%"},
		{present.Gap(1e-6), "0.0001%"},
		{present.Gap(0.0231), "2.4%"},
		{present.Count(1, "band"), "1 band"},
		{present.Count(1200, "node"), "1,200 nodes"},
	} {
		if tt.got != tt.want {
			t.Errorf("got %q, want %q", tt.got, tt.want)
		}
	}
}

func TestManyLikelyBandsAreNotACertainty(t *testing.T) {
	c, r := &plan.Case{}, &plan.Result{BuildProbability: 1 - math.Pow(0.5, 200)}
	for range 200 {
		r.Bands = append(r.Bands, plan.BandResult{BuildProbability: 0.5})
	}
	if got := present.Percent(present.BuildChance(c, r)); got != ">99.9%" {
		t.Errorf("got %s, want >99.9%%", got)
	}
	r.Bands[7].BuildProbability = 1
	if got := present.Percent(present.BuildChance(c, r)); got != "100%" {
		t.Errorf("with a certain band: got %s, want 100%%", got)
	}
}

func TestOnlyAProvenGapIsCalledOptimal(t *testing.T) {
	c := &plan.Case{Currency: "USD"}
	timedOut := plan.Search{StopReason: plan.TimeLimitReached}
	for want, r := range map[string]plan.Result{
		"Proven optimal. No plan that meets the limits is cheaper by more than 5%.": {
			Status: plan.Optimal, Gap: plan.Some(0.05),
		},
		"Not proven optimal. A quick heuristic was used, which gives no proof. This plan meets every limit, but a cheaper one may exist.": {
			Status: plan.Feasible, Method: plan.SlopeScaling,
		},
		"Stopped without a plan. The search reached its time limit before it found a plan. Any plan costs at least about 2 million USD a year.": {
			Status: plan.Stopped, Search: timedOut, LowerBound: plan.Some(2e6),
		},
	} {
		if got := present.Status(&r) + ". " + present.Proof(c, &r); got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestFuelColors(t *testing.T) {
	for _, same := range [][2]string{{"Coal", "石炭"}, {"NG", "Gas"}, {"ＬＮＧ", "lng"}, {"", present.NoFuel}} {
		if a, b := present.FuelColor(same[0]), present.FuelColor(same[1]); a != b {
			t.Errorf("%q is %s but %q is %s", same[0], a, same[1], b)
		}
	}
	valid := regexp.MustCompile(`^#[0-9A-F]{6}$`)
	taken := map[present.Color]string{present.NewPlantColor: "new plant"}
	for _, fuel := range []string{"Coal", "Imported coal", "Gas", "LNG", "Oil", "Hydro", "Hydrogen", "Fuel 1", "Fuel 2", "アンモニア"} {
		color := present.FuelColor(fuel)
		if other := taken[color]; other != "" || !valid.MatchString(string(color)) {
			t.Errorf("%q is %s, which is malformed or belongs to %q", fuel, color, other)
		}
		taken[color] = fuel
	}
}

// fleet returns a plan in which plant i, on a fuel of its own, gives i+1 MW to
// band i. The hours are in no order, and two bands share theirs.
func fleet(n int) (*plan.Case, *plan.Result) {
	c, r := &plan.Case{}, &plan.Result{Status: plan.Optimal}
	for i := range n {
		name, mw := fmt.Sprint(i), float64(i+1)
		c.Plants = append(c.Plants, plan.Plant{Name: name, Fuel: "Fuel " + name})
		c.Bands = append(c.Bands, plan.Band{
			Name: name, Hours: []float64{500, 8760, 500}[i%3],
			Levels: []plan.Level{{DemandMW: mw, Probability: 1}, {DemandMW: 1000}},
		})
		r.Dispatch = append(r.Dispatch, plan.Dispatch{Plant: name, Band: name, MW: mw})
		r.Bands = append(r.Bands, plan.BandResult{Band: name, CoveredMW: mw})
	}
	return c, r
}

func TestLoadDuration(t *testing.T) {
	layer := func(name string, mw ...float64) present.Layer {
		return present.Layer{Name: name, Color: present.FuelColor(name), MW: mw}
	}
	want := present.Stack{
		Hours:    []float64{0, 500, 8760},
		Layers:   []present.Layer{layer("Fuel 1", 2, 2), layer("Fuel 0", 1, 0), layer("Fuel 2", 3, 0)},
		DemandMW: []float64{6, 2},
	}
	if diff := cmp.Diff(want, present.LoadDuration(fleet(3))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestManyFuelsAreMergedWithoutLoss(t *testing.T) {
	stack := present.LoadDuration(fleet(300))
	var peak float64
	for _, layer := range stack.Layers {
		peak += layer.MW[0]
	}
	if want := 300.0 * 301 / 2; len(stack.Layers) != 12 || peak != want {
		t.Errorf("%d layers of %v MW, want 12 of %v MW", len(stack.Layers), peak, want)
	}
}

func TestImpossibleLevelIsOutsideTheRange(t *testing.T) {
	c, _ := fleet(2)
	if got, want := present.BandDemand(c, 1), (present.Demand{LowestMW: 2, ExpectedMW: 2, HighestMW: 2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSureBuildsAreCommonToEveryPossibleLevel(t *testing.T) {
	c := &plan.Case{Bands: []plan.Band{{Name: "Base", Levels: []plan.Level{{Probability: 0}, {Probability: 0.5}, {Probability: 0.5}}}}}
	r := &plan.Result{Builds: []plan.Build{
		{Band: "Base", Level: 0, Candidate: "Turbine", Units: 1},
		{Band: "Base", Level: 1, Probability: 0.5, Candidate: "Cycle", Units: 3},
		{Band: "Base", Level: 2, Probability: 0.5, Candidate: "Cycle", Units: 2},
		{Band: "Base", Level: 2, Probability: 0.5, Candidate: "Turbine", Units: 1},
	}}
	if got, want := present.Mix(present.SureBuilds(c, r)), "2 × Cycle"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDecisionNamesTheCostliestBands(t *testing.T) {
	c, r := fleet(6)
	if got := present.Decision(c, r)[1]; !strings.HasPrefix(got, "Build nothing") {
		t.Errorf("without builds: got %q", got)
	}
	c.Candidates = []plan.Candidate{{Name: "Engine"}}
	r.BuildProbability = 0.4
	for j := range r.Bands {
		r.Bands[j].BuildProbability, r.Bands[j].ExpectedNewCost = 0.1, float64(j)
		c.Bands[j].Levels = []plan.Level{{DemandMW: float64(j + 2), Probability: 0.1}, {Probability: 0.9}}
		r.Builds = append(r.Builds, plan.Build{Band: r.Bands[j].Band, Candidate: "Engine", Probability: 0.1, Units: 1, MW: 1})
	}
	want := "The chance that new plant is needed is 40%. Build for 5 if its demand exceeds 6 MW (10% chance), " +
		"for 4 if its demand exceeds 5 MW (10% chance), for 3 if its demand exceeds 4 MW (10% chance) and for 3 other bands."
	if got := present.Decision(c, r)[1]; got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestColorsOfOneChartDiffer(t *testing.T) {
	names := []string{"Technology 3", "Technology 4", "Capacity contract", "Wind", "Gas", "NG"}
	colors := present.FuelColors(names)
	if colors["Wind"] != present.FuelColor("Wind") || colors["Gas"] != present.FuelColor("Gas") {
		t.Errorf("a usual fuel lost its colour: %v", colors)
	}
	if colors["NG"] == colors["Gas"] || colors["Capacity contract"] == present.FuelColor("Capacity contract") {
		t.Errorf("two names look alike: %v", colors)
	}
}
