package workbench

import (
	"context"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
	"github.com/capplan/capplan/store"
)

// CaseAt is like Case for a caller that holds the name and the number apart, so
// that version 2 of ops is never taken for a case called ops@2. Zero is the newest.
func (w *Workbench) CaseAt(ctx context.Context, name string, number int) (Stored, error) {
	db, err := w.existing(ctx)
	if err != nil {
		return Stored{}, err
	}
	version, err := db.Version(ctx, name, number)
	if err != nil {
		return Stored{}, err
	}
	c, err := db.Content(ctx, version)
	return Stored{version, c}, err
}

// EarlierRun returns the number of the run that a version is best compared with:
// the newest of its base if it is a variant, and otherwise of the version before.
// It returns zero if there is none.
func (w *Workbench) EarlierRun(ctx context.Context, v plan.Version) (int64, error) {
	recipe, err := w.store.Recipe(ctx, v)
	if err != nil || (!recipe.IsVariant() && v.Number == 1) {
		return 0, err
	}
	filter := store.RunFilter{Case: v.Case, Version: v.Number - 1, Page: store.Page{Limit: 1}}
	if recipe.IsVariant() {
		filter.Case, filter.Version = recipe.Base.Case, recipe.Base.Number
	}
	runs, err := w.store.Runs(ctx, filter)
	if len(runs) == 0 {
		return 0, err
	}
	return runs[0].ID, nil
}

// RecourseCurve returns Ψ: a band's expected cost of new plant, for every amount
// that the fleet might cover. Its only error is piecewise.ErrTooManyPieces.
func RecourseCurve(c *plan.Case, band int) (piecewise.Function, error) {
	tender := solver.Formulate(c).Tenders[band]
	menu, err := tender.Menu(0)
	if err != nil {
		return nil, err
	}
	return piecewise.Expect(&menu, tender.Demand, 0, fixedcharge.MaxPieces)
}

// CaseTable lists cases as Workbench.Cases returns them.
func CaseTable(cases []store.CaseSummary) *document.Table {
	listed := make([]reports.ListedCase, len(cases))
	for i, c := range cases {
		size := words.Count(c.Plants, "plant") + ", " + words.Count(c.Bands, "band")
		if c.Expansion {
			size = words.Count(c.Plants, "plant") + ", " + words.Count(c.Candidates, "candidate")
		}
		run := plan.Run{ID: c.RunID, Input: c.Version, Currency: c.Currency, Result: plan.Result{Status: c.Status, ExpectedCost: c.ExpectedCost, Gap: c.Gap}}
		run.LowerBound = plan.Some(c.ExpectedCost.Value * (1 - c.Gap.Value))
		listed[i] = reports.ListedCase{Run: run, Size: size, Archived: c.Archived}
	}
	return reports.CaseTable(listed)
}
