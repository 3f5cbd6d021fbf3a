package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

func (s *Server) solve(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	options, err := solveOptions(r.Form, workbench.DefaultOptions(c.Version))
	if err != nil {
		return err
	}
	return s.startSolve(w, r, c, options)
}

// solveOptions changes whichever options a form fills in.
func solveOptions(form url.Values, options plan.Options) (plan.Options, error) {
	const aYear = 365 * 24 * 3600 // seconds
	if method := form.Get("method"); method != "" {
		options.Method = plan.Method(method)
	}
	percent, err := number(form, "gap", "The gap", 100*options.Gap, 0, 99)
	if err != nil {
		return options, err
	}
	if form.Get("gap") != "" {
		options.Gap = percent / 100
	}
	seconds, err := number(form, "seconds", "The time limit", options.TimeLimit.Seconds(), 0, aYear)
	options.TimeLimit = time.Duration(seconds * float64(time.Second))
	return options, err
}

// number reads a field that may be blank.
func number(form url.Values, field, label string, blank, low, high float64) (float64, error) {
	text := strings.TrimSpace(form.Get(field))
	if text == "" {
		return blank, nil
	}
	if v, err := strconv.ParseFloat(text, 64); err == nil && v >= low && v <= high {
		return v, nil
	}
	return blank, badRequest("%s is %q, but must be a number from %s to %s.", label, text, present.Number(low), present.Number(high))
}

func (s *Server) startSolve(w http.ResponseWriter, r *http.Request, c workbench.Stored, options plan.Options) error {
	unit := workbench.Currency(c.Content)
	if !c.Expansion {
		unit = present.PerYear(unit)
	}
	return s.start(w, r, jobs.Request{
		Key:   fmt.Sprint(layout.CaseLink("/solve", c.Version), options.Method, options.Gap, options.TimeLimit),
		Title: fmt.Sprintf("Solving %s, version %d", c.Case, c.Number), Search: true, Unit: unit,
	}, func(ctx context.Context, job *jobs.Job) (any, error) {
		options.Progress = job.Progressed
		solved, err := s.bench.Solve(ctx, c.Version, options)
		if err != nil {
			return nil, err
		}
		return storedAt(layout.RunLink(solved.Run.ID, "")), nil
	})
}
