package workbench

import (
	"context"
	"time"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

// DefaultBridgeTime is how long the solves behind a cost bridge may take, unless
// the user allows more. Most bridges need well under a second.
const DefaultBridgeTime = time.Minute

// Diff compares the inputs of the versions that two references name.
func (w *Workbench) Diff(ctx context.Context, fromRef, toRef string) (present.Difference, error) {
	from, before, err := w.oneYearCase(ctx, fromRef)
	if err != nil {
		return present.Difference{}, err
	}
	to, after, err := w.oneYearCase(ctx, toRef)
	if err != nil {
		return present.Difference{}, err
	}
	return present.NewDifference(from, before, to, after), nil
}

// Compare sets two or more verified runs side by side, and bridges the cost of
// the first to that of the last. It stores nothing.
func (w *Workbench) Compare(ctx context.Context, refs []string, options study.BridgeOptions) (*present.Comparison, error) {
	if len(refs) < 2 {
		return nil, badRequest("a comparison needs at least two runs")
	}
	runs := make([]Solved, len(refs))
	for i, ref := range refs {
		var err error
		if runs[i], err = w.Run(ctx, ref); err != nil {
			return nil, err
		}
	}
	return CompareSolved(ctx, options, runs...)
}

// CompareSolved is like Compare, for two or more runs that are at hand.
func CompareSolved(ctx context.Context, options study.BridgeOptions, runs ...Solved) (c *present.Comparison, err error) {
	c = new(present.Comparison)
	for _, run := range runs {
		c.Runs = append(c.Runs, present.Compared{Case: run.Case.(*plan.Case), Run: run.Run})
	}
	if err := checkCurrencies(c.Runs); err != nil {
		return nil, err
	}
	first, last := c.First(), c.Last()
	c.Inputs = present.NewDifference(first.Run.Input, first.Case, last.Run.Input, last.Case)
	if first.Run.Status.HasPlan() && last.Run.Status.HasPlan() {
		c.Bridge, err = study.NewBridge(ctx, study.BridgeEnd{Case: first.Case, Result: &first.Run.Result},
			study.BridgeEnd{Case: last.Case, Result: &last.Run.Result}, options)
	}
	return c, err
}

// checkCurrencies lets a case that names no currency pass. The comparison cautions about it.
func checkCurrencies(runs []present.Compared) error {
	var named *present.Compared
	for i, run := range runs {
		switch {
		case run.Case.Currency == "":
		case named == nil:
			named = &runs[i]
		case !present.SameCurrency(named.Case, run.Case):
			return badRequest("%s is in %s but %s is in %s, and capplan converts no currency: restate one of the workbooks in the other's currency",
				named.Label(), named.Case.Currency, run.Label(), run.Case.Currency)
		}
	}
	return nil
}
