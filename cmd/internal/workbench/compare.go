package workbench

import (
	"context"
	"time"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/study"
	"github.com/capplan/capplan/solver/words"
)

// DefaultBridgeTime is how long the solves behind a cost bridge may take, unless
// the user allows more. Most bridges need well under a second.
const DefaultBridgeTime = time.Minute

// Diff compares the inputs of the versions that two references name.
func (w *Workbench) Diff(ctx context.Context, fromRef, toRef string) (present.Difference, error) {
	from, before, err := w.Case(ctx, fromRef)
	if err != nil {
		return present.Difference{}, err
	}
	to, after, err := w.Case(ctx, toRef)
	if err != nil {
		return present.Difference{}, err
	}
	return Difference(from, before, to, after)
}

// Difference compares the inputs of two versions, which must be of one model.
func Difference(from plan.Version, before schema.Case, to plan.Version, after schema.Case) (present.Difference, error) {
	if err := checkSameModel(before, after); err != nil {
		return present.Difference{}, err
	}
	if before, ok := before.(*plan.Case); ok {
		return present.NewDifference(from, before, to, after.(*plan.Case)), nil
	}
	d := present.Difference{From: from, To: to, Changes: plan.Changes(before, after), Summary: []string{}}
	if len(d.Changes) > 0 {
		d.Summary = append(d.Summary, words.Count(len(d.Changes), "cell")+" changed")
	}
	return d, nil
}

func checkSameModel(a, b schema.Case) error {
	if a.Schema() == b.Schema() {
		return nil
	}
	return badRequest("%s and %s cannot be compared, because one is a one-year case and the other an expansion case",
		schema.Setting(a, "name").Text, schema.Setting(b, "name").Text)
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
		if err := checkSameModel(runs[0].Case, run.Case); err != nil {
			return nil, err
		}
	}
	for _, run := range runs {
		oneYear, err := OneYear(run.Case)
		if err != nil {
			return nil, err
		}
		c.Runs = append(c.Runs, present.Compared{Case: oneYear, Run: run.Run})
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
