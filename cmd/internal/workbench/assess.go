package workbench

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

// DefaultSeed makes a run's report and a plain assessment of it agree.
const DefaultSeed = 1

// quickly bounds an assessment that nobody asked for by name. The limit on work
// decides for all but hard cases, so a report is the same on every machine.
var quickly = study.AssessOptions{Seed: DefaultSeed, WorkLimit: 100_000, TimeLimit: 2 * time.Second}

// QuickRisk assesses the plan within about two seconds, and leaves out what would
// take longer. It returns nil for a run without a plan.
func (s Solved) QuickRisk(ctx context.Context) (*plan.Assessment, error) {
	if !s.Run.Status.HasPlan() {
		return nil, nil
	}
	c, err := OneYear(s.Case)
	if err != nil {
		return nil, err
	}
	return study.Assess(ctx, c, &s.Run.Result, quickly)
}

// Assessed is a run with its risk.
type Assessed struct {
	Solved
	Risk    *plan.Assessment
	Against *plan.Hindsight // nil unless it was asked for
}

// Document describes the assessment.
func (a Assessed) Document() *document.Document {
	return reports.AssessmentDocument(a.Case.(*plan.Case), a.Run, a.Risk, a.Against)
}

// WriteReport writes the assessment's Excel report.
func (a Assessed) WriteReport(w io.Writer) error {
	return reports.WriteAssessment(w, a.Case.(*plan.Case), a.Run, a.Risk, a.Against)
}

// ReportName returns a file name for that report.
func (a Assessed) ReportName() string {
	return fmt.Sprintf("%s-run-%d-risk.xlsx", outfile.SafeName(a.Run.Input.Case), a.Run.ID)
}

// Assess measures the risk of the run that ref refers to. Unless against is blank,
// it also tries the run's plan on that version. It stores nothing.
func (w *Workbench) Assess(ctx context.Context, ref, against string, options study.AssessOptions) (a Assessed, err error) {
	if a.Solved, err = w.Run(ctx, ref); err != nil {
		return a, err
	}
	if _, err := OneYear(a.Case); err != nil {
		return a, err
	}
	if !a.Run.Status.HasPlan() {
		return a, badRequest("run %d has no plan to assess. %s", a.Run.ID, present.Proof(a.Case.(*plan.Case), &a.Run.Result))
	}
	if against != "" {
		input, other, err := w.oneYearCase(ctx, against)
		if err != nil {
			return a, err
		}
		if a.Against, err = study.Hindsight(ctx, a.Case.(*plan.Case), &a.Run.Result, other, options.TimeLimit); err != nil {
			return a, err
		}
		a.Against.Input = input
	}
	a.Risk, err = study.Assess(ctx, a.Case.(*plan.Case), &a.Run.Result, options)
	return a, err
}
