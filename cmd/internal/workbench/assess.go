package workbench

import (
	"context"
	"fmt"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

// DefaultSeed makes a run's report and a plain assessment of it agree.
const DefaultSeed = 1

// Assessed is a run with its risk. Only the fields of its own model are set.
type Assessed struct {
	Solved
	TriedOn plan.Version // zero unless the plan was tried on another case

	Risk    *plan.Assessment
	Against *plan.Hindsight // nil unless it was asked for

	// An expansion run has its Trial on another case if that was asked for, and
	// otherwise its Defence, since either can take minutes.
	Defence *expansion.Assessment
	Trial   *reports.ExpansionTrial
}

// Document describes the assessment.
func (a Assessed) Document() *document.Document { return modelOf(a.Case).assessmentDocument(a) }

// ReportName returns a file name for the assessment's Excel report.
func (a Assessed) ReportName() string {
	return fmt.Sprintf("%s-run-%d-risk.xlsx", outfile.SafeName(a.Run.Input.Case), a.Run.ID)
}

// AssessOptions steer an assessment. Seed and Samples are for one-year runs.
type AssessOptions struct {
	study.AssessOptions

	// Gap is what each solve for an expansion run aims at first. Zero is the default.
	Gap float64

	// Against is a version to try the plan on, unless it is zero.
	Against Stored
}

// Assess measures the risk of a run that this workbench returned. For an expansion run
// it stores the answer and each solve behind it, and if ctx ends, it returns what was
// done by then together with the context's error.
func (w *Workbench) Assess(ctx context.Context, s Solved, options AssessOptions) (Assessed, error) {
	if !s.Run.Status.HasPlan() {
		return Assessed{}, badRequest("run %d has no plan to assess: its status is %s", s.Run.ID, s.Run.Status)
	}
	if other := options.Against.Content; other != nil {
		if err := checkSameModel(s.Case, other); err != nil {
			return Assessed{}, err
		}
	}
	a, err := modelOf(s.Case).assess(ctx, w.store, s, options)
	a.TriedOn = options.Against.Version
	return a, err
}

// QuickAssess returns what can be known of the risk of a run with a plan in about two
// seconds. For an expansion run that is its newest stored assessment, so Defence is
// nil if it has none.
func (w *Workbench) QuickAssess(ctx context.Context, s Solved) (Assessed, error) {
	return modelOf(s.Case).quickAssess(ctx, w.store, s)
}
