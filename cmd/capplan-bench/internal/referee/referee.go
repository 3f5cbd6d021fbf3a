// Package referee decides who is wrong when capplan and a peer disagree. It
// trusts neither solver's word, only plans that it can check.
package referee

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/peer"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

const (
	// relative allows each solver the default gap.
	relative = 2 * plan.DefaultGap
	// absolute, in units of the model's objective, is the rounding in a peer's zero.
	absolute = 1e-8
)

// Ruling is the outcome of a comparison.
type Ruling string

// The rulings.
const (
	Agreed       Ruling = "agreed"
	Unproven     Ruling = "unproven" // a time limit left one side without a proof
	PeerFault    Ruling = "the peer's fault"
	CapplanFault Ruling = "capplan's fault"
)

// Judge compares capplan's result for a case with a peer's answer for its export.
// It gives a reason for a fault.
func Judge(c schema.Case, export subject.Export, ours subject.Result, theirs peer.Answer) (ruling Ruling, reason string) {
	if err := subject.Verify(c, ours); err != nil {
		return CapplanFault, fmt.Sprintf("its plan fails verification: %v", err)
	}
	below := func(a, b float64) bool { return a < b*(1-relative)-absolute*export.Scale() }
	ourCost, ourBound, theirCost := ours.ExpectedCost.Or(math.Inf(1)), ours.LowerBound.Value, math.Inf(1)
	if ours.Status == plan.Infeasible {
		ourBound = math.Inf(1)
	}
	if theirs.Status.HasPlan() {
		theirCost = theirs.Cost
		switch actual, err := export.Price(theirs.Values); {
		case err == nil && below(actual, ourBound):
			return CapplanFault, fmt.Sprintf("it rules out a cost below %.10g, but the peer's plan costs %.10g", ourBound, actual)
		case !below(theirCost, ourBound):
		case err != nil:
			return PeerFault, fmt.Sprintf("it claims %.10g with a plan in which %v", theirCost, err)
		default:
			return PeerFault, fmt.Sprintf("it claims %.10g for a plan that costs %.10g, against capplan's %.10g", theirCost, actual, ourCost)
		}
	}
	theirBound := theirCost * (1 - theirs.Gap)
	switch {
	case proven(theirs.Status) && below(ourCost, theirBound):
		return PeerFault, fmt.Sprintf("it rules out a cost below %.10g, but capplan's verified plan costs %.10g", theirBound, ourCost)
	case proven(theirs.Status) && proven(ours.Status):
		return Agreed, ""
	}
	return Unproven, ""
}

func proven(s plan.Status) bool { return s == plan.Optimal || s == plan.Infeasible }
