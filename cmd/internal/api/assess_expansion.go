package api

import (
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// expansionAssessment is what assess prints for an expansion run. The figures that a
// one-year run has too are plain numbers here as well, with their ranges in Intervals.
type expansionAssessment struct {
	assessedRun
	*expansion.Assessment
	WaitAndSee plan.Optional       `json:"wait_and_see_cost"`
	EVPI       plan.Optional       `json:"evpi"`
	MeanPlan   plan.Optional       `json:"mean_plan_cost"`
	VSS        plan.Optional       `json:"vss"`
	Intervals  map[string]interval `json:"intervals"`
}

// expansionAgainst is what assess --against prints for an expansion run.
type expansionAgainst struct {
	assessedRun
	ExpectedCost plan.Optional  `json:"expected_cost"`
	Against      expansionTrial `json:"against"`
}

type expansionTrial struct {
	Case     string `json:"case"`
	Version  int    `json:"version"`
	Currency string `json:"currency"`
	Allowed  bool   `json:"allowed"`
	*expansion.Hindsight
	PlanCost   plan.Optional `json:"plan_cost"`
	BestCost   plan.Optional `json:"best_cost"`
	Regret     plan.Optional `json:"regret"`
	RegretLow  plan.Optional `json:"regret_low,omitzero"`
	RegretHigh plan.Optional `json:"regret_high,omitzero"`
}

// NewAssessed describes the assessment of a run of either model.
func NewAssessed(s workbench.Assessed) any {
	switch {
	case s.Trial != nil:
		return expansionAgainst{newAssessedRun(s), s.Run.ExpectedCost, newExpansionTrial(s.Trial)}
	case s.Defence != nil:
		return newExpansionAssessment(s)
	default:
		return newAssessment(s)
	}
}

func newExpansionAssessment(s workbench.Assessed) expansionAssessment {
	a := withLists(*s.Defence)
	intervals := map[string]interval{}
	figure := func(name string, f expansion.Finding) plan.Optional {
		if !f.IsExact() {
			intervals[name] = interval{f.Low, f.High}
		}
		return valueOf(f)
	}
	return expansionAssessment{
		newAssessedRun(s), &a,
		figure("wait_and_see_cost", a.WaitAndSee), figure("evpi", a.EVPI),
		figure("mean_plan_cost", a.MeanPlan), figure("vss", a.VSS), intervals,
	}
}

func newExpansionTrial(t *reports.ExpansionTrial) expansionTrial {
	h := withLists(*t.Hindsight)
	out := expansionTrial{
		Case: t.Input.Case, Version: t.Input.Number, Currency: t.Currency, Allowed: len(h.Obstacles) == 0, Hindsight: &h,
		PlanCost: valueOf(h.PlanCost), BestCost: valueOf(h.BestCost), Regret: valueOf(h.Regret),
	}
	if !h.Regret.IsExact() {
		out.RegretLow, out.RegretHigh = plan.Some(h.Regret.Low), plan.Some(h.Regret.High)
	}
	return out
}

func valueOf(f expansion.Finding) plan.Optional {
	return plan.Optional{Value: f.Value, Set: f.Status == expansion.Found}
}
