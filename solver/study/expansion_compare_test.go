package study_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/study"
)

// cove can be planned by hand. Its flat load of 100 MW grows by 10 a year from 2030
// to 2034, and its plant has 115 MW at no cost. A 50 MW turbine, which takes a year
// to build and runs free, costs 5 million a year. So one is ordered in 2031 and
// paid for from 2032, and the present value at a rate of zero is 15 million.
func cove() *expansion.Case {
	return &expansion.Case{
		FirstYear: 2030, LastYear: 2034, UnservedCost: 1000, ReserveMargin: plan.Some(0),
		Plants:     []expansion.Plant{{Name: "Quay", CapacityMW: 115}},
		Candidates: []expansion.Candidate{{Name: "Turbine", CapitalCostPerMW: 1e6, LifeYears: 10, UnitMW: plan.Some(50), LeadYears: 1}},
		Outlook: []expansion.Trend{
			{Quantity: expansion.QuantityPeakMW, Figures: []expansion.Figure{{Year: 2030, Value: 100}, {Year: 2036, Value: 160}}},
		},
		Hours: expansion.Hours{Load: []float64{1}},
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func edited(c *expansion.Case, texts ...string) (*expansion.Case, error) {
	var edits []schema.Edit
	for _, text := range texts {
		edits = append(edits, must(expansion.Model.ParseEdit(text)))
	}
	return schema.Apply(c, edits...)
}

func optimal(c *expansion.Case) study.ExpansionEnd {
	return study.ExpansionEnd{Case: c, Result: must(expansion.Solve(context.Background(), c, plan.Options{Gap: 1e-9}))}
}

func solved(c *expansion.Case, edits ...string) study.ExpansionEnd {
	return optimal(must(edited(c, edits...)))
}

// compared also checks that the bridge adds up, and that the result can be stored.
func compared(t *testing.T, first, last study.ExpansionEnd, options study.BridgeOptions) *expansion.Comparison {
	t.Helper()
	c := must(study.CompareExpansions(t.Context(), first, last, options))
	from, to := first.Result.ExpectedCost.Value, last.Result.ExpectedCost.Value
	sum := c.Bridge.Remainder
	for _, cause := range c.Bridge.Causes {
		sum += cause.Amount
	}
	if math.Abs(from+sum-to) > 1e-10*max(from, to) {
		t.Fatalf("the bridge adds up to %v, want %v", sum, to-from)
	}
	if exact := first.Result.IsExact() && last.Result.IsExact(); exact && math.Abs(c.Bridge.Remainder) > 3e-6*max(from, to) {
		t.Fatalf("two exact plans leave a remainder of %v: %+v", c.Bridge.Remainder, c.Bridge)
	}
	var stored expansion.Comparison
	if err := json.Unmarshal(must(json.Marshal(c)), &stored); err != nil || !cmp.Equal(c, &stored) {
		t.Fatalf("the comparison does not survive JSON: %v", err)
	}
	return c
}

var exactly = study.BridgeOptions{Gap: 1e-9}

func ExampleCompareExpansions() {
	first, last := solved(cove()), solved(cove(), "forecast*=0.9", "candidates.capital_cost_per_mw*=1.2")
	c, err := study.CompareExpansions(context.Background(), first, last, study.BridgeOptions{})
	if err != nil {
		panic(err)
	}
	for _, cause := range c.Bridge.Causes {
		fmt.Printf("%s %+.0f\n", cause.Groups, cause.Amount)
	}
	for _, move := range c.Moves {
		fmt.Printf("%d × %s from %d to %d; the old schedule would cost %.0f more\n", move.Units, move.Candidate, move.From, move.To, move.Keeping.Value)
	}
	// Output:
	// [demand] -5500000
	// [candidates] +2500000
	// 1 × Turbine from 2031 to 2032; the old schedule would cost 6000000 more
}

func TestARolledHorizonIsACauseOfItsOwn(t *testing.T) {
	horizon := groups(expansion.GroupHorizon)
	first := solved(cove())

	// The turbine is paid for in one more year, and then a fifth more in each of four.
	c := compared(t, first, solved(cove(), "first_year=2031", "last_year=2035", "candidates.capital_cost_per_mw*=1.2"), exactly)
	wantCauses(t, c.Bridge, 1e-3, plan.Cause{Groups: horizon, Amount: 5e6}, plan.Cause{Groups: groups(plan.GroupCandidates), Amount: 4e6})
	if len(c.Moves) > 0 {
		t.Errorf("the order stays in 2031, but got %+v", c.Moves)
	}

	// Once ordered, the turbine is a plant whose capital is sunk. That saves nothing on the fleet.
	built := must(edited(cove(), "first_year=2032", "last_year=2036"))
	built.Plants = append(built.Plants, expansion.Plant{Name: "Unit 2", CapacityMW: 50, FirstYear: 2032})
	built.Plants[0].FOMPerMW = 1000
	c = compared(t, first, solved(built), exactly)
	wantCauses(t, c.Bridge, 1e-3, plan.Cause{Groups: horizon, Amount: -15e6}, plan.Cause{Groups: groups(plan.GroupFleet), Amount: 5 * 115_000})
	if !slices.Equal(c.Realized, []string{"Unit 2"}) || len(c.Moves) != 1 || !c.Moves[0].ByHorizon || c.Moves[0].IsProven() {
		t.Errorf("got the plants %q and the moves %+v", c.Realized, c.Moves)
	}
	c = compared(t, solved(built), first, exactly)
	wantCauses(t, c.Bridge, 1e-3, plan.Cause{Groups: horizon, Amount: 15e6}, plan.Cause{Groups: groups(plan.GroupFleet), Amount: -5 * 115_000})

	// Unordered, it would come too late for the old forecast: 2032 has no plan without the new one.
	c = compared(t, first, solved(cove(), "first_year=2032", "forecast*=0.9", "plants.fom_per_mw=1000"), exactly)
	wantCauses(t, c.Bridge, 1e-3,
		plan.Cause{Groups: groups(expansion.GroupHorizon, plan.GroupDemand), Amount: -5e6, Merged: plan.MixtureInfeasible},
		plan.Cause{Groups: groups(plan.GroupFleet), Amount: 3 * 115_000})
}

func TestMoves(t *testing.T) {
	check := func(first, last study.ExpansionEnd, want ...expansion.Move) {
		t.Helper()
		if diff := cmp.Diff(want, compared(t, first, last, exactly).Moves, cmpopts.EquateEmpty(), cmpopts.EquateApprox(1e-9, 0)); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
	costs := func(v float64) expansion.Finding {
		return expansion.Finding{Status: expansion.Found, Interval: expansion.Interval{Value: v, Low: v, High: v}}
	}
	fails := expansion.Finding{Status: expansion.Fails}
	check(solved(cove()), solved(cove(), "candidates.lead_years=2"), expansion.Move{Candidate: "Turbine", Units: 1, MW: 50, From: 2031, To: 2030, Keeping: fails})
	check(solved(cove()), solved(cove(), "forecast*=0.5"), expansion.Move{Candidate: "Turbine", Units: 1, MW: 50, From: 2031, Keeping: costs(15e6)})

	// Only the future that is told apart in time puts the order off.
	tree := cove()
	tree.Futures = []expansion.Future{{Name: "Mid", Probability: 0.75}, {Name: "Low", Probability: 0.25, KnownIn: 2031}}
	check(solved(tree), solved(tree, "forecast[future=Low]*=0.9"),
		expansion.Move{Candidate: "Turbine", Futures: []string{"Low"}, Units: 1, MW: 50, From: 2031, To: 2032, Keeping: costs(5e6 / 4)})

	// A plant that is not needed closes once it costs something.
	spare := cove()
	spare.Plants = append(spare.Plants, expansion.Plant{Name: "Mill", CapacityMW: 1, RetireFrom: 2033})
	check(solved(spare), solved(spare, "plants[Mill].fom_per_mw=700"), expansion.Move{Plant: "Mill", MW: 1, To: 2033, Keeping: costs(1400)})

	// Two candidates that are the same tie, whichever of them each plan orders.
	twins := cove()
	twins.Candidates = append(twins.Candidates, twins.Candidates[0])
	twins.Candidates[1].Name = "Engine"
	check(solved(twins, "orders[Engine].max_mw=0"), study.ExpansionEnd{Case: twins, Result: solved(twins, "orders[Turbine].max_mw=0").Result},
		expansion.Move{Candidate: "Engine", Units: 1, MW: 50, To: 2031, Keeping: costs(0)},
		expansion.Move{Candidate: "Turbine", Units: 1, MW: 50, From: 2031, Keeping: costs(0)})
}

// oneEditEach changes one group in each edit, and in the order of a bridge's steps.
var oneEditEach = []struct {
	group plan.Group
	edit  string
}{
	{plan.GroupDemand, "forecast*=0.93"}, {plan.GroupFuelPrices, "fuel_price*=1.4"}, {plan.GroupFleet, "plants.fom_per_mw+=3"},
	{plan.GroupCandidates, "capital_cost_per_mw*=1.3"}, {plan.GroupCO2Price, "co2_price+=20"},
	{expansion.GroupReliability, "unserved_cost*=2"}, {expansion.GroupDiscountRate, "discount_rate+=0.02"},
}

// meanOverOrders makes the picked edits in each of the orders, solves after every
// one, and returns the mean that each adds. It fails if an edit changes nothing, or
// leaves no plan.
func meanOverOrders(base *expansion.Case, picks []int, orders [][]int) (causes []plan.Cause, first, last study.ExpansionEnd, ok bool) {
	first, causes = optimal(base), make([]plan.Cause, len(picks))
	ends := map[int]study.ExpansionEnd{0: first}
	for _, order := range orders {
		set := 0
		for _, i := range order {
			before, pick := ends[set], oneEditEach[picks[i]]
			set |= 1 << i
			if ends[set].Case == nil {
				c, err := edited(before.Case, pick.edit)
				if err != nil || len(plan.Changes(before.Case, c)) == 0 {
					return nil, first, last, false
				}
				ends[set] = optimal(c)
			}
			last = ends[set]
			if !before.Result.Status.HasPlan() || !last.Result.Status.HasPlan() {
				return nil, first, last, false
			}
			causes[i].Groups = groups(pick.group)
			causes[i].Amount += (last.Result.ExpectedCost.Value - before.Result.ExpectedCost.Value) / float64(len(orders))
		}
	}
	return causes, first, last, true
}

func TestExpansionBridgeIsTheMeanOverOrdersOfChange(t *testing.T) {
	checked := map[bool]int{}
	for seed := range uint64(24) {
		picks := rand.New(rand.NewPCG(seed, 2)).Perm(len(oneEditEach))[:1+seed%6]
		slices.Sort(picks)
		orders := [][]int{[]int{0, 1, 2, 3, 4, 5}[:len(picks)], []int{5, 4, 3, 2, 1, 0}[6-len(picks):]}
		if len(picks) <= 4 {
			orders = combin.Permutations(len(picks), len(picks))
		}
		want, first, last, ok := meanOverOrders(expansiontest.Tiny(seed), picks, orders)
		if !ok {
			continue
		}
		bridge := compared(t, first, last, exactly).Bridge
		wantCauses(t, bridge, 3e-6*max(first.Result.ExpectedCost.Value, last.Result.ExpectedCost.Value), want...)
		checked[bridge.TwoOrders]++

		// With every bound 2% loose, and no finer solve to be had, the intervals still hold the amounts.
		loose := func(ctx context.Context, c *expansion.Case, request expansion.Request) (*expansion.Result, error) {
			request.Gap = 1e-9
			r, err := expansion.NewSession().Solve(ctx, c, request)
			if err == nil && r.Status.HasPlan() {
				r.ExpectedCost.Value *= 1 + 0.01*float64(len(r.Orders)%3)
				r.LowerBound.Value *= 0.98
				r.Gap = plan.Gap(r.LowerBound, r.ExpectedCost)
			}
			return r, err
		}
		for i, cause := range compared(t, first, last, study.BridgeOptions{Gap: 1e-6, Solve: loose}).Bridge.Causes {
			if slack := 3e-6 * last.Result.ExpectedCost.Value; want[i].Amount < cause.Low-slack || want[i].Amount > cause.High+slack {
				t.Errorf("seed %d: %v is %v, outside %v to %v", seed, cause.Groups, want[i].Amount, cause.Low, cause.High)
			}
		}
	}
	if checked[false] < 5 || checked[true] < 2 {
		t.Errorf("too few cases had plans throughout: %v", checked)
	}
}

func TestBridgesBetweenUnrelatedCasesAddUpAndReverse(t *testing.T) {
	for seed := range uint64(12) {
		first, last := optimal(expansiontest.Tiny(seed)), optimal(expansiontest.Tiny(seed+100))
		if !first.Result.Status.HasPlan() || !last.Result.Status.HasPlan() {
			continue
		}
		there, back := compared(t, first, last, exactly).Bridge, compared(t, last, first, exactly).Bridge
		for i := range back.Causes {
			back.Causes[i].Amount *= -1
		}
		if first.Case.Years() != last.Case.Years() || first.Case.FirstYear != last.Case.FirstYear {
			wantCauses(t, there, 1e-6*max(first.Result.ExpectedCost.Value, last.Result.ExpectedCost.Value), back.Causes...)
		}
	}
}

func TestFinerSolvesSettleASign(t *testing.T) {
	// This solver proves no more than it is asked to.
	lazy := func(ctx context.Context, c *expansion.Case, request expansion.Request) (*expansion.Result, error) {
		r, err := expansion.NewSession().Solve(ctx, c, request)
		if err == nil && r.Status.HasPlan() {
			r.LowerBound, r.Gap = plan.Some(r.ExpectedCost.Value*(1-request.Gap)), plan.Some(request.Gap)
		}
		return r, err
	}
	end := func(edits ...string) study.ExpansionEnd {
		c := must(edited(cove(), edits...))
		return study.ExpansionEnd{Case: c, Result: must(lazy(t.Context(), c, expansion.Request{Options: plan.Options{Gap: 1e-3}}))}
	}
	// 5,750 is well within 0.1% of 15 million, but not within 0.01%.
	cause := compared(t, end(), end("plants.fom_per_mw=10"), study.BridgeOptions{Solve: lazy}).Bridge.Causes[0]
	if cause.IsTooClose() || math.Abs(cause.Low-4250) > 1 || math.Abs(cause.High-7250) > 1 {
		t.Errorf("got %+v, want 5,750 give or take 1,500", cause)
	}
}
