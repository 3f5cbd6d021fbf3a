package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// UnprovenRemainder is the Cause of the BridgeStep that no input explains.
const UnprovenRemainder = "unproven remainder"

// BridgeStep is one line of a cost bridge.
type BridgeStep struct {
	Cause  string       `json:"cause"`
	Amount float64      `json:"amount"`
	Margin float64      `json:"margin"` // the exact amount is within this of Amount
	Groups []plan.Group `json:"groups"`
	Note   string       `json:"note"` // why groups were merged, or what the horizon or the remainder is

	// The exact amount lies from Low to High. It is too close to call if it may or may not be zero.
	Low        float64 `json:"low"`
	High       float64 `json:"high"`
	IsTooClose bool    `json:"too_close"`
}

// Title returns the cause as it starts a line.
func (s BridgeStep) Title() string { return words.Capitalize(s.Cause) }

// Steps returns the lines of the bridge, which add up to the last cost less the
// first. The list is empty, but not nil, when there is nothing to explain.
func (c *Comparison) Steps() []BridgeStep {
	if c.Bridge == nil {
		return []BridgeStep{}
	}
	steps := list.Map(c.Bridge.Causes, c.step)
	if rest := c.Bridge.Remainder; rest != 0 {
		steps = append(steps, BridgeStep{Cause: UnprovenRemainder, Amount: rest, Low: rest, High: rest, Groups: []plan.Group{},
			Note: "No input explains the unproven remainder: one of the two plans costs more than the best plan for its case."})
	}
	return steps
}

func (c *Comparison) step(cause plan.Cause) BridgeStep {
	names := list.Map(cause.Groups, func(g plan.Group) string { return string(g) })
	switch {
	case c.Bridge.Proven && !c.IsExpansion(): // Its solves are exact, but for the noise of arithmetic.
		cause.Low, cause.High = cause.Amount, cause.Amount
	case cause.Low == cause.High: // A program may have given only the margin.
		cause.Low, cause.High = cause.Amount-cause.Margin, cause.Amount+cause.Margin
	}
	step := BridgeStep{
		Cause: words.List(names), Amount: cause.Amount, Margin: cause.Margin, Groups: cause.Groups,
		Low: cause.Low, High: cause.High, IsTooClose: cause.IsTooClose(),
	}
	var notes []string
	if slices.Contains(cause.Groups, expansion.GroupHorizon) {
		notes = append(notes, c.horizonNote())
	}
	if cause.Merged != "" {
		notes = append(notes, fmt.Sprintf("%s count as one cause, because %s.", step.Title(), c.mergeReason(cause.Merged)))
	}
	step.Note = strings.Join(notes, " ")
	return step
}

func (c *Comparison) mergeReason(obstacle plan.Obstacle) string {
	switch {
	case obstacle == plan.MixtureInfeasible:
		return "no plan can meet the limits if only some of them change"
	case obstacle == plan.MixtureUnsolved:
		return "no plan was found in time with only some of them changed"
	case c.IsExpansion():
		return "they cannot be mixed: the two cases differ in their futures, plants, profiles or fuels"
	default:
		return "they cannot be mixed: the two cases differ in their bands, plants or fuels"
	}
}

// BridgeMethod says how a bridge with several causes is to be read.
const BridgeMethod = "Each amount is what that change adds to the cost of the best plan, averaged over every order in which the changes could be made."

// BridgeNotes returns the small print under the bridge.
func (c *Comparison) BridgeNotes() (notes []string) {
	if c.Bridge == nil {
		return nil
	}
	averaged := len(c.Bridge.Causes)
	if c.HorizonMoved() { // That step always comes first.
		averaged--
	}
	switch {
	case c.Bridge.TwoOrders:
		notes = append(notes, "Each amount is what that change adds to the cost of the best plan, averaged over making the changes in this order and in the reverse.")
	case averaged > 1:
		notes = append(notes, BridgeMethod)
	}
	for _, step := range c.Steps() {
		if step.Note != "" {
			notes = append(notes, step.Note)
		}
	}
	return notes
}
