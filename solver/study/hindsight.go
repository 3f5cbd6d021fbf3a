package study

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// Hindsight keeps the commitments of a plan for case old, and tries them on case
// now. Plants and bands are matched by name. Each of its solves has timeLimit, if
// that is not zero. The caller fills in Input.
//
// Commitments that are not allowed are never mended: the price would then be that
// of a plan which nobody made.
func Hindsight(ctx context.Context, old *plan.Case, result *plan.Result, now *plan.Case, timeLimit time.Duration) (*plan.Hindsight, error) {
	options := plan.Options{Gap: exactGap, TimeLimit: timeLimit}
	trial, err := try(ctx, old, result.Dispatch, now, options)
	if err != nil {
		return nil, err
	}
	h := &plan.Hindsight{Currency: now.Currency, Trial: *trial}
	if mixed := withDemandOf(old, now); mixed != nil && !trial.PlanCost.Set {
		h.DemandOnly, err = try(ctx, old, result.Dispatch, mixed, options)
	}
	return h, err
}

func try(ctx context.Context, old *plan.Case, dispatch []plan.Dispatch, now *plan.Case, options plan.Options) (*plan.Trial, error) {
	best, err := solver.Solve(ctx, now, options)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t := &plan.Trial{BestStatus: best.Status, BestCost: best.ExpectedCost, BestBands: best.Bands}
	known := bandsByName(old)
	for _, band := range now.Bands {
		if _, found := known[words.Fold(band.Name)]; !found {
			t.NewBands = append(t.NewBands, band.Name)
		}
	}
	if dispatch, t.Obstacles = carryOver(dispatch, now); len(t.Obstacles) > 0 {
		return t, nil
	}
	priced, broken, err := solver.Price(now, dispatch)
	if err != nil {
		return nil, err
	}
	possible := true
	for _, limit := range broken {
		t.Obstacles = append(t.Obstacles, breach(limit))
		possible = possible && limit.Kind == plan.BuildProbabilityLimit
	}
	if possible {
		t.PlanCost, t.Bands = priced.ExpectedCost, priced.Bands
	}
	if len(broken) == 0 && best.Status.HasPlan() {
		t.Regret = excess(priced.ExpectedCost.Value, best)
	}
	return t, nil
}

// carryOver spells a dispatch in the names of a case, or says what has no place in it.
func carryOver(dispatch []plan.Dispatch, c *plan.Case) (carried []plan.Dispatch, obstacles []string) {
	bands, plants := bandsByName(c), map[string]*plan.Plant{}
	for i, plant := range c.Plants {
		plants[words.Fold(plant.Name)] = &c.Plants[i]
	}
	for _, d := range dispatch {
		plant := plants[words.Fold(d.Plant)]
		j, found := bands[words.Fold(d.Band)]
		switch {
		case plant == nil:
			obstacles = append(obstacles, fmt.Sprintf("The plan commits plant %q, which the case does not have.", d.Plant))
		case !found:
			obstacles = append(obstacles, fmt.Sprintf("The plan serves band %q, which the case does not have.", d.Band))
		case !plant.Serves(j):
			obstacles = append(obstacles, fmt.Sprintf("The plan commits plant %q to band %q, which it may not serve.", d.Plant, d.Band))
		default:
			carried = append(carried, plan.Dispatch{Plant: plant.Name, Band: c.Bands[j].Name, MW: d.MW})
		}
	}
	return carried, list.Unique(obstacles)
}

func breach(l plan.LimitUse) string {
	number := func(v float64) string { return strconv.FormatFloat(words.Round(v, 9), 'f', -1, 64) }
	after := ""
	switch l.Kind {
	case plan.BuildProbabilityLimit:
		return fmt.Sprintf("The plan builds with a probability of %s, but %s is %s.", number(l.Used), l.Limit, number(l.Bound))
	case plan.CapacityLimit:
		after = " after availability"
	default:
	}
	return fmt.Sprintf("The plan comes to %s %s, but %s is %s%s.", number(l.Used), l.Kind.Unit(), l.Limit, number(l.Bound), after)
}

// withDemandOf returns c with the demand of another case, or nil unless the two
// cut the load into the same bands.
func withDemandOf(c, other *plan.Case) *plan.Case {
	if len(c.Bands) != len(other.Bands) {
		return nil
	}
	mixed, bands := c.Clone(), bandsByName(other)
	mixed.Scenarios = other.Clone().Scenarios
	for j, band := range c.Bands {
		k, found := bands[words.Fold(band.Name)]
		if !found || other.Bands[k].Hours != band.Hours {
			return nil
		}
		mixed.Bands[j].Levels = other.Bands[k].Levels
		for s, scenario := range other.Scenarios {
			mixed.Scenarios[s].DemandMW[j] = scenario.DemandMW[k]
		}
	}
	return mixed
}

func bandsByName(c *plan.Case) map[string]int {
	return list.Positions(c.Bands, func(band plan.Band) string { return words.Fold(band.Name) })
}
