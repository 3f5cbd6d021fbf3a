package api

import (
	"time"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/plan"
)

// Run is a run as every command prints it.
type Run struct {
	ID      int64  `json:"id"`
	Case    string `json:"case"`
	Version int    `json:"version"`
	plan.Result
	Options   options        `json:"options"`
	Program   string         `json:"program"`
	StartedAt time.Time      `json:"started_at"`
	Warnings  []plan.Warning `json:"warnings"`
}

type options struct {
	Gap              float64       `json:"gap"`
	TimeLimitSeconds plan.Optional `json:"time_limit_seconds"`
	Threads          int           `json:"threads"`
	LogLimit         int           `json:"log_limit"`
}

// NewRun leaves out the logs, which the log command prints.
func NewRun(run *plan.Run) Run {
	result := run.Result
	result.Dispatch = List(result.Dispatch)
	result.Bands = List(result.Bands)
	result.Builds = List(result.Builds)
	result.Limits = List(result.Limits)
	result.Conflicts = List(result.Conflicts)

	o := run.Options
	options := options{Gap: o.Gap, Threads: o.Threads, LogLimit: o.LogLimit}
	if o.TimeLimit > 0 {
		options.TimeLimitSeconds = plan.Some(o.TimeLimit.Seconds())
	}
	return Run{run.ID, run.Input.Case, run.Input.Number, result, options, run.Program, run.StartedAt, List(run.Warnings)}
}

// RunSummary has the totals of Run under the same names. It leaves the
// lists out, because empty ones would read as a plan that commits nothing.
type RunSummary struct {
	ID               int64         `json:"id"`
	Case             string        `json:"case"`
	Version          int           `json:"version"`
	Method           plan.Method   `json:"method"`
	Status           plan.Status   `json:"status"`
	ExpectedCost     plan.Optional `json:"expected_cost"`
	LowerBound       plan.Optional `json:"lower_bound"`
	RootBound        plan.Optional `json:"root_bound"`
	Gap              plan.Optional `json:"gap"`
	BuildProbability float64       `json:"build_probability"`
	plan.Search
	StartedAt time.Time `json:"started_at"`
}

// NewRunSummary describes a run in a listing.
func NewRunSummary(r *plan.Run) RunSummary {
	return RunSummary{r.ID, r.Input.Case, r.Input.Number, r.Method, r.Status,
		r.ExpectedCost, r.LowerBound, r.RootBound, r.Gap, r.BuildProbability, r.Search, r.StartedAt}
}

// Verdict is the outcome of rechecking a stored run.
type Verdict struct {
	ID           int64         `json:"id"`
	Case         string        `json:"case"`
	Version      int           `json:"version"`
	OK           bool          `json:"ok"`
	ExpectedCost plan.Optional `json:"expected_cost"` // blank unless it was confirmed
	Faults       []string      `json:"faults"`
}

// NewProblem returns the solution of a general problem, with no list left nil.
func NewProblem(r workbench.ProblemResult) workbench.ProblemResult {
	r.X = List(r.X)
	r.Chi = List(r.Chi)
	r.Recourse = List(r.Recourse)
	r.Notes = List(r.Notes)
	return r
}
