package workbench

import (
	"context"
	"io"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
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
	risk, err := s.QuickRisk(context.Background())
	if err != nil {
		return err
	}
	return reports.WriteRun(w, m.c, s.Run, risk)
}

func (m oneYear) searchDocument(s Solved, band string) *document.Document {
	return reports.SearchDocument(m.c, s.Run, band, func(band int) piecewise.Function {
		curve, _ := RecourseCurve(m.c, band) // The document says so if it is too long to draw.
		return curve
	})
}
