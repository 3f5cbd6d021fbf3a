package risk_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/expansion/risk"
	"github.com/capplan/capplan/solver/plan"
)

func peak(future string, mw float64) expansion.Trend {
	figures := []expansion.Figure{{Year: 2030, Value: 0}, {Year: 2031, Value: mw}}
	return expansion.Trend{Future: future, Quantity: expansion.QuantityPeakMW, Figures: figures}
}

// mine needs 10 MW in its second year, or else, with a chance of 0.4, 60 MW. A unit of
// 10 MW costs 100 if it is ordered a year ahead, and 400 if it is hired on the day.
// So it pays to order all six: each of the last five saves 0.4 × 400.
func mine() *expansion.Case {
	return &expansion.Case{
		Name: "mine", FirstYear: 2030, LastYear: 2031, UnservedCost: 1, ReserveMargin: plan.Some(0),
		Candidates: []expansion.Candidate{
			{Name: "Turbine", UnitMW: plan.Some(10), CapitalCostPerMW: 10, LifeYears: 1, LeadYears: 1},
			{Name: "Hire", UnitMW: plan.Some(10), CapitalCostPerMW: 40, LifeYears: 1, FirstYear: 2031},
		},
		Futures: []expansion.Future{{Name: "Slump", Probability: 0.6}, {Name: "Boom", Probability: 0.4, KnownIn: 2031}},
		Outlook: []expansion.Trend{peak("Slump", 10), peak("Boom", 60)},
		Hours:   expansion.Hours{Load: []float64{1}},
	}
}

func ExampleAssess() {
	c := mine()
	result, _ := expansion.Solve(context.Background(), c, expansion.DefaultOptions())
	a, _ := risk.Assess(context.Background(), c, result, risk.Options{})
	d := a.Decisions[0]
	fmt.Printf("%d × %s costs %.0f, and %.0f more without.\n", d.Units, d.Candidate, a.ExpectedCost, d.Without.Extra.Value)
	fmt.Printf("Foresight would save %.0f, and planning for the spread saves %.0f.\n", a.EVPI.Value, a.VSS.Value)
	for _, row := range a.Regret {
		fmt.Printf("%d units: regrets of %.0f and %.0f\n", row.NearTerm[0].Units, row.Regrets[0].Value, row.Regrets[1].Value)
	}
	// Output:
	// 6 × Turbine costs 600, and 600 more without.
	// Foresight would save 300, and planning for the spread saves 180.
	// 6 units: regrets of 500 and 0
	// 3 units: regrets of 200 and 900
	// 1 units: regrets of 0 and 1500
}

func ExampleHindsight() {
	old, now := mine(), mine()
	now.Outlook[1] = peak("Boom", 20)
	result, _ := expansion.Solve(context.Background(), old, expansion.DefaultOptions())
	h, _ := risk.Hindsight(context.Background(), old, result.Plan, now, risk.Options{})
	fmt.Printf("The old order costs %.0f more than the %d units that are best now.\n", h.Regret.Value, h.BestNearTerm[0].Units)
	// Output: The old order costs 400 more than the 2 units that are best now.
}

func TestAPlanFailsOnlyWhereItCannotMeetTheReserve(t *testing.T) {
	c := mine()
	c.Candidates[1].MaxMW = plan.Some(20)
	a := assess(t, c, solve(t, c), exact)
	slump := a.Regret[2]
	if slump.Costs[0].Value != 100 || slump.Costs[1].Status != expansion.Fails || slump.WorstRegret.Status != expansion.Fails {
		t.Errorf("got %+v, want 100 in the slump and a failure in the boom", slump)
	}
	if a.VSS.Status != expansion.Fails || a.Decisions[0].Without.Extra.Status != expansion.Fails {
		t.Errorf("got %+v and %+v, want both the mean plan and no order to fail", a.VSS, a.Decisions[0].Without)
	}
}

// At these odds a further unit saves 1 less than it costs, and the optimum is 595.
func TestAlternativesAreThoseWithinTheMargin(t *testing.T) {
	c := mine()
	c.Futures[0].Probability, c.Futures[1].Probability = 0.7525, 0.2475
	a := assess(t, c, solve(t, c), exact)
	if len(a.Alternatives) != 1 || a.Alternatives[0].Added[0].Units != 2 || math.Abs(a.Alternatives[0].Extra.Value-1) > 1e-6 {
		t.Errorf("got %+v, want 2 units at 1 more", a.Alternatives)
	}
	stored, err := json.Marshal(a)
	var back *expansion.Assessment
	if err != nil || json.Unmarshal(stored, &back) != nil || !cmp.Equal(a, back) {
		t.Errorf("%v: JSON changes it:\n%s", err, cmp.Diff(a, back))
	}
}

func TestACheaperPlanThanTheRunsIsReported(t *testing.T) {
	c, timid := mine(), mine()
	timid.Candidates[0].MaxMW = plan.Some(50)
	r, err := expansion.Price(c, solve(t, timid).Plan)
	if err != nil {
		t.Fatal(err)
	}
	r.Status, r.LowerBound = plan.Feasible, plan.Some(500)
	a := assess(t, c, r, exact)
	if math.Abs(a.ExpectedCost-660) > 1e-6 || math.Abs(a.Optimum.Value-600) > 1e-6 || a.BestNearTerm[0].Units != 6 {
		t.Errorf("got %v against %+v for %v, want 660 against 600 for 6 units", a.ExpectedCost, a.Optimum, a.BestNearTerm)
	}
}

// A solve that is stopped hands back its start, which is the run's own plan.
func TestAStoppedSolveDoesNotMakeThePlanBestForAFuture(t *testing.T) {
	c := mine()
	stopped := func(_ context.Context, c *expansion.Case, _ expansion.Request) (*expansion.Result, error) {
		own := expansion.Order{Future: c.Futures[0].Name, Year: 2030, Candidate: "Turbine", Units: 6, MW: 60, InService: 2031}
		r, err := expansion.Price(c, expansion.Plan{Orders: []expansion.Order{own}})
		if err != nil || len(c.Futures) > 1 {
			r = &expansion.Result{Status: plan.Stopped}
		}
		r.LowerBound, r.StopReason = plan.Some(50), plan.TimeLimitReached
		return r, nil
	}
	a := assess(t, c, solve(t, c), risk.Options{Solve: stopped})
	if own := a.Regret[0]; own.IsForMean || own.ForFutures != nil || a.VSS.Status != expansion.NotWorkedOut || a.IsComplete {
		t.Errorf("got %+v and a VSS of %+v, want no claim about the mean or any future", own, a.VSS)
	}
	if !a.EVPI.IsTooClose() || a.EVPI.High != 550 {
		t.Errorf("got an EVPI of %+v, want anything up to 550", a.EVPI)
	}
}

func TestHindsightCarriesDecisionsOverByName(t *testing.T) {
	r := solve(t, mine())
	for name, try := range map[string]struct {
		edit     func(*expansion.Case)
		cost     float64
		past     int
		obstacle string
	}{
		"another spelling":   {func(c *expansion.Case) { c.Candidates[0].Name = "TURBINE" }, 600, 0, ""},
		"a larger unit":      {func(c *expansion.Case) { c.Candidates[0].UnitMW = plan.Some(12) }, 720, 0, ""},
		"a year on":          {func(c *expansion.Case) { c.FirstYear = 2031 }, 1200, 1, ""},
		"another candidate":  {func(c *expansion.Case) { c.Candidates[0].Name = "Engine" }, 0, 0, "no such candidate"},
		"a longer lead time": {func(c *expansion.Case) { c.Candidates[0].LeadYears = 2 }, 0, 0, "enter service in 2032"},
	} {
		now := mine()
		try.edit(now)
		h, err := risk.Hindsight(t.Context(), mine(), r.Plan, now, exact)
		if err != nil {
			t.Fatal(err)
		}
		obstacles := strings.Join(h.Obstacles, " ")
		isRefused := h.Regret.Status == expansion.Fails
		if math.Abs(h.PlanCost.Value-try.cost) > 1e-6 || len(h.Past) != try.past || !strings.Contains(obstacles, try.obstacle) || isRefused != (try.obstacle != "") {
			t.Errorf("%s: got %+v", name, h)
		}
	}
}

// Small cases have every kind of Outlook row and candidates of any size.
func TestSmallCasesKeepTheirFiguresInOrder(t *testing.T) {
	t.Parallel()
	for seed := range seeds(30) {
		c := expansiontest.Small(seed)
		r := solve(t, c)
		if !r.Status.HasPlan() || len(c.Futures) < 2 {
			continue
		}
		a := assess(t, c, r, exact)
		own, slack := a.Regret[0], 3*expansion.ExactGap*a.ExpectedCost
		if own.ExpectedCost.Status != expansion.Found || math.Abs(own.ExpectedCost.Value-a.ExpectedCost) > slack ||
			math.Abs(own.ExpectedRegret.Value-a.EVPI.Value) > slack || a.WaitAndSee.Value > a.ExpectedCost+slack {
			t.Errorf("%s: its own row is %+v, against a cost of %v and an EVPI of %+v", c.Name, own, a.ExpectedCost, a.EVPI)
		}
	}
}

// BenchmarkAssess takes the default options, so the largest case stops at their time limit.
func BenchmarkAssess(b *testing.B) {
	for _, c := range []*expansion.Case{
		expansiontest.Shape{Years: 10, Futures: 3}.Sampled(1),
		expansiontest.Shape{Years: 20, Futures: 9}.Full(1),
	} {
		b.Run(c.Name, func(b *testing.B) {
			r, err := expansion.Solve(b.Context(), c, expansion.DefaultOptions())
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				b.ReportMetric(float64(assess(b, c, r, risk.Options{}).Solves), "solves")
			}
		})
	}
}
func TestPublishedWaitAndSeeCost(t *testing.T) {
	const workbook = "../../../../shared/expansion/published/problem-5-2-stages-2.xlsx"
	if _, err := os.Stat(workbook); err != nil {
		t.Skip("needs the reference cases in ../shared, beside the repository")
	}
	input, err := importer.File{Path: workbook}.Read()
	if err != nil {
		t.Fatal(err)
	}
	c := input.Content.(*expansion.Case)
	if got := assess(t, c, solve(t, c), risk.Options{}).WaitAndSee; !got.IsExact() || math.Abs(got.Value-334_687.754566) > 1e-3 {
		t.Errorf("got %+v, want 334,687.754566", got)
	}
}
