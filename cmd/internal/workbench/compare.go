package workbench

import (
	"cmp"
	"context"
	"time"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/study"
	"github.com/capplan/capplan/solver/words"
)

// BridgeTime returns how long the solves behind a cost bridge from a version may take,
// unless the user allows more. Most bridges of one-year cases need well under a second.
func BridgeTime(v plan.Version) time.Duration {
	if v.Expansion {
		return 5 * time.Minute
	}
	return time.Minute
}

// Diff compares the inputs of the versions that two references name.
func (w *Workbench) Diff(ctx context.Context, fromRef, toRef string) (present.Difference, error) {
	from, err := w.Case(ctx, fromRef)
	if err != nil {
		return present.Difference{}, err
	}
	to, err := w.Case(ctx, toRef)
	if err != nil {
		return present.Difference{}, err
	}
	return Difference(from, to)
}

// Difference compares the inputs of two versions, which must be of one model.
func Difference(from, to Stored) (present.Difference, error) {
	if err := checkSameModel(from.Content, to.Content); err != nil {
		return present.Difference{}, err
	}
	return present.NewDifferenceOf(from.Version, from.Content, to.Version, to.Content), nil
}

func checkSameModel(a, b schema.Case) error {
	if a.Schema() == b.Schema() {
		return nil
	}
	return badRequest("%s and %s cannot be compared, because one is a one-year case and the other an expansion case",
		schema.Setting(a, "name").Text, schema.Setting(b, "name").Text)
}

// Compare sets two or more runs side by side, and bridges the cost of the first to that
// of the last. The bridge of expansion runs is stored, and so is each solve behind it.
func (w *Workbench) Compare(ctx context.Context, options study.BridgeOptions, runs ...Solved) (*present.Comparison, error) {
	if len(runs) < 2 {
		return nil, badRequest("a comparison needs at least two runs")
	}
	c := new(present.Comparison)
	for _, run := range runs {
		if err := checkSameModel(runs[0].Case, run.Case); err != nil {
			return nil, err
		}
		c.Runs = append(c.Runs, run.Compared())
	}
	if err := checkCurrencies(c.Runs); err != nil {
		return nil, err
	}
	first, last := runs[0], runs[len(runs)-1]
	c.Inputs = present.NewDifferenceOf(first.Run.Input, first.Case, last.Run.Input, last.Case)
	if !first.Run.Status.HasPlan() || !last.Run.Status.HasPlan() {
		return c, nil
	}
	var err error
	if c.IsExpansion() {
		err = w.bridgeExpansions(ctx, c, options)
	} else {
		c.Bridge, err = study.NewBridge(ctx, study.BridgeEnd{Case: c.First().Case, Result: &first.Run.Result},
			study.BridgeEnd{Case: c.Last().Case, Result: &last.Run.Result}, options)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (w *Workbench) bridgeExpansions(ctx context.Context, c *present.Comparison, options study.BridgeOptions) error {
	first, last := c.First(), c.Last()
	options.Solve = storedSolver(w.store)
	options.Gap = cmp.Or(options.Gap, expansion.DefaultGap) // so that either way of asking finds the same answer
	asked := question("comparison", last.Run.ID, first.Run.ID, options.Gap, options.TimeLimit)
	answer, err := remembered(ctx, w.store, asked, func() (*expansion.Comparison, error) {
		return study.CompareExpansions(ctx, study.ExpansionEnd(*first.Expansion), study.ExpansionEnd(*last.Expansion), options)
	})
	if err != nil {
		return err
	}
	c.Bridge, c.Moves, c.Realized = answer.Bridge, answer.Moves, answer.Realized
	return nil
}

// Compared returns the run as package present takes it.
func (s Solved) Compared() present.Compared {
	if c, isExpansion := s.Case.(*expansion.Case); isExpansion {
		return present.Compared{Run: s.Run, Expansion: &present.Expansion{Case: c, Result: s.Expansion}}
	}
	return present.Compared{Case: s.Case.(*plan.Case), Run: s.Run}
}

// checkCurrencies lets a case that names no currency pass. The comparison cautions about it.
func checkCurrencies(runs []present.Compared) error {
	var named *present.Compared
	for i, run := range runs {
		switch {
		case run.Currency() == "":
		case named == nil:
			named = &runs[i]
		case words.Fold(named.Currency()) != words.Fold(run.Currency()):
			return badRequest("%s is in %s but %s is in %s, and capplan converts no currency: restate one of the workbooks in the other's currency",
				named.Label(), named.Currency(), run.Label(), run.Currency())
		}
	}
	return nil
}
