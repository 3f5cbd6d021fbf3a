package demo_test

import (
	"math"
	"slices"
	"testing"

	"github.com/capplan/capplan/cmd/internal/demo"
	"github.com/capplan/capplan/solver/expansion"
)

// The manual tells this story.
func TestOnlyTheLaterRoundOrdersACombinedCycleAtOnce(t *testing.T) {
	for i, round := range demo.ExpansionRounds() {
		c := round.Case.(*expansion.Case)
		result, err := expansion.Solve(t.Context(), c, expansion.DefaultOptions())
		if err != nil {
			t.Fatal(err)
		}
		ordersAtOnce := slices.ContainsFunc(result.Orders, func(o expansion.Order) bool { return o.Year == c.FirstYear && o.Candidate == "Combined cycle" })
		if ordersAtOnce != (i == 1) {
			t.Errorf("the round of %s orders %+v", round.Date, result.Orders)
		}
		if want := []float64{4074.29e6, 4300.21e6}[i]; math.Abs(result.ExpectedCost.Value/want-1) > 1e-5 {
			t.Errorf("the round of %s costs %v, want %v", round.Date, result.ExpectedCost.Value, want)
		}
		for _, warning := range c.Warnings() {
			if !warning.IsRemark {
				t.Errorf("the round of %s has the warning %v", round.Date, warning)
			}
		}
	}
}
