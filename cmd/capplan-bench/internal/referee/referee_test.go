package referee_test

import (
	"testing"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/peer"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/referee"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
)

// harbour has 100 MW at 10 a MW against a demand of 80 or 120, and 15 MW units at
// 50 and 30 a MW. All 100 MW cost 1000 + (100 + 600)/2 = 1350, and 80 MW cost
// 800 + (150 + 1200)/2 = 1475.
func harbour(capacity float64) *plan.Case {
	return &plan.Case{
		Name:       "harbour",
		Plants:     []plan.Plant{{Name: "Old", CapacityMW: plan.Some(capacity), VOMPerMWh: 10}},
		Bands:      []plan.Band{{Name: "Base", Hours: 1, Levels: []plan.Level{{DemandMW: 80, Probability: 0.5}, {DemandMW: 120, Probability: 0.5}}}},
		Candidates: []plan.Candidate{{Name: "New", FixedCost: 50, CostPerMWh: 30, UnitMW: plan.Some(15)}},
	}
}

func TestJudge(t *testing.T) {
	solve := func(capacity float64) *plan.Result {
		r, err := solver.Solve(t.Context(), harbour(capacity), plan.DefaultOptions())
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	right, mispriced := solve(100), solve(100)
	mispriced.ExpectedCost.Value--
	// A sound plan with an unsound proof, as a search that prunes too much would give.
	dearer := solve(80)
	dearer.Limits[0].Bound, dearer.Limits[0].Binding, dearer.Limits[0].Value = 100, false, 0

	claim := func(status plan.Status, cost, mw float64) peer.Answer {
		return peer.Answer{Status: status, Cost: cost, Values: map[string]float64{"x_p1_b1": mw}}
	}
	c := harbour(100)
	export, err := subject.NewExport(c, "")
	if err != nil {
		t.Fatal(err)
	}
	for name, try := range map[string]struct {
		ours   *plan.Result
		theirs peer.Answer
		want   referee.Ruling
	}{
		"the same optimum":          {right, claim(plan.Optimal, 1350, 100), referee.Agreed},
		"within the gaps":           {right, claim(plan.Optimal, 1350.002, 100), referee.Agreed},
		"the peer is out of time":   {right, claim(plan.Feasible, 1475, 80), referee.Unproven},
		"the peer has no plan":      {right, peer.Answer{Status: plan.Stopped}, referee.Unproven},
		"the peer stops short":      {right, claim(plan.Optimal, 1475, 80), referee.PeerFault},
		"the peer has a wide gap":   {right, peer.Answer{Status: plan.Optimal, Cost: 1475, Gap: 0.1}, referee.Agreed},
		"the peer underprices":      {right, claim(plan.Optimal, 1300, 100), referee.PeerFault},
		"the peer breaks a limit":   {right, claim(plan.Optimal, 1200, 120), referee.PeerFault},
		"the peer sees no plan":     {right, peer.Answer{Status: plan.Infeasible}, referee.PeerFault},
		"capplan misprices":         {mispriced, claim(plan.Optimal, 1349, 100), referee.CapplanFault},
		"capplan stops short":       {dearer, claim(plan.Feasible, 1350, 100), referee.CapplanFault},
		"both stop short, together": {dearer, claim(plan.Optimal, 1475, 80), referee.Agreed},
	} {
		if got, reason := referee.Judge(c, export, subject.Result{Result: try.ours}, try.theirs); got != try.want {
			t.Errorf("%s: got %s (%s), want %s", name, got, reason, try.want)
		}
	}
}
