package workbench

import (
	"context"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/plan"
)

// Warnings returns the warnings of a stored version whose content is c. Versions
// from before warnings were stored get those that their content still shows.
func (w *Workbench) Warnings(ctx context.Context, v plan.Version, c *plan.Case) ([]plan.Warning, error) {
	stored, err := w.store.Warnings(ctx, v)
	if err != nil || len(stored) > 0 {
		return stored, err
	}
	return contentWarnings(c), nil
}

// contentWarnings returns the warnings that can be found without the case's file.
func contentWarnings(c *plan.Case) []plan.Warning {
	var warnings []plan.Warning
	for _, fault := range c.Warnings() {
		warnings = append(warnings, fault.Warning())
	}
	return warnings
}

// carryOver returns the warnings of an edited case, given those of its base, and
// also the ones among them that the edits raised. A doubt about how the file was
// read outlasts any edit. One about the figures is dropped once they are corrected.
func carryOver(ofBase []plan.Warning, before, after *plan.Case) (all, raised []plan.Warning) {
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
