package reports

import (
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

func (r *runReport) limitTable() *doc.Table {
	t := doc.NewTable("limits", "Limits, and what relaxing them is worth",
		doc.Text("Limit"), doc.Text("Applies to"), doc.Text("Unit").At(doc.Supporting),
		doc.Quantity("Set at", ""), doc.Quantity("Used", ""), doc.Percent("Used ÷ set").At(doc.Exhaustive), doc.Text("Binding"),
		doc.Quantity("Saving if relaxed", r.perYear), doc.Text("For each"),
	)
	t.Note = "Binding limits, which leave the plan no room, come first. The saving is for a small change with the build decisions held fixed, " +
		"so solve a variant before acting on a large one. Capacity is after availability."
	for _, limit := range present.RankedLimits(r.result) {
		row := []any{present.LimitName(limit.Kind), present.LimitSubject(limit.Limit), limit.Kind.Unit(), limit.Bound, limit.Used, shareUsed(limit)}
		if limit.Binding {
			t.Row(slices.Concat(row, []any{doc.Cell{Value: "Yes", Tone: doc.Caution}}, saving(limit))...).Marked = true
		} else {
			t.Row(append(row, "No")...)
		}
	}
	return t
}

// bindingTable lists the binding limits that many plants share. That a cheap plant
// runs flat out is no news.
func (r *runReport) bindingTable() *doc.Table {
	t := doc.NewTable("binding", "Contracts and policies that bind",
		doc.Text("Limit"), doc.Text("Applies to"), doc.Quantity("Saving if relaxed", r.perYear), doc.Text("For each"))
	t.Noun, t.PageSize = "binding limit", glance
	for _, limit := range present.RankedLimits(r.result) {
		if limit.Binding && present.IsPolicy(limit.Kind) {
			t.Row(append([]any{present.LimitName(limit.Kind), present.LimitSubject(limit.Limit)}, saving(limit)...)...)
		}
	}
	return t
}

// saving returns what relaxing a binding limit saves, and for what. A limit on the
// build decisions themselves has no such rate, which a zero would hide.
func saving(limit plan.LimitUse) []any {
	if limit.Kind == plan.BuildProbabilityLimit {
		return []any{nil, "No rate: solve a variant"}
	}
	return []any{limit.Value, present.Relaxation(limit.Kind)}
}

// shareUsed shows a limit that binds as 100%, whatever is left in the last digits.
// A chance has no share: it moves in steps, so it can bind well below its limit.
func shareUsed(limit plan.LimitUse) plan.Optional {
	switch {
	case limit.Kind == plan.BuildProbabilityLimit:
		return plan.Optional{}
	case limit.Binding && limit.Bound > 0:
		return plan.Some(1)
	default:
		return ratio(limit.Used, limit.Bound)
	}
}

// ConflictTable lists the limits of an infeasible case, those that have to change first.
func ConflictTable(conflicts []plan.Conflict) *doc.Table {
	t := doc.NewTable("conflicts", "Limits that cannot all be met",
		doc.Prose("Limit in the input workbook"), doc.Text("Unit"), doc.Verbatim("Now"), doc.Text("Remedy"), doc.Verbatim("New value"))
	t.Note = "Made together, these changes give the case a plan. A limit that can stay takes part in the conflict, but need not change."
	t.PageSize = len(conflicts) // The remedy needs them all.
	for _, changes := range []bool{true, false} {
		for _, conflict := range conflicts {
			if conflict.RelaxTo.Set == changes {
				t.Row(conflict.Limit.String(), conflict.Kind.Unit(), conflict.Bound, present.Remedy(conflict), conflict.RelaxTo).Marked = changes
			}
		}
	}
	return t
}
