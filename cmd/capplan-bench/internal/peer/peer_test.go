package peer

import (
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/plan"
)

// pastTheFleet has 100 MW at 100,000 a MW against a demand of 80 or 120. All of
// it costs 10,000,000, and half of the time new plant adds 500,000 + 20 × 300,000.
func pastTheFleet() *plan.Case {
	return &plan.Case{
		Name:       "harbour",
		Plants:     []plan.Plant{{Name: "Old", CapacityMW: plan.Some(100), VOMPerMWh: 100}},
		Bands:      []plan.Band{{Name: "Base", Hours: 1000, Levels: []plan.Level{{DemandMW: 80, Probability: 0.5}, {DemandMW: 120, Probability: 0.5}}}},
		Candidates: []plan.Candidate{{Name: "New", FixedCost: 5e5, CostPerMWh: 300}},
	}
}

func TestEachPeerOnThePath(t *testing.T) {
	peers, err := Find()
	if err != nil {
		t.Skip("needs highs or cbc on the PATH")
	}
	impossible := pastTheFleet()
	impossible.Bands[0].MaxBuildProbability = plan.Some(0)
	for _, p := range peers {
		if p.Version(t.Context()) == p.Name {
			t.Errorf("%s gave no version", p.Name)
		}
		for _, form := range []milp.Form{milp.Plain, milp.Strong} {
			for _, format := range []Format{LP, MPS} {
				got := solve(t, p, pastTheFleet(), form, format)
				if got.Status != plan.Optimal || math.Abs(got.Cost-13_250_000) > 1 || math.Abs(got.Values["x_p1_b1"]-100) > 1e-6 {
					t.Errorf("%s on a %s .%s: got %+v, want 100 MW at 13,250,000", p.Name, form, format, got)
				}
				if got := solve(t, p, impossible, form, format); got.Status != plan.Infeasible {
					t.Errorf("%s on a %s .%s: got %+v, want no plan", p.Name, form, format, got)
				}
			}
		}
	}
}

func solve(t *testing.T, p Peer, c *plan.Case, form milp.Form, format Format) Answer {
	t.Helper()
	model, err := milp.New(c, form)
	if err != nil {
		t.Fatal(err)
	}
	answer, err := p.Solve(t.Context(), &model.Program, Settings{Format: format, Gap: 1e-9, TimeLimit: time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestHiGHSOutOfTime(t *testing.T) {
	const heading = "Model status\nTime limit reached\n\n# Primal solution values\n"
	for solution, want := range map[string]Answer{
		"None\n": {Status: plan.Stopped, Values: map[string]float64{}},
		"Feasible\nObjective 13.25\n# Columns 2\none 1\nx_p1_b1 100\n# Rows 1\nsupply_b1 0\n": {
			Status: plan.Feasible, Cost: 13.25, Values: map[string]float64{"one": 1, "x_p1_b1": 100},
		},
	} {
		if got, err := parseHiGHS(heading + solution); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
}
