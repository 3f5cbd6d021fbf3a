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
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// Solved is a stored run with the case it solved. Its plan has been verified.
type Solved struct {
	Case *plan.Case
	Run  *plan.Run
}

// Document describes the run.
func (s Solved) Document() *document.Document { return reports.RunDocument(s.Case, s.Run) }

// WriteReport writes the run's Excel report.
func (s Solved) WriteReport(w io.Writer) error {
	risk, err := s.QuickRisk(context.Background())
	if err != nil {
		return err
	}
	return reports.WriteRun(w, s.Case, s.Run, risk)
}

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
func (w *Workbench) verified(ctx context.Context, run *plan.Run) (Solved, error) {
	c, err := w.store.Case(ctx, run.Input)
	if err != nil {
		return Solved{}, err
	}
	if err := solver.Verify(c, &run.Result); err != nil {
		return Solved{}, &UnsoundError{run, strings.Split(err.Error(), "\n")}
	}
	run.Warnings, err = w.Warnings(ctx, run.Input, c)
	return Solved{c, run}, err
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
	db, err := w.existing(ctx)
	if err != nil {
		return nil, err
	}
	filter := store.RunFilter{Page: page}
	if ref != "" {
		version, exact, err := w.find(ctx, ref)
		if err != nil {
			return nil, err
		}
		filter.Case = version.Case
		if exact {
			filter.Version = version.Number
		}
	}
	return db.Runs(ctx, filter)
}

// Nodes returns a page of a run's node log.
func (w *Workbench) Nodes(ctx context.Context, runID int64, page store.Page) ([]plan.Node, error) {
	db, err := w.existing(ctx)
	if err != nil {
		return nil, err
	}
	return db.Nodes(ctx, runID, page)
}

// Cuts returns a page of a run's cut log, for one band or, if that is blank, for all.
func (w *Workbench) Cuts(ctx context.Context, runID int64, band string, page store.Page) ([]plan.Cut, error) {
	db, err := w.existing(ctx)
	if err != nil {
		return nil, err
	}
	return db.Cuts(ctx, runID, band, page)
}
