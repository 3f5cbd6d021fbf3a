package study

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
)

// priceMixtures finds the optimum of every mixture of the changed groups. An end
// is solved again only if its own plan may be short of the optimum.
func priceMixtures(ctx context.Context, first, last BridgeEnd, changed groupSet, options BridgeOptions) (mixtureCosts, error) {
	costs := mixtureCosts{0: costOf(first.Result), changed: costOf(last.Result)}

	var sets []groupSet
	cases := map[groupSet]*plan.Case{0: first.Case, changed: last.Case}
	for set := range changed + 1 {
		if set&^changed != 0 || costs[set].proven {
			continue
		}
		fits := true
		if cases[set] == nil {
			cases[set], fits = mixOneYear(mixture[*plan.Case]{first.Case, last.Case, set})
		}
		if fits {
			sets = append(sets, set)
		} else {
			costs[set] = mixtureCost{obstacle: plan.Unmixable}
		}
	}

	clock, done := newTimeShare(options.TimeLimit, len(sets)), 0
	solve := func(ctx context.Context, i int) (mixtureCost, error) {
		return solveMixture(ctx, cases[sets[i]], clock(i))
	}
	err := inParallel(ctx, len(sets), solve, func(i int, cost mixtureCost) error {
		if sets[i] == 0 || sets[i] == changed {
			cost = costs[sets[i]].improvedBy(cost)
		}
		costs[sets[i]] = cost
		if done++; options.Progress != nil {
			options.Progress(done, len(sets))
		}
		return nil
	})
	return costs, cmp.Or(ctx.Err(), err)
}

// newTimeShare returns the time limit for each of n solves, which start in order
// on all cores. Each gets an even share of what is left when it starts, so that
// one hard mixture cannot starve the rest.
func newTimeShare(total time.Duration, n int) func(i int) time.Duration {
	cores, deadline := runtime.GOMAXPROCS(0), time.Now().Add(total)
	return func(i int) time.Duration {
		if total == 0 {
			return 0
		}
		rounds := (n - i + cores - 1) / cores
		return max(time.Until(deadline)/time.Duration(rounds), time.Nanosecond)
	}
}

func solveMixture(ctx context.Context, c *plan.Case, limit time.Duration) (mixtureCost, error) {
	options := plan.DefaultOptions()
	options.TimeLimit, options.LogLimit = limit, 0
	result, err := solver.Solve(ctx, pooled(c), options)
	switch {
	case errors.Is(err, solver.ErrUnsupported):
		return mixtureCost{obstacle: plan.Unmixable}, nil
	case err != nil:
		return mixtureCost{}, err
	default:
		return costOf(result), nil
	}
}

// costOf takes no plan for proven whose search was allowed a loose gap.
func costOf(r *plan.Result) mixtureCost {
	switch {
	case r.Status == plan.Infeasible:
		return mixtureCost{obstacle: plan.MixtureInfeasible}
	case !r.Status.HasPlan():
		return mixtureCost{obstacle: plan.MixtureUnsolved}
	}
	upper := r.ExpectedCost.Value
	lower := min(max(r.LowerBound.Or(0), 0), upper) // no cost is below zero
	return mixtureCost{lower: lower, upper: upper, proven: r.Status == plan.Optimal && upper-lower <= (plan.DefaultGap+roundingNoise)*upper}
}

// improvedBy joins what two solves of one case have shown.
func (cost mixtureCost) improvedBy(other mixtureCost) mixtureCost {
	if other.obstacle != "" {
		return cost
	}
	upper := min(cost.upper, other.upper)
	return mixtureCost{lower: min(max(cost.lower, other.lower), upper), upper: upper, proven: other.proven}
}
