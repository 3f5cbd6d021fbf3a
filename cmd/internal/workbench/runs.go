package workbench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

// Solved is a stored run with the case it solved. Its plan has been verified.
type Solved struct {
	Case schema.Case
	Run  *plan.Run

	// Expansion is the result of an expansion case, whose Run has only its totals.
	// It is nil for a one-year case.
	Expansion *expansion.Result

	focus reports.Focus
}

// Document describes the run.
func (s Solved) Document() *document.Document { return modelOf(s.Case).document(s) }

// SearchDocument shows how the run came about, once LoadLogs has been called. For a
// one-year case, it draws the cuts of a band.
func (s Solved) SearchDocument(band string) *document.Document {
	return modelOf(s.Case).searchDocument(s, band)
}

// WriteReport writes the run's Excel report.
func (s Solved) WriteReport(w io.Writer) error { return modelOf(s.Case).writeReport(w, s) }

// ReportName returns a file name for that report.
func (s Solved) ReportName() string {
	return fmt.Sprintf("%s-run-%d.xlsx", outfile.SafeName(s.Run.Input.Case), s.Run.ID)
}

// Run returns the run that ref refers to: a run's number, or a version for its
// newest run. People sign what they are shown, so it rechecks the plan against
// the input, and returns an *UnsoundError if they disagree.
func (w *Workbench) Run(ctx context.Context, ref string) (Solved, error) {
	run, err := w.findRun(ctx, ref)
	if err != nil {
		return Solved{}, err
	}
	return w.verified(ctx, run)
}

// verified loads a stored run's case, and rechecks the plan against it.
func (w *Workbench) verified(ctx context.Context, run *plan.Run) (s Solved, err error) {
	s.Run = run
	s.Case, run.Warnings, err = w.Content(ctx, run.Input)
	if err != nil {
		return Solved{}, err
	}
	if err := modelOf(s.Case).load(ctx, w.store, &s); err != nil {
		return Solved{}, err
	}
	if err := w.verifyOnce(s); err != nil {
		return Solved{}, &UnsoundError{run, strings.Split(err.Error(), "\n")}
	}
	return s, nil
}

// verifyOnce rechecks a run. An expansion plan has every year dispatched again, which
// is too slow to do for each page, so a result that has passed is known by its digest.
func (w *Workbench) verifyOnce(s Solved) error {
	if s.Expansion == nil {
		return modelOf(s.Case).verify(s)
	}
	key := question("verification", s.Run.ID, s.Case.Hash(), *s.Expansion)
	if _, hasPassed := w.passed.Load(key); hasPassed {
		return nil
	}
	err := modelOf(s.Case).verify(s)
	if err == nil {
		w.passed.Store(key, true)
	}
	return err
}

// findRun takes a plain number for a run if there is such a run, and for a
// case's name otherwise. 001 is always a name, and 2030@1 a version.
func (w *Workbench) findRun(ctx context.Context, ref string) (*plan.Run, error) {
	db, err := w.existing(ctx)
	if err != nil {
		return nil, err
	}
	var noSuchRun error
	if id, err := strconv.ParseInt(ref, 10, 64); err == nil && strconv.FormatInt(id, 10) == ref {
		run, err := db.Run(ctx, id)
		if !errors.Is(err, store.ErrNotFound) {
			return run, err
		}
		noSuchRun = err
	}
	version, err := w.Version(ctx, ref)
	switch {
	case err == nil:
		return db.LatestRun(ctx, version)
	case noSuchRun != nil && errors.Is(err, store.ErrNotFound):
		return nil, noSuchRun
	default:
		return nil, err
	}
}

// Runs lists runs with their totals only, newest first: those of NAME in all its
// versions, of NAME@2, or, if ref is blank, of every case that is not archived.
func (w *Workbench) Runs(ctx context.Context, ref string, page store.Page) ([]plan.Run, error) {
	scope, err := w.scope(ctx, ref)
	if err != nil {
		return nil, err
	}
	return w.store.Runs(ctx, store.RunFilter{Case: scope.Case, Version: scope.Number, Page: page})
}

// scope returns what a listing is narrowed to: a version, a case with the number zero,
// or the zero Version if ref is blank.
func (w *Workbench) scope(ctx context.Context, ref string) (plan.Version, error) {
	if ref == "" {
		_, err := w.existing(ctx)
		return plan.Version{}, err
	}
	version, exact, err := w.find(ctx, ref)
	if !exact {
		version.Number = 0
	}
	return version, err
}

// Log is the node log or the cut log of a run.
type Log struct {
	Rows  any // a list of the model's nodes or cuts
	Table *document.Table
}

// LoadLogs adds its node and cut logs to a run that this workbench returned.
func (w *Workbench) LoadLogs(ctx context.Context, s Solved) error {
	return modelOf(s.Case).loadLogs(ctx, w.store, s)
}

// Logs returns the logs of a run, once LoadLogs has added them.
func (s Solved) Logs() (nodes, cuts Log) { return modelOf(s.Case).logs(s) }
