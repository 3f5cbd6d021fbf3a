package study

import (
	"cmp"
	"context"
	"errors"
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

	until, done := deadlineIn(options.TimeLimit), 0
	solve := func(ctx context.Context, i int) (mixtureCost, error) {
		return solveMixture(ctx, cases[sets[i]], until.evenShare(len(sets)-i))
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

func solveMixture(ctx context.Context, c *plan.Case, limit time.Duration) (mixtureCost, error) {
	result, err := solver.Solve(ctx, pooled(c), plan.Options{Gap: plan.DefaultGap, TimeLimit: limit})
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
