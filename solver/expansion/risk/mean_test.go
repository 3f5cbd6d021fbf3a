package risk

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
)

func timelineOf(t *testing.T, c *expansion.Case) *expansion.Timeline {
	t.Helper()
	if err := c.Validate(); err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	timeline, err := c.Timeline()
	if err != nil {
		t.Fatal(err)
	}
	return timeline
}

func TestMeanCaseByHand(t *testing.T) {
	flat := func(future string, q expansion.Quantity, of string, figure expansion.Figure) expansion.Trend {
		figure.Year = 2030
		return expansion.Trend{Future: future, Quantity: q, Of: of, Figures: []expansion.Figure{figure}}
	}
	c := &expansion.Case{
		Name: "dam", FirstYear: 2030, LastYear: 2030, UnservedCost: 1000,
		Plants:  []expansion.Plant{{Name: "Old", CapacityMW: 9, Technology: expansion.Technology{Fuel: "Gas", HeatRate: plan.Some(8), FuelPrice: plan.Some(4)}}},
		Futures: []expansion.Future{{Name: "Mean", Probability: 0.25}, {Name: "Dry", Probability: 0.75, KnownIn: 2031}},
		Outlook: []expansion.Trend{
			flat("Mean", expansion.QuantityWeather, "", expansion.Figure{Weather: "Mild"}),
			flat("Dry", expansion.QuantityWeather, "", expansion.Figure{Weather: "Hot"}),
			flat("Dry", expansion.QuantityFuelPrice, "Gas", expansion.Figure{Value: 8}),
			flat("Dry", expansion.QuantityCO2Cap, "", expansion.Figure{Value: 500}),
		},
		Hours: expansion.Hours{Load: []float64{4, 8, 8, 16}, Weather: []string{"Mild", "Mild", "Hot", "Hot"}, Duration: []float64{3, 1, 3, 1}},
	}
	mean := meanCase(c, timelineOf(t, c))
	timeline := timelineOf(t, mean)
	got, weather := timeline.Conditions[0][0], timeline.Weathers[0]
	if mean.Futures[0].Name == "Mean" || got.FuelPrices["Gas"] != 7 || got.CO2Cap != plan.Some(500) || math.Abs(got.LoadScale-1)+math.Abs(got.LoadShift) > 1e-9 {
		t.Errorf("got %+v for %v", got, mean.Futures)
	}
	if !slices.Equal(weather.Load, []float64{7, 14}) || !slices.Equal(weather.Weight, []float64{6570, 2190}) {
		t.Errorf("got %+v, want 7 MW for three quarters of the year and 14 MW for the rest", weather)
	}

	c.Futures[0].Probability, c.Futures[1].Probability = 0.75, 0.25
	if got := timelineOf(t, meanCase(c, timelineOf(t, c))).Conditions[0][0]; got.CO2Cap.Set {
		t.Errorf("got a cap of %v, which most futures do not have", got.CO2Cap.Value)
	}
}

func TestABranchKeepsItsFuturesFigures(t *testing.T) {
	byName := cmpopts.SortSlices(func(a, b plan.Fuel) bool { return a.Name < b.Name })
	for seed := range uint64(200) {
		c := expansiontest.Small(seed)
		if len(c.Futures) < 2 {
			continue
		}
		whole := timelineOf(t, c)
		timelineOf(t, meanCase(c, whole))
		for _, futures := range branches(c, []int{0, 1, 2, 3}[seed%2:len(c.Futures)]) {
			for i, got := range timelineOf(t, branchCase(c, futures)).Conditions {
				if diff := cmp.Diff(whole.Conditions[futures[i]], got, byName); diff != "" {
					t.Errorf("%s, future %d:\n%s", c.Name, futures[i], diff)
				}
			}
		}
	}
}
