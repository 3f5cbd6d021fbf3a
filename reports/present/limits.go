package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

type limitWords struct {
	kind             plan.LimitKind
	name, relaxation string
}

// limitKinds runs from the limits on the whole fleet to those on one plant.
var limitKinds = []limitWords{
	{plan.FleetCO2Limit, "Fleet CO2 cap", "tonne more"},
	{plan.FuelLimit, "Fuel supply", "fuel unit more"},
	{plan.FuelMinimum, "Fuel minimum", "fuel unit less"},
	{plan.BuildProbabilityLimit, "Chance of building", "MW less to cover"},
	{plan.AnnualEnergyLimit, "Plant energy", "MWh more"},
	{plan.AnnualFuelLimit, "Plant fuel a year", "fuel unit more"},
	{plan.HourlyFuelLimit, "Plant fuel an hour", "fuel unit an hour more"},
	{plan.CapacityLimit, "Plant capacity", "MW more"},
}

// IsPolicy reports whether a kind of limit is a contract or a policy, and so not about a single plant.
func IsPolicy(kind plan.LimitKind) bool {
	return slices.Contains([]plan.LimitKind{plan.FleetCO2Limit, plan.FuelLimit, plan.FuelMinimum, plan.BuildProbabilityLimit}, kind)
}

func wordsFor(kind plan.LimitKind) (words limitWords, rank int) {
	for i, words := range limitKinds {
		if words.kind == kind {
			return words, i
		}
	}
	return limitWords{kind, string(kind), "unit more"}, len(limitKinds)
}

// LimitName says in plain words what a kind of limit restricts: "Fuel supply".
func LimitName(kind plan.LimitKind) string {
	words, _ := wordsFor(kind)
	return words.name
}

// Relaxation names the change that a limit's Value is the saving for: "MW more".
func Relaxation(kind plan.LimitKind) string {
	words, _ := wordsFor(kind)
	return words.relaxation
}

// LimitSubject names what a limit applies to.
func LimitSubject(limit plan.Limit) string { return cmp.Or(limit.Subject, "All existing plants") }

// Remedy says what to do with a limit that is in conflict: "Raise it to".
func Remedy(conflict plan.Conflict) string {
	switch {
	case !conflict.RelaxTo.Set:
		return "Can stay"
	case conflict.RelaxTo.Value < conflict.Bound:
		return "Lower it to"
	default:
		return "Raise it to"
	}
}

// RankedLimits returns the limits with the binding ones first. Values of
// different kinds are in different units, so only those of one kind are ranked
// against each other.
func RankedLimits(r *plan.Result) []plan.LimitUse {
	group := func(limit plan.LimitUse) int {
		_, rank := wordsFor(limit.Kind)
		if limit.Binding {
			return rank
		}
		return rank + len(limitKinds) + 1
	}
	return slices.SortedStableFunc(slices.Values(r.Limits), func(a, b plan.LimitUse) int {
		// Fewer digits keep values that differ only by rounding in the case's order.
		return cmp.Or(cmp.Compare(group(a), group(b)), cmp.Compare(float32(b.Value), float32(a.Value)))
	})
}

// Bottlenecks says which contracts and policies add to the cost, and what easing
// them would save. It is blank when none does. The limits of single plants are
// left out, since most of those bind in any plan.
func Bottlenecks(c *plan.Case, r *plan.Result) string {
	var savings []string
	for _, limit := range RankedLimits(r) {
		if !IsPolicy(limit.Kind) || !limit.Binding || Number(limit.Value) == "0" {
			continue
		}
		name := LimitName(limit.Kind)
		if limit.Subject != "" {
			name = fmt.Sprintf("%s (%s)", name, limit.Subject)
		}
		savings = append(savings, fmt.Sprintf("%s, by %s a year for each %s", name, RoundMoney(limit.Value, c.Currency), Relaxation(limit.Kind)))
	}
	if len(savings) == 0 {
		return ""
	}
	return "Easing a binding limit would lower the cost: " + strings.Join(words.Abridge(savings, mostNamed, "and %s", "other limit"), "; ") + "."
}
