package study_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/study"
)

func bridgeEnd(t *testing.T, c *plan.Case) study.BridgeEnd {
	t.Helper()
	result, err := solver.Solve(t.Context(), c, plan.DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	return study.BridgeEnd{Case: c, Result: result}
}

// bridgeOf also checks that the bridge adds up.
func bridgeOf(t *testing.T, first, last study.BridgeEnd, options study.BridgeOptions) *plan.Bridge {
	t.Helper()
	bridge, err := study.NewBridge(t.Context(), first, last, options)
	if err != nil {
		t.Fatal(err)
	}
	from, to := first.Result.ExpectedCost.Value, last.Result.ExpectedCost.Value
	sum := bridge.Remainder
	for _, cause := range bridge.Causes {
		sum += cause.Amount
	}
	if math.Abs(from+sum-to) > 1e-11*max(from, to) {
		t.Fatalf("%s: the bridge adds up to %v, want %v", first.Case.Name, sum, to-from)
	}
	return bridge
}

func wantCauses(t *testing.T, got *plan.Bridge, margin float64, want ...plan.Cause) {
	t.Helper()
	if diff := cmp.Diff(want, got.Causes, cmpopts.EquateApprox(0, margin), cmpopts.IgnoreFields(plan.Cause{}, "Margin", "Low", "High")); diff != "" {
		t.Errorf("causes (-want +got):\n%s", diff)
	}
}

func caseWith(t *testing.T, c *plan.Case, edits ...string) *plan.Case {
	t.Helper()
	parsed := make([]plan.Edit, len(edits))
	for i, text := range edits {
		var err error
		if parsed[i], err = plan.ParseEdit(text); err != nil {
			t.Fatal(err)
		}
	}
	edited, err := c.Apply(parsed...)
	if err != nil {
		t.Fatal(err)
	}
	return edited
}

// onePlant costs 10 MW × 100 h × 2 × 3 = 6,000. New plant costs ten times as much.
func onePlant() *plan.Case {
	return &plan.Case{
		Plants:     []plan.Plant{{Name: "Quay", Fuel: "Gas", CapacityMW: plan.Some(15), HeatRate: plan.Some(2), FuelPrice: plan.Some(3)}},
		Bands:      []plan.Band{{Name: "Base", Hours: 100, Levels: []plan.Level{{DemandMW: 10, Probability: 1}}}},
		Candidates: []plan.Candidate{{Name: "Turbine", Band: "Base", CostPerMWh: 60}},
	}
}

func groups(g ...plan.Group) []plan.Group { return g }

func TestWorkedBridges(t *testing.T) {
	check := func(first, last *plan.Case, want ...plan.Cause) {
		t.Helper()
		wantCauses(t, bridgeOf(t, bridgeEnd(t, first), bridgeEnd(t, last), study.BridgeOptions{}), 1e-6, want...)
	}
	// Demand alone adds 1,200 and the price 2,000. Together they add 400 more, which they share.
	check(onePlant(), caseWith(t, onePlant(), "demand=12", "plants.fuel_price=4"),
		plan.Cause{Groups: groups(plan.GroupDemand), Amount: 1400}, plan.Cause{Groups: groups(plan.GroupFuelPrices), Amount: 2200})

	// With building barred, 20 MW cannot be met until the plant has grown too.
	barred := caseWith(t, onePlant(), "bands.max_build_probability=0")
	check(barred, caseWith(t, barred, "demand=20", "plants.capacity_mw=20", "plants.fuel_price=4"),
		plan.Cause{Groups: groups(plan.GroupDemand, plan.GroupFleet), Amount: 7000, Merged: plan.MixtureInfeasible},
		plan.Cause{Groups: groups(plan.GroupFuelPrices), Amount: 3000})

	renamed := onePlant()
	renamed.Bands[0].Name, renamed.Candidates[0].Band, renamed.Bands[0].Hours = "Flat", "Flat", 200
	check(onePlant(), renamed, plan.Cause{Groups: groups(plan.GroupDemand, plan.GroupCandidates), Amount: 6000, Merged: plan.Unmixable})

	// A price for coal says nothing about gas.
	check(onePlant(), caseWith(t, onePlant(), "plants.fuel=Coal", "plants.fuel_price=1"),
		plan.Cause{Groups: groups(plan.GroupFuelPrices, plan.GroupFleet), Amount: -4000, Merged: plan.Unmixable})

	// A free plant of 5 MW saves 3,000 at the old price and 4,000 at the new.
	grown := caseWith(t, onePlant(), "plants.fuel_price=4")
	grown.Plants = append(grown.Plants, plan.Plant{Name: "Weir", CapacityMW: plan.Some(5)})
	check(onePlant(), grown, plan.Cause{Groups: groups(plan.GroupFuelPrices), Amount: 1500}, plan.Cause{Groups: groups(plan.GroupFleet), Amount: -3500})

	check(onePlant(), caseWith(t, onePlant(), "description=Another"))
}

// TestBridgeIsTheAverageOverAllOrders makes its mixtures by editing, and walks every order.
func TestBridgeIsTheAverageOverAllOrders(t *testing.T) {
	type step struct {
		group plan.Group
		edit  string
	}
	steps := []step{
		{plan.GroupDemand, "demand+=7"}, {plan.GroupFuelPrices, "plants[Priced].fuel_price*=3"},
		{plan.GroupFleet, "plants.availability*=0.8"}, {plan.GroupCandidates, "candidates.fixed_cost+=5000"},
		{plan.GroupLimits, "plants[Priced].annual_energy_limit_mwh=9000"}, {plan.GroupCO2Price, "co2_price+=15"},
	}
	compared := 0
	for seed := range uint64(40) {
		base := plantest.Shape{Plants: 4, Bands: 3, Levels: 3}.Mixed(seed)
		base.Plants = append(base.Plants, plan.Plant{Name: "Priced", CapacityMW: plan.Some(20), HeatRate: plan.Some(1), FuelPrice: plan.Some(1)})
		dice := rand.New(rand.NewPCG(seed, 0))
		taken := slices.DeleteFunc(slices.Clone(steps), func(step) bool { return dice.IntN(4) == 0 })

		ends, feasible := make([]study.BridgeEnd, 1<<len(taken)), true
		for set := range ends {
			var edits []string
			for i, step := range taken {
				if set>>i&1 == 1 {
					edits = append(edits, step.edit)
				}
			}
			ends[set] = bridgeEnd(t, caseWith(t, base, edits...))
			feasible = feasible && ends[set].Result.Status == plan.Optimal
		}
		if !feasible {
			continue
		}
		want, orders := make([]plan.Cause, len(taken)), combin.Permutations(len(taken), len(taken))
		for _, order := range orders {
			set := 0
			for _, i := range order {
				want[i].Groups = groups(taken[i].group)
				want[i].Amount += (ends[set|1<<i].Result.ExpectedCost.Value - ends[set].Result.ExpectedCost.Value) / float64(len(orders))
				set |= 1 << i
			}
		}
		last := ends[len(ends)-1]
		wantCauses(t, bridgeOf(t, ends[0], last, study.BridgeOptions{}), 2*plan.DefaultGap*last.Result.ExpectedCost.Value, want...)
		compared++
	}
	if compared < 20 {
		t.Errorf("only %d of the cases were feasible throughout", compared)
	}
}

func TestBridgesOfUnrelatedCasesReverseAndIgnoreOrder(t *testing.T) {
	shape, merged, split := plantest.Shape{Plants: 3, Bands: 3, Levels: 3}, 0, 0
	for seed := range uint64(150) {
		first, last := bridgeEnd(t, shape.Mixed(seed)), bridgeEnd(t, shape.Mixed(seed+1000))
		if !first.Result.Status.HasPlan() || !last.Result.Status.HasPlan() {
			continue
		}
		margin := 2 * plan.DefaultGap * max(first.Result.ExpectedCost.Value, last.Result.ExpectedCost.Value)
		forward := bridgeOf(t, first, last, study.BridgeOptions{})
		shuffled := bridgeOf(t, bridgeEnd(t, plantest.Shuffled(first.Case, seed)), last, study.BridgeOptions{})
		wantCauses(t, shuffled, margin, forward.Causes...)

		for i, cause := range forward.Causes {
			forward.Causes[i].Amount = -cause.Amount
			if several := len(cause.Groups) > 1; several != (cause.Merged != "") {
				t.Errorf("seed %d: %v has the reason %q", seed, cause.Groups, cause.Merged)
			} else if several {
				merged++
			} else {
				split++
			}
		}
		wantCauses(t, bridgeOf(t, last, first, study.BridgeOptions{}), margin, forward.Causes...)
	}
	if merged < 30 || split < 30 {
		t.Errorf("got %d merged and %d single causes, want many of each", merged, split)
	}
}

func TestUnprovenPlanIsNotChargedToACause(t *testing.T) {
	for _, status := range []plan.Status{plan.Feasible, plan.Optimal} { // optimal to a loose gap
		wasteful := bridgeEnd(t, caseWith(t, onePlant(), "plants.fuel_price=4"))
		wasteful.Result.Status, wasteful.Result.ExpectedCost = status, plan.Some(8500)
		bridge := bridgeOf(t, bridgeEnd(t, onePlant()), wasteful, study.BridgeOptions{})
		wantCauses(t, bridge, 1e-6, plan.Cause{Groups: groups(plan.GroupFuelPrices), Amount: 2000})
		if math.Abs(bridge.Remainder-500) > 1e-6 || !bridge.Proven {
			t.Errorf("%s: got %+v, want a proven bridge with a remainder of 500", status, bridge)
		}
		if same := bridgeOf(t, wasteful, bridgeEnd(t, wasteful.Case), study.BridgeOptions{}); len(same.Causes) > 0 {
			t.Errorf("%s: got causes %v between two plans of one case", status, same.Causes)
		}
	}
}

func TestBridgeThatRunsOutOfTimeSaysSo(t *testing.T) {
	c := plantest.Shape{Plants: 8, Bands: 12, Levels: 5}.Scarce(1)
	first, last := bridgeEnd(t, c), bridgeEnd(t, caseWith(t, c, "demand*=1.1", "candidates.fixed_cost*=1.2"))
	exact := bridgeOf(t, first, last, study.BridgeOptions{})
	hurried := bridgeOf(t, first, last, study.BridgeOptions{TimeLimit: time.Nanosecond})
	if len(hurried.Causes) == 1 {
		wantCauses(t, hurried, math.MaxFloat64, plan.Cause{Groups: groups(plan.GroupDemand, plan.GroupCandidates), Merged: plan.MixtureUnsolved})
		return
	}
	if hurried.Proven {
		t.Error("got a proven bridge in no time")
	}
	for i, cause := range hurried.Causes {
		if math.Abs(cause.Amount-exact.Causes[i].Amount) > cause.Margin+exact.Causes[i].Margin {
			t.Errorf("got %+v, whose margin does not reach %v", cause, exact.Causes[i].Amount)
		}
	}
}

func TestCancelledBridgeIsNoBridge(t *testing.T) {
	first, last := bridgeEnd(t, onePlant()), bridgeEnd(t, caseWith(t, onePlant(), "demand=12", "co2_price=4"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := study.NewBridge(ctx, first, last, study.BridgeOptions{Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want %v", err, context.Canceled)
	}
}

// longSearch makes every band about equally worth covering, so no proof comes soon.
// Its ends are a heuristic's plans.
func longSearch(t *testing.T) (first, last study.BridgeEnd) {
	t.Helper()
	c := plantest.Shape{Plants: 20, Bands: 100, Levels: 5}.Scarce(1)
	for j, band := range c.Bands {
		c.Candidates[j].FixedCost = 3e7 * (band.Levels[0].DemandMW + 1000)
	}
	end := func(c *plan.Case) study.BridgeEnd {
		result, err := solver.Solve(t.Context(), c, plan.Options{Method: plan.SlopeScaling})
		if err != nil {
			t.Fatal(err)
		}
		return study.BridgeEnd{Case: c, Result: result}
	}
	return end(c), end(caseWith(t, c, "demand*=1.01", "candidates.fixed_cost*=1.2"))
}

func TestTimeLimitEndsALongBridge(t *testing.T) {
	first, last := longSearch(t)
	bridge := bridgeOf(t, first, last, study.BridgeOptions{TimeLimit: 200 * time.Millisecond})
	if bridge.Proven || bridge.Causes[0].Margin <= 0 {
		t.Errorf("got %+v, want it unproven and with margins", bridge)
	}
}

func TestCancellingEndsALongBridge(t *testing.T) {
	first, last := longSearch(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer time.AfterFunc(50*time.Millisecond, cancel).Stop()
	if bridge, err := study.NewBridge(ctx, first, last, study.BridgeOptions{}); bridge != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %+v and %v, want %v", bridge, err, context.Canceled)
	}
}
