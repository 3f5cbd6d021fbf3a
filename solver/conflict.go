package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
)

const (
	// plantReluctance makes a change to a plant's own limit cost more than the same
	// share of a contract or a policy, which is what an analyst can alter.
	plantReluctance = 1000
	// never is the reluctance of a limit that it would not help to change.
	never = math.MaxFloat64
	// remedyDigits is the precision of a suggested limit.
	remedyDigits = 6
)

// conflicts explains an infeasible case. It lets every limit give way at a price
// for each share of its size, and finds the cheapest way to a feasible case. The
// limits that have a dual value then are those that hold each other up.
func (f *formulation) conflicts(ctx context.Context) ([]plan.Conflict, error) {
	limits := list.Map(f.limits, func(l limit) plan.Limit { return l.Limit })
	rows := slices.Clone(f.problem.Constraints)
	bandOf := map[int]int{}
	for j, l := range buildLimits(f.Case) {
		t := f.problem.Tenders[j]
		bandOf[len(rows)] = j
		limits, rows = append(limits, l), append(rows, fixedcharge.Constraint{Terms: t.Terms, Sense: fixedcharge.AtLeast, RHS: *t.Floor})
	}

	elastic := fixedcharge.Problem{Cost: make([]float64, len(f.columns)), Constraints: rows}
	scales := make([]float64, len(rows))
	for r := range rows {
		scales[r] = addGive(&elastic, r, f.reluctance(r))
	}
	solution, err := fixedcharge.Solve(ctx, &elastic, fixedcharge.Settings{})
	if err != nil {
		return nil, fmt.Errorf("the case is infeasible, but its conflict could not be found: %w", f.explain(err))
	}

	var remedies, others []plan.Conflict
	for r, l := range limits {
		conflict, give := plan.Conflict{Limit: l}, solution.X[len(f.columns)+r]*scales[r]
		if j, isBand := bandOf[r]; isBand && give > 0 {
			conflict.RelaxTo = plan.Some(min(roundUp(chanceAbove(f.Demand(j), rows[r].RHS-give)), 1))
		} else if give > 0 && l.Kind == plan.FuelMinimum {
			conflict.RelaxTo = plan.Some(lowered(l.Bound, give))
		} else if give > 0 {
			conflict.RelaxTo = plan.Some(roundUp(l.Bound + give))
		}
		if l.Kind == plan.CapacityLimit {
			conflict = asTyped(conflict, &f.Plants[f.limits[r].plants[0]])
		}
		if conflict.RelaxTo.Set {
			remedies = append(remedies, conflict)
		} else if solution.Price[r] != 0 {
			others = append(others, conflict)
		}
	}
	return append(remedies, others...), nil
}

// addGive adds a column by which constraint r may be missed, and returns how far
// each unit of that column lets it go.
func addGive(p *fixedcharge.Problem, r int, reluctance float64) float64 {
	row, scale := &p.Constraints[r], 0.0
	for _, t := range row.Terms {
		scale = max(scale, t.Value)
	}
	scale = cmp.Or(scale, 1)
	price, give := reluctance/max(row.RHS/scale, 1), -scale
	if reluctance == never {
		price, give = 1, 0
	}
	if row.Sense == fixedcharge.AtLeast {
		give = scale
	}
	row.Terms = append(slices.Clip(row.Terms), fixedcharge.Term{Column: len(p.Cost), Value: give})
	p.Cost = append(p.Cost, price)
	return scale
}

// reluctance returns the price of changing the limit in row r by its own size.
func (f *formulation) reluctance(r int) float64 {
	if r >= len(f.limits) {
		return 1
	}
	switch l := f.limits[r]; {
	case l.Kind == plan.FuelLimit || l.Kind == plan.FuelMinimum || l.Kind == plan.FleetCO2Limit:
		return 1
	case l.Kind == plan.CapacityLimit && f.Plants[l.plants[0]].Availability.Or(1) == 0:
		return never
	}
	return plantReluctance
}

// asTyped restates a conflict over firm capacity in terms of capacity_mw.
func asTyped(c plan.Conflict, p *plan.Plant) plan.Conflict {
	c.Bound = p.CapacityMW.Value
	if c.RelaxTo.Set {
		c.RelaxTo.Value = roundUp(c.RelaxTo.Value / p.Availability.Or(1))
	}
	return c
}

// chanceAbove returns the probability that demand exceeds a cover.
func chanceAbove(levels []plan.Level, cover float64) float64 {
	chance := 0.0
	for _, l := range levels {
		if !piecewise.Covers(cover, l.DemandMW) {
			chance += l.Probability
		}
	}
	return chance
}

func roundUp(v float64) float64 { return roundWith(math.Ceil, v*(1-1e-13)) }

// lowered returns a minimum less an amount, rounded down.
func lowered(minimum, by float64) float64 {
	if agree(by, minimum) {
		return 0
	}
	return roundWith(math.Floor, (minimum-by)*(1+1e-13))
}

// roundWith rounds to remedyDigits significant digits.
func roundWith(round func(float64) float64, v float64) float64 {
	if v <= 0 {
		return 0
	}
	shift := remedyDigits - 1 - int(math.Floor(math.Log10(v)))
	if shift >= 0 {
		return round(v*math.Pow10(shift)) / math.Pow10(shift)
	}
	return round(v/math.Pow10(-shift)) * math.Pow10(-shift)
}
