package workbench

import (
	"testing"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

func TestNoRoundShowsLessThanAnEarlierOne(t *testing.T) {
	result := func(status plan.Status, bound, cost float64) *expansion.Result {
		return &expansion.Result{Status: status, LowerBound: plan.Some(bound), ExpectedCost: plan.Some(cost), Gap: plan.Some(1 - bound/cost)}
	}
	earlier := result(plan.Feasible, 999.5, 1010)
	got := tightest(result(plan.Feasible, 980, 1000), []*expansion.Result{earlier})
	if got.ExpectedCost.Value != 1000 || got.LowerBound.Value != 999.5 || got.Status != plan.Optimal || got.IsExact() {
		t.Errorf("got %+v, want 1,000 proven to within 0.5", got)
	}
	if next := nextRound(got, 0); next != 2 {
		t.Errorf("a gap of 0.05%% leads to round %d, want the first that aims closer, 2", next)
	}
	if got := tightest(&expansion.Result{Status: plan.Stopped}, []*expansion.Result{earlier}); got.Status != plan.Feasible || got.ExpectedCost.Value != 1010 {
		t.Errorf("a round without a plan gives %+v, want the earlier plan", got)
	}
	if nextRound(result(plan.Optimal, 1000, 1000), 0) != 0 || nextRound(earlier, len(trialRounds)-1) != 0 {
		t.Error("an exact proof, or the last round, is followed by another")
	}
}
