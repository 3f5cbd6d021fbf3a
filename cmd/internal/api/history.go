package api

import (
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// Round is one version in the history of a case.
type Round struct {
	plan.Version
	Date             string        `json:"date"`
	Currency         string        `json:"currency"`
	Changes          []string      `json:"changes"`
	Base             *plan.Version `json:"base,omitempty"`
	Edits            []string      `json:"edits"`
	Run              int64         `json:"run,omitempty"`
	Status           plan.Status   `json:"status,omitempty"`
	ExpectedCost     plan.Optional `json:"expected_cost"`
	CostChange       plan.Optional `json:"cost_change"`
	BuildProbability plan.Optional `json:"build_probability"`
	ExpectedNewMW    plan.Optional `json:"expected_new_mw"`
	Decision         string        `json:"decision"`
	Model            string        `json:"model"`
	*expansionRound
}

// expansionRound is what a version of an expansion case adds to a Round.
type expansionRound struct {
	FirstYear     int                  `json:"first_year"`
	LastYear      int                  `json:"last_year"`
	LowerBound    plan.Optional        `json:"lower_bound"`
	LevelisedCost plan.Optional        `json:"levelised_cost"`
	CostCaveat    string               `json:"cost_caveat"`
	NearTerm      []expansion.Decision `json:"near_term"`
}

// NewHistory lists the versions in order of date.
func NewHistory(h *present.History) []Round {
	rounds := make([]Round, len(h.Rounds))
	for i, round := range h.Rounds {
		out := Round{
			Version: round.Version, Date: round.Version.Date(), Currency: round.Compared().Currency(), Changes: []string{}, Edits: List(round.Edits),
			ExpectedCost: round.Cost(), CostChange: h.CostChange(i), Decision: round.Decision(), Model: round.Version.Model(),
		}
		if round.Inputs != nil {
			out.Changes = round.Inputs.Summary
		}
		if round.Base.Number > 0 {
			out.Base = &round.Base
		}
		if round.Run != nil {
			out.Run, out.Status = round.Run.ID, round.Run.Status
		}
		if round.Expansion != nil {
			out.expansionRound = newExpansionRound(round, h.CostCaveat(i))
		} else if round.Planned() {
			out.BuildProbability, out.ExpectedNewMW = plan.Some(round.Run.BuildProbability), plan.Some(present.ExpectedNewMW(&round.Run.Result))
		}
		rounds[i] = out
	}
	return rounds
}

func newExpansionRound(round present.Round, caveat string) *expansionRound {
	e := round.Expansion
	out := &expansionRound{FirstYear: e.Case.FirstYear, LastYear: e.Case.LastYear, CostCaveat: caveat, NearTerm: []expansion.Decision{}}
	if round.Planned() {
		out.LowerBound = round.Run.LowerBound
		out.LevelisedCost = plan.Some(e.LevelisedCost())
		out.NearTerm = List(e.NearTerm())
	}
	return out
}
