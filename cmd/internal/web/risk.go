package web

import (
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

// assess gives what can be had quickly, unless the address asks for the rest. It
// returns nil if it has led the browser elsewhere.
func (s *Server) assess(w http.ResponseWriter, r *http.Request) (*workbench.Assessed, error) {
	solved, err := s.findRun(r, r.PathValue("run"))
	if err != nil {
		return nil, err
	}
	id := solved.Run.ID
	if !solved.Run.Status.HasPlan() {
		return nil, redirect(w, r, layout.RunLink(id, ""))
	}
	if !r.URL.Query().Has("full") {
		done, err := takeTurn(r, s.quick)
		if err != nil {
			return nil, err
		}
		defer done()
		a, err := s.bench.QuickAssess(r.Context(), solved)
		return &a, err
	}
	return await(s, w, r, jobs.Request{Title: fmt.Sprintf("Assessing run %d", id), Page: layout.RunLink(id, "/risk?full")},
		func(ctx context.Context, job *jobs.Job) (*workbench.Assessed, error) {
			a, err := s.bench.Assess(ctx, solved, assessOptions(job))
			return &a, err
		})
}

func assessOptions(job *jobs.Job) workbench.AssessOptions {
	return workbench.AssessOptions{AssessOptions: study.AssessOptions{Seed: workbench.DefaultSeed, Progress: job.Counted}}
}

// isUnassessed reports whether an expansion run is still to be assessed.
func isUnassessed(a *workbench.Assessed) bool { return a.Risk == nil && a.Defence == nil }

type riskBody struct {
	Document *document.Document // nil until an expansion run has been assessed
	risk     *plan.Assessment
}

// IsPartial reports whether more time would give more figures.
func (b riskBody) IsPartial() bool {
	return b.risk != nil && slices.ContainsFunc([]plan.Omission{b.risk.NoWaitAndSee, b.risk.NoMeanPlan}, func(why plan.Omission) bool {
		return why == plan.TooMuchWork || why == plan.OutOfTime
	})
}

func (s *Server) risk(w http.ResponseWriter, r *http.Request) error {
	a, err := s.assess(w, r)
	if a == nil || err != nil {
		return err
	}
	if isUnassessed(a) {
		return s.render(w, r, "risk", runPage("/risk", a.Solved, riskBody{}))
	}
	p := runPage("/risk", a.Solved, riskBody{a.Document(), a.Risk})
	report := layout.RunLink(a.Run.ID, "/risk.xlsx")
	if r.URL.Query().Has("full") {
		report += "?full"
	}
	p.Actions[0] = link{Text: "Download the risk report", Address: report}
	return s.render(w, r, "risk", p)
}

func (s *Server) riskReport(w http.ResponseWriter, r *http.Request) error {
	a, err := s.assess(w, r)
	if a == nil || err != nil {
		return err
	}
	if isUnassessed(a) {
		return redirect(w, r, layout.RunLink(a.Run.ID, "/risk"))
	}
	return download(w, a.ReportName(), workbench.Report, a.WriteReport)
}
