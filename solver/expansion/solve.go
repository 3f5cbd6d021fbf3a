package expansion

import (
	"context"
	"fmt"
	"time"

	"github.com/capplan/capplan/solver/expansion/internal/search"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// Defaults for the options of a solve.
const (
	DefaultGap       = 1e-3
	DefaultTimeLimit = 10 * time.Minute
)

// DefaultOptions returns the options of a plain solve.
func DefaultOptions() plan.Options {
	options := plan.DefaultOptions()
	options.Gap, options.TimeLimit = DefaultGap, DefaultTimeLimit
	return options
}

// Request is one solve among many.
type Request struct {
	plan.Options

	// Starts are plans to begin from. The result is never dearer than one that holds.
	// One that does not, such as a plan for a neighbouring case, serves as a guide.
	Starts []Plan

	Restrictions []Restriction

	// Brief leaves out the logs and the loss of load.
	Brief bool
}

// Solve finds the plan of least expected present value, to within the gap of the
// options, and checks it against the case. A small case ends at its exact optimum
// whatever the gap. Unless the time limit or ctx stops it, the result is the same on
// every run and for any number of threads.
//
// An infeasible case is a Result, not an error. So is a search that is cut short,
// which returns its best plan and a valid bound.
func Solve(ctx context.Context, c *Case, options plan.Options) (*Result, error) {
	return NewSession().Solve(ctx, c, Request{Options: options})
}

// Solve is the function of that name, for a case that may have years in common with
// those that the session has solved.
func (s *Session) Solve(ctx context.Context, c *Case, request Request) (*Result, error) {
	started := time.Now()
	if err := checkOptions(request.Options); err != nil {
		return nil, err
	}
	f, err := newFleet(c)
	if err != nil {
		return nil, err
	}
	if request.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, request.TimeLimit)
		defer cancel()
	}

	m := formulate(f, request.Restrictions)
	m.addReserve()
	m.addOperation(s)
	solution := search.Solution{IsInfeasible: true}
	if !m.isInfeasible {
		solution = search.Solve(ctx, &m.Model, m.settings(request, started, s.sizes))
		s.keep(m.operations)
	}
	result, err := m.result(solution, request)
	if err != nil {
		return nil, fmt.Errorf("the plan failed its check, which is a fault in capplan: %w", err)
	}
	if result.Status != plan.Optimal && ctx.Err() != nil {
		result.StopReason = plan.StopReasonOf(ctx)
	}
	if result.Status == plan.Infeasible {
		result.StopReason, result.Conflicts = "", f.conflicts(context.WithoutCancel(ctx), request.Restrictions)
	}
	result.SolveSeconds = time.Since(started).Seconds()
	return result, nil
}

func checkOptions(o plan.Options) error {
	if o.Method != "" && o.Method != plan.BranchAndCut {
		return fmt.Errorf("%w an expansion case with method %q; use bc", plan.ErrUnsupported, o.Method)
	}
	return plan.CheckGap(o.Gap)
}

func (m *formulation) settings(request Request, started time.Time, sizes search.Sizes) search.Settings {
	settings := search.Settings{Gap: request.Gap, Threads: max(1, request.Threads), Started: started, Sizes: sizes}
	if !request.Brief {
		settings.LogLimit = request.LogLimit
	}
	settings.Starts = list.Map(request.Starts, m.solution)
	if request.Progress != nil {
		settings.Progress = func(p search.Progress) {
			lower, best := m.money(p.LowerBound), m.money(p.Incumbent)
			request.Progress(plan.Progress{Elapsed: time.Since(started), LowerBound: lower, BestCost: best, Gap: plan.Gap(lower, best), Nodes: p.Nodes})
		}
	}
	return settings
}

// result prices the plan of a solution afresh, so that no figure in it rests on the search.
func (m *formulation) result(solution search.Solution, request Request) (r *Result, err error) {
	r = &Result{Status: plan.Stopped, Plan: Plan{[]Order{}, []Retirement{}}, Futures: []FutureCost{}, Years: []Year{}, Conflicts: []Conflict{}}
	if solution.X != nil {
		if r, err = m.schedule(solution.X).price(max(1, request.Threads), !request.Brief); err != nil {
			return nil, err
		}
	}
	r.Search = plan.Search{Nodes: solution.Nodes, Cuts: solution.Cuts, Pivots: solution.Pivots, MaxDepth: solution.MaxDepth}
	r.NodeLog, r.CutLog = m.nodeLog(solution.NodeLog), m.cutLog(solution.CutLog)
	if solution.IsInfeasible {
		r.Status = plan.Infeasible
		return r, nil
	}
	r.LowerBound, r.RootBound = m.money(solution.LowerBound), m.money(solution.RootBound)
	if solution.X == nil {
		return r, nil
	}

	cost := r.ExpectedCost.Value
	if exceeds(r.LowerBound.Value, cost, 1e-3*m.presentValue) {
		return nil, fmt.Errorf("it costs %v, which is below the bound of %v", cost, r.LowerBound.Value)
	}
	r.LowerBound = plan.Some(min(r.LowerBound.Value, cost))
	r.RootBound.Value = min(r.RootBound.Value, r.LowerBound.Value)
	r.Gap = plan.Gap(r.LowerBound, r.ExpectedCost)
	if r.Gap.Value <= max(request.Gap, search.LeastGap) {
		r.Status = plan.Optimal
	}
	return r, nil
}
