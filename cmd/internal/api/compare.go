package api

import (
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// Comparison sets runs side by side, and explains the change from the first to the last.
type Comparison struct {
	Runs         []any                `json:"runs"` // each a Run or an ExpansionRun
	Currency     string               `json:"currency"`
	Difference   plan.Optional        `json:"difference"`
	Bridge       []present.BridgeStep `json:"bridge"`
	BridgeProven bool                 `json:"bridge_proven"`
	Decisions    []string             `json:"decisions"`
	Inputs       []string             `json:"inputs"`
	Cautions     []string             `json:"cautions"`
	Tables       []present.Section    `json:"tables"`
	Headline     string               `json:"headline"`

	// These are empty for one-year runs.
	Moves    []move   `json:"moves"`
	Realized []string `json:"realized"`
}

type move struct {
	expansion.Move
	Years   int                 `json:"years"`
	Verdict present.MoveVerdict `json:"verdict"`
}

// NewComparison describes a comparison.
func NewComparison(c *present.Comparison) *Comparison {
	out := &Comparison{
		Runs: list.Map(c.Runs, NewRun), Currency: c.Currency(), Bridge: c.Steps(), Decisions: c.Decisions(),
		Inputs: c.Inputs.Summary, Cautions: List(c.Cautions()), Tables: List(c.Sections()),
		Headline: c.Headline(), Realized: List(c.Realized),
		Moves: list.Map(c.Moves, func(m expansion.Move) move { return move{m, m.Years(), present.VerdictOn(m)} }),
	}
	if c.Bridge != nil {
		out.Difference = plan.Some(c.Last().Run.ExpectedCost.Value - c.First().Run.ExpectedCost.Value)
		out.BridgeProven = c.Bridge.Proven
	}
	return out
}

// Difference lists the inputs that differ between two versions.
type Difference struct {
	From    plan.Version  `json:"from"`
	To      plan.Version  `json:"to"`
	Summary []string      `json:"summary"`
	Changes []plan.Change `json:"changes"`
}

// NewDifference describes a difference.
func NewDifference(d present.Difference) Difference {
	return Difference{d.From, d.To, d.Summary, d.Changes}
}

// Variant is a stored what-if.
type Variant struct {
	plan.Version
	Created    bool          `json:"created"`
	Base       plan.Version  `json:"base"`
	Edits      []string      `json:"edits"`
	Summary    []string      `json:"summary"`
	Changes    []plan.Change `json:"changes"`
	Warnings   []string      `json:"warnings"`
	Comparison *Comparison   `json:"comparison,omitempty"`
}

// NewVariant describes a variant. The comparison with its base is nil unless it was solved.
func NewVariant(v workbench.Variant, c *present.Comparison) Variant {
	out := Variant{v.Version, v.Created, v.Inputs.From, v.Edits, v.Inputs.Summary, v.Inputs.Changes, List(v.Warnings), nil}
	if c != nil {
		out.Comparison = NewComparison(c)
	}
	return out
}
