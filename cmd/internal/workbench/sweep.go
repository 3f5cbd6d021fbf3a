package workbench

import (
	"context"
	"fmt"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/cmd/internal/version"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/study"
)

// Swept is a stored study, finished or not, with the case that it varies.
type Swept struct {
	Case  schema.Case
	Study *plan.Study
}

// Document describes the study.
func (s Swept) Document() *document.Document { return reports.StudyDocument(s.Case, s.Study) }

// ReportName returns a file name for the study's Excel report.
func (s Swept) ReportName() string {
	return fmt.Sprintf("%s-study-%d.xlsx", outfile.SafeName(s.Study.Input.Case), s.Study.ID)
}

// BeginSweep checks a design and stores it as a study of a version, without
// solving. Asked for the same again, it returns the earlier study. Any
// ranges that are written out are read for that version's model, and added to the design.
func (w *Workbench) BeginSweep(ctx context.Context, c Stored, design study.Design, ranges ...string) (Swept, error) {
	for _, text := range ranges {
		r, err := plan.ParseRangeOf(c.Content.Schema(), text)
		if err != nil {
			return Swept{}, err
		}
		design.Ranges = append(design.Ranges, r)
	}
	s, err := study.NewStudyOf(c.Content, design)
	if err != nil {
		return Swept{}, err
	}
	s.Input, s.Program = c.Version, version.String()
	s, err = w.store.BeginStudy(ctx, *s)
	return Swept{c.Content, s}, err
}

// Sweep solves and stores what a study from BeginSweep or Study still lacks, and
// adds it to s.Study. If ctx ends first, the points so far are kept, and the error is
// ctx's. Progress may be nil, and is never called concurrently.
func (w *Workbench) Sweep(ctx context.Context, s Swept, progress func(study.Progress)) error {
	if s.Study.Finished {
		return nil
	}
	save := func(points []plan.Point) error { return w.store.SavePoints(ctx, s.Study.ID, points) }
	if err := study.SweepOf(ctx, s.Case, s.Study, save, progress); err != nil {
		return err
	}
	return w.store.FinishStudy(ctx, s.Study.ID)
}

// Study returns a stored study with its points.
func (w *Workbench) Study(ctx context.Context, id int64) (Swept, error) {
	db, err := w.existing(ctx)
	if err != nil {
		return Swept{}, err
	}
	s, err := db.Study(ctx, id)
	if err != nil {
		return Swept{}, err
	}
	c, err := db.Content(ctx, s.Input)
	return Swept{c, s}, err
}

// Studies lists studies without their points, newest first. It takes ref as Runs does.
func (w *Workbench) Studies(ctx context.Context, ref string) ([]plan.Study, error) {
	scope, err := w.scope(ctx, ref)
	if err != nil {
		return nil, err
	}
	return w.store.Studies(ctx, scope.Case, scope.Number)
}
