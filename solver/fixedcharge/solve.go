package fixedcharge

import (
	"context"
	"fmt"
	"time"
)

// Method is a way of solving.
type Method int

// The methods.
const (
	// BranchAndCut proves the optimum.
	BranchAndCut Method = iota
	// SlopeScaling is Kim and Pardalos's heuristic, DSSP.
	SlopeScaling
	// BranchAndBound is the textbook search on the 0-1 variables of the
	// deterministic equivalent, for comparison. Each tender must have one option
	// of any size, and a supply that is bounded below.
	BranchAndBound
)

// Settings steer a solve. The zero value proves the optimum to MinGap on one
// thread, without logs.
type Settings struct {
	Method   Method
	Gap      float64 // stop when (upper − lower) ≤ Gap·|upper|
	Threads  int     // for BranchAndCut; one thread always gives the same solution
	LogLimit int     // rows kept in each log

	// Progress, if set, is called about ten times a second, never concurrently.
	Progress func(Progress)
}

// MinGap is the smallest gap that floating point can vouch for. A smaller one
// is raised to it.
const MinGap = 1e-9

// Progress is the state of a running search. Unknown bounds are infinite.
type Progress struct {
	Elapsed               time.Duration
	LowerBound, Incumbent float64
	Nodes                 int
}

// Solve solves p. When ctx ends first, it returns the best solution so far with
// a valid bound. Infeasible and unbounded problems are statuses, not errors.
func Solve(ctx context.Context, p *Problem, settings Settings) (*Solution, error) {
	shared := newSharedState(ctx, settings)
	if err := p.Validate(); err != nil {
		return nil, err
	}
	m, err := newModel(p)
	if err != nil {
		return nil, err
	}
	w := newWorker(m, shared)
	switch settings.Method {
	case BranchAndCut:
		branchAndCut(w)
	case SlopeScaling:
		slopeScaling(w)
	case BranchAndBound:
		err = branchAndBound(w)
	default:
		err = fmt.Errorf("%w: method %d is unknown", ErrUnsupported, settings.Method)
	}
	if err != nil {
		return nil, err
	}
	return w.finish()
}
