package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/study"
)

const maxCompared = 12 // as many columns as a page can take

func compareLink(suffix string, runs []string) string {
	return "/compare" + suffix + "?" + url.Values{"run": runs}.Encode()
}

// comparison compares the runs that the query names.
func (s *Server) comparison(r *http.Request) (*present.Comparison, error) {
	numbers := r.URL.Query()["run"]
	if len(numbers) < 2 || len(numbers) > maxCompared {
		return nil, badRequest("Tick from 2 to %d runs to compare them.", maxCompared)
	}
	runs := make([]workbench.Solved, len(numbers))
	for i, number := range numbers {
		var err error
		if runs[i], err = s.findRun(r, number); err != nil {
			return nil, err
		}
	}
	return await(s, jobs.Request{Title: "Comparing runs", Page: compareLink("", numbers)},
		func(ctx context.Context, job *jobs.Job) (*present.Comparison, error) {
			return s.bench.Compare(ctx, study.BridgeOptions{TimeLimit: workbench.BridgeTime(runs[0].Run.Input), Progress: job.Counted}, runs...)
		})
}

func (s *Server) compare(w http.ResponseWriter, r *http.Request, c *present.Comparison) error {
	numbers := r.URL.Query()["run"]
	reversed := slices.Clone(numbers)
	slices.Reverse(reversed)
	first, last := c.First(), c.Last()
	p := page{
		Section: "runs", Crumbs: []link{{Text: "Runs", Address: "/runs"}}, Title: "Comparison",
		About: "From " + first.Label() + " to " + last.Label(), Body: reports.ComparisonDocument(c),
		Actions: []link{
			{Text: "Reverse the order", Address: compareLink("", reversed)},
			{Text: "Download the comparison", Address: compareLink("/report.xlsx", numbers), Current: true},
		},
	}
	if first.Run.Status.HasPlan() && len(c.Inputs.Changes) > 0 {
		p.Actions = slices.Insert(p.Actions, 0, link{Text: "Price the first plan with these changes", Address: layout.RegretLink(first.Run.ID, "", last.Run.Input)})
	}
	return s.render(w, r, "document", p)
}

func (s *Server) compareReport(w http.ResponseWriter, _ *http.Request, c *present.Comparison) error {
	name := fmt.Sprintf("compare-run-%d-to-%d.xlsx", c.First().Run.ID, c.Last().Run.ID)
	return downloadReport(w, name, reports.ComparisonDocument(c))
}
