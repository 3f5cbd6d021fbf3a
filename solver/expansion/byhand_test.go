package expansion_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// village has a flat load of 10 MW for four years, which a plant serves for nothing
// in the first two. A new unit of 10 MW costs 1,000, and lasts ten years.
func village() *expansion.Case {
	return &expansion.Case{
		Name: "village", FirstYear: 2030, LastYear: 2033, UnservedCost: 1000, ReserveMargin: plan.Some(0),
		Plants:     []expansion.Plant{{Name: "Old", CapacityMW: 10, LastYear: 2031}},
		Candidates: []expansion.Candidate{{Name: "New", UnitMW: plan.Some(10), CapitalCostPerMW: 100, LifeYears: 10}},
		Hours:      expansion.Hours{Load: []float64{10}},
	}
}

func line(q expansion.Quantity, future, of string, from int, values ...float64) expansion.Trend {
	trend := expansion.Trend{Future: future, Quantity: q, Of: of}
	for i, value := range values {
		trend.Figures = append(trend.Figures, expansion.Figure{Year: from + i, Value: value})
	}
	return trend
}

// addBoom adds a future, with a chance of a quarter, whose load doubles in 2033.
func addBoom(c *expansion.Case, knownIn int) {
	c.Futures = []expansion.Future{{Name: "Base", Probability: 0.75}, {Name: "Boom", Probability: 0.25, KnownIn: knownIn}}
	c.Outlook = append(c.Outlook, line(expansion.QuantityPeakMW, "Boom", "", 2032, 10, 20))
	c.Candidates[0].LeadYears = 1
}

// decisionsOf lists a plan in a few words for each decision.
func decisionsOf(r *expansion.Result) (decisions []string) {
	for _, o := range r.Orders {
		decisions = append(decisions, fmt.Sprintf("%s %d: %g MW for %d", o.Future, o.Year, o.MW, o.InService))
	}
	for _, closure := range r.Retirements {
		decisions = append(decisions, fmt.Sprintf("%s %d: close %s", closure.Future, closure.Year, closure.Plant))
	}
	return decisions
}

func TestPlansWorkedOutByHand(t *testing.T) {
	t.Parallel()
	for name, example := range map[string]struct {
		edit      func(*expansion.Case)
		decisions []string
		years     []float64
		cost      float64
	}{
		"a plant serves in its last year": {
			func(*expansion.Case) {}, []string{"Base 2032: 10 MW for 2032"}, []float64{0, 0, 100, 100}, 200,
		},
		"an order is paid for from when it arrives": {
			func(c *expansion.Case) { c.Candidates[0].LeadYears = 2 },
			[]string{"Base 2030: 10 MW for 2032"}, []float64{0, 0, 100, 100}, 200,
		},
		"a life of two years is two years": {
			func(c *expansion.Case) { c.Plants, c.Candidates[0].LifeYears = nil, 2 },
			[]string{"Base 2030: 10 MW for 2030", "Base 2032: 10 MW for 2032"}, []float64{500, 500, 500, 500}, 2000,
		},
		// At 25%, 900 now is worth 625 at the end of each of two years.
		"capital is an annuity, and every cost is discounted": {
			func(c *expansion.Case) {
				c.DiscountRate, c.Candidates[0].LifeYears, c.Candidates[0].CapitalCostPerMW = 0.25, 2, 90
				c.Plants[0].FOMPerMW, c.Plants[0].VOMPerMWh = 1, 1.0/876
			},
			[]string{"Base 2032: 10 MW for 2032"}, []float64{110, 110, 625, 625}, 110 + 88 + 400 + 320,
		},
		"capital costs what it does in the year of arrival": {
			func(c *expansion.Case) {
				c.Candidates[0].LeadYears = 1
				c.Outlook = []expansion.Trend{line(expansion.QuantityCapitalCost, "", "New", 2030, 500, 300, 200, 10)}
			},
			[]string{"Base 2031: 10 MW for 2032"}, []float64{0, 0, 200, 200}, 400,
		},
		"a closed plant costs nothing from that year on": {
			func(c *expansion.Case) { c.Plants[0].FOMPerMW, c.Plants[0].RetireFrom = 30, 2031 },
			[]string{"Base 2031: 10 MW for 2031", "Base 2031: close Old"}, []float64{300, 100, 100, 100}, 600,
		},
		"a plant that is needed again stays open": {
			func(c *expansion.Case) {
				c.Plants[0].LastYear, c.Plants[0].FOMPerMW, c.Plants[0].RetireFrom = 0, 2, 2030
				c.Outlook = []expansion.Trend{line(expansion.QuantityPeakMW, "", "", 2030, 10, 0, 10, 0)}
			},
			[]string{"Base 2033: close Old"}, []float64{20, 20, 20, 0}, 60,
		},
		"a future that is known in time orders for itself": {
			func(c *expansion.Case) { addBoom(c, 2032) },
			[]string{"Base 2031: 10 MW for 2032", "Boom 2031: 10 MW for 2032", "Boom 2032: 10 MW for 2033"},
			[]float64{0, 0, 100, 100, 0, 0, 100, 200}, 225,
		},
		"a future that is known a year late makes all order": {
			func(c *expansion.Case) { addBoom(c, 2033) },
			[]string{"Base 2031: 10 MW for 2032", "Base 2032: 10 MW for 2033", "Boom 2031: 10 MW for 2032", "Boom 2032: 10 MW for 2033"},
			[]float64{0, 0, 100, 200, 0, 0, 100, 200}, 300,
		},
		"a forced order is rounded up to whole units": {
			func(c *expansion.Case) {
				c.Orders = []expansion.OrderLimit{{Candidate: "New", Year: 2031, MinMW: plan.Some(11)}}
			},
			[]string{"Base 2031: 20 MW for 2031"}, []float64{0, 200, 200, 200}, 600,
		},
		"a limit on an order that cannot be placed has no effect": {
			func(c *expansion.Case) {
				c.Candidates[0].LeadYears = 1
				c.Orders = []expansion.OrderLimit{{Candidate: "New", Year: 2033, MinMW: plan.Some(10)}}
			},
			[]string{"Base 2031: 10 MW for 2032"}, []float64{0, 0, 100, 100}, 200,
		},
	} {
		c := village()
		example.edit(c)
		r := solveExactly(t, c)
		if diff := cmp.Diff(example.decisions, decisionsOf(r)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
		isRight := func(year expansion.Year, want float64) bool { return isWithin(1e-12, year.Cost, want) }
		if !slices.EqualFunc(r.Years, example.years, isRight) || !isWithin(1e-12, leastCost(r), example.cost) {
			t.Errorf("%s: got %v from %+v, want %v from %v", name, leastCost(r), r.Years, example.cost, example.years)
		}
	}
}

func TestALeadTimeOneYearTooLongIsInfeasible(t *testing.T) {
	t.Parallel()
	c := village()
	c.Candidates[0].LeadYears = 3
	r := solveExactly(t, c)
	if r.Status != plan.Infeasible || len(r.Conflicts) == 0 {
		t.Fatalf("got %s with %v, want a conflict", r.Status, r.Conflicts)
	}
	if got := r.Conflicts[0]; got.Year != 2032 || !isWithin(1e-9, got.MissingMW, 10) || !strings.Contains(strings.Join(got.Causes, " "), "New") {
		t.Errorf("got %+v, want 10 MW missing in 2032, and why New cannot help", got)
	}
}

// The plan orders a unit in 2030 in both futures, closes Old in 2031, and orders
// another unit in 2032 in the boom alone.
func TestVerifyRejectsATamperedResult(t *testing.T) {
	t.Parallel()
	type (
		Case   = expansion.Case
		Result = expansion.Result
	)
	for name, tamper := range map[string]func(*Case, *Result){
		"a lower cost":           func(_ *Case, r *Result) { r.ExpectedCost.Value-- },
		"a bound above the cost": func(_ *Case, r *Result) { r.LowerBound.Value++ },
		"a gap that is too good": func(_ *Case, r *Result) { r.LowerBound.Value /= 2 },
		"a future's cost":        func(_ *Case, r *Result) { r.Futures[1].Cost++ },
		"a year's cost":          func(_ *Case, r *Result) { r.Years[2].Cost++ },
		"a year left out":        func(_ *Case, r *Result) { r.Years = r.Years[1:] },
		"an order left out":      func(_ *Case, r *Result) { r.Orders = r.Orders[:2] },
		"part of a unit":         func(_ *Case, r *Result) { r.Orders[2].MW = 10.5 },
		"units unlike the MW":    func(_ *Case, r *Result) { r.Orders[2].Units = 2 },
		"an early arrival":       func(_ *Case, r *Result) { r.Orders[2].InService-- },
		"an unknown candidate":   func(_ *Case, r *Result) { r.Orders[2].Candidate = "Other" },
		"an unknown future":      func(_ *Case, r *Result) { r.Orders[2].Future = "Other" },
		"an unknown plant":       func(_ *Case, r *Result) { r.Retirements[0].Plant = "Other" },
		"a closure twice":        func(_ *Case, r *Result) { r.Retirements = append(r.Retirements, r.Retirements[0]) },

		// These leave every cost as it is, so only the check of that limit can notice.
		"foresight":              func(c *Case, _ *Result) { c.Futures[1].KnownIn = 2033 },
		"a closure too soon":     func(c *Case, _ *Result) { c.Plants[0].RetireFrom = 2032 },
		"a closure not allowed":  func(c *Case, _ *Result) { c.Plants[0].RetireFrom = 0 },
		"a candidate too soon":   func(c *Case, _ *Result) { c.Candidates[0].FirstYear = 2032 },
		"too much in service":    func(c *Case, _ *Result) { c.Candidates[0].MaxMW = plan.Some(19) },
		"too little reserve":     func(c *Case, _ *Result) { c.ReserveMargin = plan.Some(0.001) },
		"too much in a year":     func(c *Case, _ *Result) { c.Candidates[0].MaxMWAYear = plan.Some(9.9) },
		"a forbidden order":      func(c *Case, _ *Result) { c.Orders[0].Year = 2030 },
		"a forced order ignored": func(c *Case, _ *Result) { c.Orders[0].MinMW, c.Orders[0].MaxMW = plan.Some(1), plan.Optional{} },
		"too much capital": func(c *Case, _ *Result) {
			c.Outlook = append(c.Outlook, line(expansion.QuantityCapitalLimit, "Boom", "", 2030, 999))
		},
	} {
		c := village()
		addBoom(c, 2032)
		c.Plants[0].LastYear, c.Plants[0].FOMPerMW, c.Plants[0].RetireFrom = 0, 30, 2031
		c.Orders = []expansion.OrderLimit{{Candidate: "New", Year: 2031, MaxMW: plan.Some(0)}}
		r := solveExactly(t, c)
		if len(r.Orders) != 3 || len(r.Retirements) != 2 {
			t.Fatalf("the plan is %v", decisionsOf(r))
		}
		tamper(c, r)
		if expansion.Verify(c, r) == nil {
			t.Errorf("%s passed", name)
		}
	}
}
