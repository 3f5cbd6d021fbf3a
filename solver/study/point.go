package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// solveAt fails only when ctx ends. Any other trouble is that one point's outcome.
// Known holds the points of earlier rounds.
func (w *sweeper) solveAt(ctx context.Context, at plan.Place, known *plan.Study) (p plan.Point, err error) {
	edited, err := w.study.CaseAt(w.c, at)
	switch {
	case err != nil:
	case w.expansion != nil:
		p, err = w.expansion.decide(ctx, at, edited.(*expansion.Case), known)
	default:
		p, err = w.oneYearPoint(ctx, at, edited.(*plan.Case))
	}
	if stopped := ctx.Err(); stopped != nil {
		return plan.Point{}, stopped
	}
	if err != nil {
		return refused(at, err), nil
	}
	return p, nil
}

func (w *sweeper) oneYearPoint(ctx context.Context, at plan.Place, edited *plan.Case) (plan.Point, error) {
	result, err := w.decide(ctx, edited)
	if err != nil {
		return plan.Point{}, err
	}
	p := plan.Point{Place: at, Status: result.Status, ExpectedCost: result.ExpectedCost, Gap: result.Gap}
	if !result.Status.HasPlan() {
		p.Problem = conflictOf(result.Conflicts)
		return p, nil
	}
	p.BuildProbability = plan.Some(result.BuildProbability)
	p.CoveredMW = plan.Some(list.Sum(result.Bands, func(band plan.BandResult) float64 { return band.CoveredMW }))
	p.ExpectedNewMW = plan.Some(list.Sum(result.Bands, func(band plan.BandResult) float64 { return band.ExpectedNewMW }))
	p.Choices = choices(edited, result.Builds)
	return p, nil
}

// decide solves a case for its cost and build decision. The result's dispatch is of no use.
func (w *sweeper) decide(ctx context.Context, c *plan.Case) (*plan.Result, error) {
	ctx, cancel := within(ctx, w.study.TimeLimit)
	defer cancel()
	options, pool := plan.Options{Gap: w.study.Gap}, pooled(c)
	result, err := solver.Solve(ctx, pool, options)
	switch {
	case err != nil:
	case result.Status == plan.Infeasible && len(pool.Plants) < len(c.Plants):
		return solver.Solve(context.WithoutCancel(ctx), c, options) // for the plants' own names in the conflict
	case result.Status == plan.Optimal && len(result.Builds) > 0 && options.Gap <= exactGap && mayTie(c):
		chosen := breakTies(ctx, pool, result)
		result.Bands, result.Builds, result.BuildProbability = chosen.Bands, chosen.Builds, chosen.BuildProbability
	}
	return result, err
}

func refused(at plan.Place, err error) plan.Point {
	problem := err.Error()
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		problem = invalid.Faults[0].String()
	}
	return plan.Point{Place: at, Status: plan.Refused, Problem: problem}
}

// conflictOf names the first few limits that cannot all be met.
func conflictOf(conflicts []plan.Conflict) string {
	const most = 2
	names := list.Map(list.First(conflicts, most), func(c plan.Conflict) string { return c.Limit.String() })
	switch {
	case len(conflicts) == 0:
		return ""
	case len(conflicts) == 1:
		return names[0] + " cannot be met"
	case len(conflicts) == most:
		return strings.Join(names, " and ") + " cannot both be met"
	default:
		return strings.Join(names, ", ") + " and other limits cannot all be met"
	}
}

// choices sums a plan's builds over the levels of demand that can come about.
func choices(c *plan.Case, builds []plan.Build) []plan.Choice {
	bands := list.Positions(c.Bands, func(band plan.Band) string { return band.Name })
	builds = list.Where(builds, func(b plan.Build) bool { return b.Probability != 0 })
	slices.SortStableFunc(builds, func(a, b plan.Build) int {
		return cmp.Or(cmp.Compare(bands[a.Band], bands[b.Band]), strings.Compare(a.Candidate, b.Candidate))
	})
	var all []plan.Choice
	for i, b := range builds {
		if i == 0 || b.Band != builds[i-1].Band || b.Candidate != builds[i-1].Candidate {
			all = append(all, plan.Choice{Band: b.Band, Candidate: b.Candidate})
		}
		choice := &all[len(all)-1]
		choice.Probability = min(choice.Probability+b.Probability, 1)
		choice.ExpectedUnits += b.Probability * float64(b.Units)
		choice.ExpectedMW += b.Probability * b.MW
		choice.MostUnits = max(choice.MostUnits, b.Units)
	}
	return all
}
