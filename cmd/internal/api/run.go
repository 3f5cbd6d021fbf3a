package api

import (
	"time"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// Run is a run of a one-year case.
type Run struct {
	runName
	plan.Result
	runRecord
}

// ExpansionRun is a run of an expansion case. Its expected cost is a present value.
type ExpansionRun struct {
	runName
	Method plan.Method `json:"method"`
	expansion.Result
	runRecord
}

type runName struct {
	ID      int64  `json:"id"`
	Case    string `json:"case"`
	Version int    `json:"version"`
}

type runRecord struct {
	Model     string         `json:"model"`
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

// NewRun returns a Run or an ExpansionRun, whichever suits. It leaves out the logs,
// which the log command prints.
func NewRun(c present.Compared) any {
	run, o := c.Run, c.Run.Options
	options := options{Gap: o.Gap, Threads: o.Threads, LogLimit: o.LogLimit}
	if o.TimeLimit > 0 {
		options.TimeLimitSeconds = plan.Some(o.TimeLimit.Seconds())
	}
	record := runRecord{run.Input.Model(), options, run.Program, run.StartedAt, List(run.Warnings)}
	if c.Expansion != nil {
		return ExpansionRun{nameOf(run), run.Method, withLists(*c.Expansion.Result), record}
	}
	return Run{nameOf(run), withLists(run.Result), record}
}

// NewSolved is NewRun for a run that the workbench returned.
func NewSolved(s workbench.Solved) any { return NewRun(s.Compared()) }

func nameOf(run *plan.Run) runName {
	return runName{run.ID, run.Input.Case, run.Input.Number}
}

// RunSummary has the totals of Run under the same names. It leaves the
// lists out, because empty ones would read as a plan that commits nothing.
type RunSummary struct {
	runName
	Method           plan.Method   `json:"method"`
	Status           plan.Status   `json:"status"`
	ExpectedCost     plan.Optional `json:"expected_cost"`
	LowerBound       plan.Optional `json:"lower_bound"`
	RootBound        plan.Optional `json:"root_bound"`
	Gap              plan.Optional `json:"gap"`
	BuildProbability plan.Optional `json:"build_probability"` // blank for an expansion case
	plan.Search
	StartedAt time.Time `json:"started_at"`
	Model     string    `json:"model"`
}

// NewRunSummary describes a run in a listing.
func NewRunSummary(r plan.Run) RunSummary {
	chance := plan.Optional{Value: r.BuildProbability, Set: !r.Input.Expansion}
	return RunSummary{nameOf(&r), r.Method, r.Status,
		r.ExpectedCost, r.LowerBound, r.RootBound, r.Gap, chance, r.Search, r.StartedAt, r.Input.Model()}
}

// Verdict is the outcome of rechecking a stored run.
type Verdict struct {
	runName
	OK           bool          `json:"ok"`
	ExpectedCost plan.Optional `json:"expected_cost"` // blank unless it was confirmed
	Faults       []string      `json:"faults"`
}

// NewVerdict describes a run that was rechecked, and is sound if there are no faults.
func NewVerdict(run *plan.Run, faults []string) Verdict {
	if len(faults) > 0 {
		return Verdict{runName: nameOf(run), Faults: faults}
	}
	return Verdict{nameOf(run), true, run.ExpectedCost, []string{}}
}

// NewProblem returns the solution of a general problem, with no list left nil.
func NewProblem(r workbench.ProblemResult) workbench.ProblemResult { return withLists(r) }
