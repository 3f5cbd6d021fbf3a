package api

import (
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// assessedRun names the run that an assessment is about.
type assessedRun struct {
	Run      int64       `json:"run"`
	Case     string      `json:"case"`
	Version  int         `json:"version"`
	Status   plan.Status `json:"status"`
	Currency string      `json:"currency"`
	Model    string      `json:"model"`
}

func newAssessedRun(s workbench.Assessed) assessedRun {
	input := s.Run.Input
	return assessedRun{s.Run.ID, input.Case, input.Number, s.Run.Status, workbench.Currency(s.Case), input.Model()}
}

// assessment is what assess prints for a one-year run.
type assessment struct {
	assessedRun
	ExpectedCost float64       `json:"expected_cost"`
	WaitAndSee   plan.Optional `json:"wait_and_see_cost"`
	EVPI         plan.Optional `json:"evpi"`
	MeanPlan     plan.Optional `json:"mean_plan_cost"`
	VSS          plan.Optional `json:"vss"`
	P05          plan.Optional `json:"p05"`
	P50          plan.Optional `json:"p50"`
	P95          plan.Optional `json:"p95"`
	CVaR95       plan.Optional `json:"cvar95"`
	Lowest       float64       `json:"lowest_cost"`
	Highest      float64       `json:"highest_cost"`

	Exact     bool                `json:"exact"`
	Intervals map[string]interval `json:"intervals"`
	Seed      uint64              `json:"seed"`
	Draws     int                 `json:"draws"`
	Futures   int                 `json:"futures"`
	Notes     []string            `json:"notes"`
	Scenarios []plan.ScenarioCost `json:"scenarios"`
	Against   *against            `json:"against,omitempty"`
}

type interval struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

type against struct {
	Case    string `json:"case"`
	Version int    `json:"version"`
	*trial
	DemandOnly *trial `json:"demand_only,omitempty"`
}

type trial struct {
	Currency   string        `json:"currency"`
	Allowed    bool          `json:"allowed"`
	Obstacles  []string      `json:"obstacles"`
	NewBands   []string      `json:"new_bands"`
	PlanCost   plan.Optional `json:"plan_cost"`
	BestStatus plan.Status   `json:"best_status"`
	BestCost   plan.Optional `json:"best_cost"`
	Regret     plan.Optional `json:"regret"`
	RegretLow  plan.Optional `json:"regret_low,omitzero"`
	RegretHigh plan.Optional `json:"regret_high,omitzero"`
}

// newAssessment describes the risk of a plan, and its regret if it was tried on another case.
func newAssessment(s workbench.Assessed) assessment {
	r := s.Risk
	out := assessment{
		assessedRun:  newAssessedRun(s),
		ExpectedCost: r.ExpectedCost, Lowest: r.Lowest, Highest: r.Highest,
		Exact: true, Intervals: map[string]interval{}, Seed: r.Seed, Draws: r.Draws, Futures: r.Futures,
		Notes: List(present.RiskNotes(s.Case.(*plan.Case), s.Run, r)), Scenarios: List(r.Scenarios),
	}
	figure := func(name string, e plan.Estimate) plan.Optional {
		if e.Low.Set {
			out.Intervals[name] = interval{e.Low.Value, e.High.Value}
		}
		out.Exact = out.Exact && e.Value.Set && !e.Low.Set
		return e.Value
	}
	out.WaitAndSee, out.EVPI = figure("wait_and_see_cost", r.WaitAndSee), figure("evpi", r.EVPI)
	out.MeanPlan, out.VSS = figure("mean_plan_cost", r.MeanPlan), figure("vss", r.VSS)
	out.P05, out.P50, out.P95, out.CVaR95 = figure("p05", r.P05), figure("p50", r.P50), figure("p95", r.P95), figure("cvar95", r.CVaR95)
	if h := s.Against; h != nil {
		out.Against = &against{h.Input.Case, h.Input.Number, newTrial(&h.Trial, h.Currency), newTrial(h.DemandOnly, workbench.Currency(s.Case))}
	}
	return out
}

func newTrial(t *plan.Trial, currency string) *trial {
	if t == nil {
		return nil
	}
	return &trial{
		currency, len(t.Obstacles) == 0, List(t.Obstacles), List(t.NewBands),
		t.PlanCost, t.BestStatus, t.BestCost, t.Regret.Value, t.Regret.Low, t.Regret.High,
	}
}
