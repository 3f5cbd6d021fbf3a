package demo_test

import (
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
		for _, warning := range c.Warnings() {
			if !warning.IsRemark {
				t.Errorf("the round of %s has the warning %v", round.Date, warning)
			}
		}
	}
}
