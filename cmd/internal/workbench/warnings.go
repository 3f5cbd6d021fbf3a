package workbench

import (
	"context"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// Content returns the case that a stored version holds, and its warnings. Versions
// from before warnings were stored get those that their content still shows.
func (w *Workbench) Content(ctx context.Context, v plan.Version) (schema.Case, []plan.Warning, error) {
	c, err := w.store.Content(ctx, v)
	if err != nil {
		return nil, nil, err
	}
	warnings, err := w.store.Warnings(ctx, v)
	if len(warnings) == 0 {
		warnings = contentWarnings(c)
	}
	return c, warnings, err
}

// contentWarnings returns the warnings that can be found without the case's file.
func contentWarnings(c schema.Case) []plan.Warning {
	var warnings []plan.Warning
	for _, fault := range c.Schema().Warnings(c) {
		message := strings.TrimPrefix(fault.Subject+": "+fault.Message, ": ")
		warnings = append(warnings, plan.Warning{Sheet: fault.Sheet, Message: message, AffectsCost: !fault.IsRemark})
	}
	return warnings
}

// carryOver returns the warnings of an edited case, given those of its base, and
// also the ones among them that the edits raised. A doubt about how the file was
// read outlasts any edit. One about the figures is dropped once they are corrected.
func carryOver(ofBase []plan.Warning, before, after schema.Case) (all, raised []plan.Warning) {
	old, current := contentWarnings(before), contentWarnings(after)
	all = []plan.Warning{}
	for _, warning := range ofBase {
		isSame := func(other plan.Warning) bool { return strings.HasPrefix(warning.Message, other.Message) }
		if !slices.ContainsFunc(old, isSame) || slices.ContainsFunc(current, isSame) {
			all = append(all, warning)
		}
	}
	raised = slices.DeleteFunc(current, func(warning plan.Warning) bool { return slices.Contains(old, warning) })
	return append(all, raised...), raised
}
