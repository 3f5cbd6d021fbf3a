package workbench

import (
	"context"
	"io"
	"time"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
	"github.com/capplan/capplan/store"
)

// oneYear is the model of a one-year case.
type oneYear struct{ c *plan.Case }

func (m oneYear) size() string { return present.Size(m.c) }

func (m oneYear) program(form milp.Form) (*milp.Program, milp.Form, error) {
	written, err := milp.New(m.c, form)
	if err != nil {
		return nil, "", err
	}
	return &written.Program, written.Form(), nil
}

func (m oneYear) solve(ctx context.Context, options plan.Options) (Solved, error) {
	result, err := solver.Solve(ctx, m.c, options)
	if err != nil {
		return Solved{}, err
	}
	return Solved{Case: m.c, Run: &plan.Run{Result: *result}}, nil
}

func (m oneYear) verify(s Solved) error { return solver.Verify(m.c, &s.Run.Result) }

func (oneYear) save(ctx context.Context, db *store.Store, s Solved) error {
	err := db.SaveRun(ctx, s.Run)
	s.Run.NodeLog, s.Run.CutLog = nil, nil
	return err
}

func (oneYear) load(context.Context, *store.Store, *Solved) error { return nil }

func (oneYear) loadLogs(ctx context.Context, db *store.Store, s Solved) (err error) {
	s.Run.NodeLog, err = db.Nodes(ctx, s.Run.ID, store.Page{})
	if err != nil {
		return err
	}
	s.Run.CutLog, err = db.Cuts(ctx, s.Run.ID, "", store.Page{})
	return err
}

func (m oneYear) document(s Solved) *document.Document { return reports.RunDocument(m.c, s.Run) }

func (m oneYear) logs(s Solved) (nodes, cuts Log) {
	return Log{s.Run.NodeLog, reports.NodeTable(m.c, s.Run)}, Log{s.Run.CutLog, reports.CutTable(m.c, s.Run)}
}

func (m oneYear) writeReport(w io.Writer, s Solved) error {
	assessed, err := m.quickAssess(context.Background(), nil, s)
	if err != nil {
		return err
	}
	return reports.WriteRun(w, m.c, s.Run, assessed.Risk)
}

func (m oneYear) searchDocument(s Solved, band string) *document.Document {
	return reports.SearchDocument(m.c, s.Run, band, func(band int) piecewise.Function {
		curve, _ := RecourseCurve(m.c, band) // The document says so if it is too long to draw.
		return curve
	})
}

func (m oneYear) assess(ctx context.Context, _ *store.Store, s Solved, options AssessOptions) (a Assessed, err error) {
	a.Solved = s
	if other := options.Against; other.Content != nil {
		a.Against, err = study.Hindsight(ctx, m.c, &s.Run.Result, other.Content.(*plan.Case), options.TimeLimit)
		if err != nil {
			return Assessed{}, err
		}
		a.Against.Input = other.Version
	}
	a.Risk, err = study.Assess(ctx, m.c, &s.Run.Result, options.AssessOptions)
	return a, err
}

// quickly bounds an assessment that nobody asked for by name. The limit on work
// decides for all but hard cases, so a report is the same on every machine.
var quickly = study.AssessOptions{Seed: DefaultSeed, WorkLimit: 100_000, TimeLimit: 2 * time.Second}

func (m oneYear) quickAssess(ctx context.Context, _ *store.Store, s Solved) (Assessed, error) {
	if !s.Run.Status.HasPlan() {
		return Assessed{Solved: s}, nil
	}
	return m.assess(ctx, nil, s, AssessOptions{AssessOptions: quickly})
}

func (m oneYear) assessmentDocument(a Assessed) *document.Document {
	return reports.AssessmentDocument(m.c, a.Run, a.Risk, a.Against)
}
