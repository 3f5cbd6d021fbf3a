package web

import (
	"context"
	"errors"
	"io"
	"net/http"

	"github.com/capplan/capplan/cmd/internal/demo"
	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/store"
)

func (s *Server) home(w http.ResponseWriter, r *http.Request) error {
	cases, err := s.bench.Cases(r.Context(), true)
	if err != nil && !errors.Is(err, store.ErrNoDatabase) {
		return err
	}
	if len(cases) == 0 {
		return s.render(w, r, "welcome", page{Section: "cases", Title: "Plan capacity under uncertain demand",
			About: "Bring your fleet and forecasts from Excel. capplan finds what to order, and when, at the lowest expected cost, and proves it."})
	}
	return s.render(w, r, "cases", page{Section: "cases", Title: "Cases", Body: view.NewCases(cases), Actions: []link{
		{Text: "Download a backup", Address: "/backup", Post: true}, {Text: "Import a workbook", Address: "/import", Current: true},
	}})
}

func (s *Server) runs(w http.ResponseWriter, r *http.Request) error {
	runs, err := s.listRuns(r, "")
	if err != nil {
		return err
	}
	return s.render(w, r, "runs", page{Section: "runs", Title: "Runs", Body: runs})
}

// listRuns lists the runs of one case or, if name is blank, of all.
func (s *Server) listRuns(r *http.Request, name string) (*document.Table, error) {
	runs, err := s.bench.Runs(r.Context(), name, store.Page{})
	if err != nil && !errors.Is(err, store.ErrNoDatabase) {
		return nil, err
	}
	return view.Runs(runs), nil
}

// offer returns the handler of a workbook that is the same for everyone.
func offer(name string, kind workbench.Output, write func(io.Writer) error) handler {
	return func(w http.ResponseWriter, _ *http.Request) error { return download(w, name, kind, write) }
}

// openExample stores and solves the example's planning rounds, and leads to the last.
func (s *Server) openExample(w http.ResponseWriter, r *http.Request) error {
	rounds := demo.Rounds()
	if r.URL.Query().Has("expansion") {
		rounds = demo.ExpansionRounds()
	}
	// Someone who has built on the example must not find it put on top of their work.
	if c, err := s.bench.CaseAt(r.Context(), rounds[0].Name(), 0); err == nil {
		return redirect(w, r, layout.CaseLink("", c.Version))
	}
	return s.start(w, r, jobs.Request{Key: "example " + rounds[0].Name(), Title: "Opening the example"}, func(ctx context.Context, _ *jobs.Job) (any, error) {
		var solved workbench.Solved
		for _, round := range rounds {
			var err error
			if solved, err = s.bench.SolveRound(ctx, round, &importer.Input{Content: round.Case, Source: "the example"}); err != nil {
				return nil, err
			}
		}
		return storedAt(layout.RunLink(solved.Run.ID, "")), nil
	})
}
