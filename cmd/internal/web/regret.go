package web

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/plan"
)

// regretTime bounds the solves behind a regret. The page says what is left unproven.
const regretTime = time.Minute

// tryPlan tries a run's plan on the version that the request names.
func (s *Server) tryPlan(r *http.Request) (workbench.Assessed, error) {
	solved, err := s.findRun(r, r.PathValue("run"))
	if err != nil {
		return workbench.Assessed{}, err
	}
	other, err := s.openCase(r)
	if err != nil {
		return workbench.Assessed{}, err
	}
	id := solved.Run.ID
	return await(s, jobs.Request{Title: fmt.Sprintf("Trying the plan of run %d", id), Page: layout.RegretLink(id, "", other.Version)},
		func(ctx context.Context, job *jobs.Job) (workbench.Assessed, error) {
			options := assessOptions(job)
			options.Against = other
			if !other.Expansion { // An expansion case has a limit of its own, which a stored answer shares.
				options.TimeLimit = regretTime
			}
			return s.bench.Assess(ctx, solved, options)
		})
}

func (s *Server) regret(w http.ResponseWriter, r *http.Request, a workbench.Assessed) error {
	p := runPage("/regret", a.Solved, a.Document())
	p.Topics = []string{reports.RegretTopic}
	p.Input = plan.Version{} // a page about two versions needs no notice that there is another
	p.Tabs = append(p.Tabs, link{Text: "Regret", Address: layout.RegretLink(a.Run.ID, "", a.TriedOn), Current: true})
	p.Actions = []link{{Text: "Download the regret report", Address: layout.RegretLink(a.Run.ID, ".xlsx", a.TriedOn), Current: true}}
	return s.render(w, r, "document", p)
}

func (s *Server) regretReport(w http.ResponseWriter, _ *http.Request, a workbench.Assessed) error {
	return downloadReport(w, fmt.Sprintf("run-%d-on-%s", a.Run.ID, workbench.FileName(a.TriedOn, "")), a.Document())
}
