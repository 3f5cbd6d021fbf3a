// Package solver finds the cheapest plan for a case, and checks plans against
// their input.
package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/plan"
)

// ErrUnsupported matches the errors that the user can correct by changing the case
// or the options.
var ErrUnsupported = plan.ErrUnsupported

var methods = map[plan.Method]fixedcharge.Method{
	plan.BranchAndCut:   fixedcharge.BranchAndCut,
	plan.SlopeScaling:   fixedcharge.SlopeScaling,
	plan.BranchAndBound: fixedcharge.BranchAndBound,
}

// Solve finds the plan of least expected cost, and checks it against the case.
//
// An infeasible case is a Result, not an error. So is a search that the time
// limit or ctx cuts short, which returns its best plan and a valid bound.
func Solve(ctx context.Context, c *plan.Case, options plan.Options) (*plan.Result, error) {
	started := time.Now()
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if options.Method == "" {
		options.Method = plan.BranchAndCut
	}
	settings, err := settingsFor(options)
	if err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}

	f := formulate(c)
	if options.Method == plan.BranchAndBound {
		if err := f.checkBinary(); err != nil {
			return nil, err
		}
	}
	solution, err := fixedcharge.Solve(ctx, &f.problem, settings)
	if err != nil {
		return nil, f.explain(err)
	}

	result, err := f.read(solution)
	if err != nil {
		return nil, err
	}
	result.Method = options.Method
	if solution.CutShort {
		result.StopReason = plan.StopReasonOf(ctx)
	}
	if result.Status == plan.Infeasible {
		if result.Conflicts, err = f.conflicts(context.WithoutCancel(ctx)); err != nil {
			return nil, err
		}
	}
	result.SolveSeconds = time.Since(started).Seconds()
	return result, nil
}

func settingsFor(o plan.Options) (fixedcharge.Settings, error) {
	method, known := methods[o.Method]
	settings := fixedcharge.Settings{Method: method, Gap: o.Gap, Threads: o.Threads, LogLimit: o.LogLimit}
	if !known {
		return settings, fmt.Errorf("%w: there is no method %q; use bc, dssp or bb", ErrUnsupported, o.Method)
	}
	if err := plan.CheckGap(o.Gap); err != nil {
		return settings, err
	}
	if o.Progress != nil {
		settings.Progress = func(p fixedcharge.Progress) {
			lower, best := finite(p.LowerBound), finite(p.Incumbent)
			o.Progress(plan.Progress{Elapsed: p.Elapsed, LowerBound: lower, BestCost: best, Gap: plan.Gap(lower, best), Nodes: p.Nodes})
		}
	}
	return settings, nil
}

// checkBinary refuses a case that branch-and-bound cannot take.
func (f *formulation) checkBinary() error {
	for j, t := range f.problem.Tenders {
		if len(t.Options) > 1 || t.Options[0].Size > 0 {
			return fmt.Errorf("%w with method bb: it needs one candidate for each band, with unit_mw blank, and band %q has more or other than that; use method bc",
				ErrUnsupported, f.Bands[j].Name)
		}
	}
	return nil
}

// explain puts an error of the general solver into the workbook's words.
func (f *formulation) explain(err error) error {
	if large, ok := errors.AsType[*fixedcharge.TooLargeError](err); ok {
		return fmt.Errorf("%w: the cost of new plant has more than %d steps, counting up to band %q. "+
			"Each scenario adds a step for every unit that it might need. On sheet Candidates, raise a small unit_mw, "+
			"or blank it and move the fixed_cost into cost_per_mw; or use fewer scenarios",
			ErrUnsupported, fixedcharge.MaxPieces, f.Bands[large.Tender].Name)
	}
	if errors.Is(err, fixedcharge.ErrNumerical) || errors.Is(err, fixedcharge.ErrMalformed) {
		return fmt.Errorf("%w: %w; look for a cost or limit that is many powers of ten too large or small", ErrUnsupported, err)
	}
	return err
}

// finite returns v, or a blank when it is infinite.
func finite(v float64) plan.Optional {
	if math.IsInf(v, 0) {
		return plan.Optional{}
	}
	return plan.Some(v)
}
