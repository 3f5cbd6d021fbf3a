package workbench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"time"

	"github.com/capplan/capplan/cmd/internal/problemfile"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/plan"
)

// ProblemResult is the solution of a general problem. Its JSON names are a promise.
type ProblemResult struct {
	Name       string             `json:"name"`
	Method     plan.Method        `json:"method"`
	Status     fixedcharge.Status `json:"status"`
	Objective  plan.Optional      `json:"objective"`
	LowerBound plan.Optional      `json:"lower_bound"`
	RootBound  plan.Optional      `json:"root_bound"`
	Gap        plan.Optional      `json:"gap"`
	plan.Search

	X        []float64          `json:"x"`
	Chi      []float64          `json:"chi"`      // Tx
	Recourse []reports.Recourse `json:"recourse"` // parallel to Chi
	Notes    []string           `json:"notes"`
}

var problemMethods = map[plan.Method]fixedcharge.Method{
	plan.BranchAndCut:   fixedcharge.BranchAndCut,
	plan.SlopeScaling:   fixedcharge.SlopeScaling,
	plan.BranchAndBound: fixedcharge.BranchAndBound,
}

// SolveProblem solves the general problem in a JSON file, checks the solution
// against the file, and stores nothing.
func SolveProblem(ctx context.Context, path string, options plan.Options) (*ProblemResult, error) {
	file, err := readProblem(path)
	if err != nil {
		return nil, requestError{err}
	}
	started := time.Now()
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	s, err := fixedcharge.Solve(ctx, &file.Problem, fixedcharge.Settings{Method: problemMethods[options.Method], Gap: options.Gap, Threads: options.Threads})
	if err != nil {
		return nil, badRequest("cannot solve %s: %s", path, explainProblem(err))
	}

	result := newProblemResult(file, s)
	result.Method, result.SolveSeconds = options.Method, time.Since(started).Seconds()
	if result.Objective.Set {
		if err := result.audit(&file.Problem); err != nil {
			return nil, badRequest("cannot solve %s reliably: %v; %s", path, err, scalingAdvice)
		}
	}
	if s.CutShort {
		result.StopReason = plan.StopReasonOf(ctx)
	}
	return result, nil
}

func readProblem(path string) (*problemfile.File, error) {
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no file %s; check the name and the folder", path)
	case err == nil && info.IsDir():
		return nil, fmt.Errorf("%s is a folder; name a JSON file", path)
	}
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	content, err := io.ReadAll(io.LimitReader(in, problemfile.MaxBytes+1))
	if err != nil {
		return nil, err
	}
	file, err := problemfile.Parse(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

const scalingAdvice = "look for a number that is many powers of ten too large or small"

// explainProblem puts an error of the solver into the file's words.
func explainProblem(err error) string {
	switch {
	case is[*fixedcharge.TooLargeError](err):
		return fmt.Sprintf("xi has about %d demands or more, which is too many; merge some", fixedcharge.MaxPieces)
	case errors.Is(err, fixedcharge.ErrUnsupported):
		return "method bb needs a lower bound on every row of Tx, and a negative entry of T can leave none; use method bc"
	default:
		return fmt.Sprintf("%v; %s", err, scalingAdvice)
	}
}

func newProblemResult(file *problemfile.File, s *fixedcharge.Solution) *ProblemResult {
	known := func(v float64) plan.Optional {
		if math.IsInf(v, 0) || s.Status == fixedcharge.Infeasible || s.Status == fixedcharge.Unbounded {
			return plan.Optional{}
		}
		return plan.Some(v)
	}
	r := &ProblemResult{
		Name: file.Name, Status: s.Status, X: s.X, Notes: file.Notes,
		Objective: known(s.Objective), LowerBound: known(s.LowerBound), RootBound: known(s.RootBound),
		Search: plan.Search{Nodes: s.Nodes, Cuts: s.Cuts, Pivots: s.Pivots, MaxDepth: s.MaxDepth},
	}
	if r.Objective.Set && s.LowerBound == s.Objective {
		r.Gap = plan.Some(0)
	} else if r.Objective.Set {
		r.Gap = known((s.Objective - s.LowerBound) / math.Abs(s.Objective))
	}
	return r
}
