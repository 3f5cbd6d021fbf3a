package workbench

import (
	"context"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/risk"
	"github.com/capplan/capplan/store"
)

const assessmentKind = "assessment"

func (m manyYears) assess(ctx context.Context, db *store.Store, s Solved, options AssessOptions) (a Assessed, err error) {
	a.Solved = s
	steering := risk.Options{Gap: options.Gap, TimeLimit: options.TimeLimit, Progress: options.Progress, Solve: storedSolver(db)}
	other := options.Against.Content
	if other == nil {
		q := question(assessmentKind, s.Run.ID, options.Gap, options.TimeLimit)
		a.Defence, err = remembered(ctx, db, q, func() (*expansion.Assessment, error) {
			return risk.Assess(ctx, m.c, s.Expansion, steering)
		})
		return a, err
	}
	q := question("hindsight", s.Run.ID, other.Hash(), options.Gap, options.TimeLimit)
	hindsight, err := remembered(ctx, db, q, func() (*expansion.Hindsight, error) {
		return risk.Hindsight(ctx, m.c, s.Expansion.Plan, other.(*expansion.Case), steering)
	})
	if hindsight != nil {
		a.Trial = &reports.ExpansionTrial{Input: options.Against.Version, Currency: Currency(other), Hindsight: hindsight}
	}
	return a, err
}

func (manyYears) quickAssess(ctx context.Context, db *store.Store, s Solved) (a Assessed, err error) {
	a.Solved = s
	_, err = db.Recall(ctx, store.Question{Kind: assessmentKind, RunID: s.Run.ID}, &a.Defence)
	return a, err
}

func (m manyYears) assessmentDocument(a Assessed) *document.Document {
	return m.report(a.Solved).AssessmentDocument(a.Defence, a.Trial)
}
