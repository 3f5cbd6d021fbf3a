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

// assess gives what can be had quickly, unless the address asks for the rest.
func (s *Server) assess(r *http.Request) (workbench.Assessed, error) {
	solved, err := s.findRun(r, r.PathValue("run"))
	if err != nil {
		return workbench.Assessed{}, err
	}
	id := solved.Run.ID
	if !solved.Run.Status.HasPlan() {
		return workbench.Assessed{}, detour(layout.RunLink(id, ""))
	}
	if !r.URL.Query().Has("full") {
		done, err := takeTurn(r, s.quick)
		if err != nil {
			return workbench.Assessed{}, err
		}
		defer done()
		return s.bench.QuickAssess(r.Context(), solved)
	}
	return await(s, jobs.Request{Title: fmt.Sprintf("Assessing run %d", id), Page: layout.RunLink(id, "/risk?full")},
		func(ctx context.Context, job *jobs.Job) (workbench.Assessed, error) {
			return s.bench.Assess(ctx, solved, assessOptions(job))
		})
}

func assessOptions(job *jobs.Job) workbench.AssessOptions {
	return workbench.AssessOptions{AssessOptions: study.AssessOptions{Seed: workbench.DefaultSeed, Progress: job.Counted}}
}

// isUnassessed reports whether an expansion run is still to be assessed.
func isUnassessed(a workbench.Assessed) bool { return a.Risk == nil && a.Defence == nil }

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

func (s *Server) risk(w http.ResponseWriter, r *http.Request, a workbench.Assessed) error {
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

func (s *Server) riskReport(w http.ResponseWriter, r *http.Request, a workbench.Assessed) error {
	if isUnassessed(a) {
		return redirect(w, r, layout.RunLink(a.Run.ID, "/risk"))
	}
	return downloadReport(w, a.ReportName(), a.Document())
}
