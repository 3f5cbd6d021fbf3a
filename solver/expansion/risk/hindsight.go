package risk

import (
	"context"
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// Hindsight keeps the near-term decisions of a plan for case old in case now, and plans
// the rest afresh. Candidates and plants are matched by name. If ctx ends, it returns
// the context's error together with what was done by then.
//
// Decisions that are not allowed are never adjusted to fit: the price would then be
// that of a plan which nobody made.
func Hindsight(ctx context.Context, old *expansion.Case, p expansion.Plan, now *expansion.Case, options Options) (*expansion.Hindsight, error) {
	h := &expansion.Hindsight{HeldUntil: min(old.NearTermEnd(), now.LastYear)}
	for _, d := range old.NearTerm(p) {
		carryOver(h, d, now)
	}
	in := newInquiry(now, options)
	held := &question{bound: math.Inf(1), bestCost: math.Inf(1)}
	questions := []*question{in.optimum}
	if len(h.Obstacles) == 0 {
		held = in.ask(in.whole, holdSince(now, h.Held, old.FirstYear, h.HeldUntil), in.optimum)
		questions = []*question{held, in.optimum}
	}
	if err := in.solveAll(ctx, questions, in.shareOfTimeLeft(0.7)); err != nil {
		return nil, err
	}
	if err := in.tighten(ctx, func() []sign { return []sign{{in.extra(held), questions}} }); err != nil {
		return nil, err
	}

	h.PlanCost, h.BestCost, h.Regret = held.finding(), in.optimum.finding(), in.extra(held)
	switch {
	case held.best != nil && h.Regret.Value == 0:
		h.BestNearTerm = now.NearTerm(held.best.plan) // A tie is no reason to change the plan.
	case in.optimum.best != nil:
		h.BestNearTerm = now.NearTerm(in.optimum.best.plan)
	}
	if held.fails() && len(h.Obstacles) == 0 {
		h.Obstacles = obstacles(held, in.optimum)
	}
	return h, ctx.Err()
}

// holdSince is like hold, but leaves free the orders from before the old plan began.
func holdSince(c *expansion.Case, decisions []expansion.Decision, since, until int) (restrictions []expansion.Restriction) {
	for _, r := range c.Hold(decisions, until) {
		r.From = max(r.From, since)
		if r.From <= r.To {
			restrictions = append(restrictions, r)
		}
	}
	return restrictions
}

func obstacles(held, optimum *question) []string {
	switch {
	case optimum.fails():
		return []string{"The case has no plan at all, whatever is decided."}
	case len(held.conflicts) == 0:
		return []string{"With these decisions, no plan meets the reserve within the limits on building."}
	}
	return list.Map(held.conflicts, func(c expansion.Conflict) string { return c.Message })
}

// carryOver files an old decision under Held, Past or Obstacles.
func carryOver(h *expansion.Hindsight, d expansion.Decision, now *expansion.Case) {
	var isPast bool
	var obstacle string
	switch {
	case d.Year < now.FirstYear:
		isPast = true
	case d.Plant != "":
		isPast, obstacle = carryClosure(&d, now)
	default:
		obstacle = carryOrder(&d, now)
	}
	switch {
	case isPast:
		h.Past = append(h.Past, d)
	case obstacle != "":
		h.Obstacles = append(h.Obstacles, obstacle)
	default:
		h.Held = append(h.Held, d)
	}
}

// carryOrder keeps the number of units, even if their size has changed.
func carryOrder(d *expansion.Decision, now *expansion.Case) (obstacle string) {
	for k := range now.Candidates {
		candidate := &now.Candidates[k]
		if words.Fold(candidate.Name) != words.Fold(d.Candidate) {
			continue
		}
		if !now.CanOrder(candidate, d.Year) {
			return fmt.Sprintf("The plan orders %q in %d, but the case does not let it enter service in %d.", d.Candidate, d.Year, d.Year+candidate.LeadYears)
		}
		d.Candidate = candidate.Name
		unit := candidate.UnitMW
		if !unit.Set {
			d.Units = 0
			return ""
		}
		if d.Units == 0 {
			d.Units = int(math.Round(d.MW / unit.Value))
			if math.Abs(float64(d.Units)*unit.Value-d.MW) > rounding*d.MW {
				return fmt.Sprintf("The plan orders %.6g MW of %q in %d, but the case has it in units of %.6g MW.", d.MW, d.Candidate, d.Year, unit.Value)
			}
		}
		d.MW = float64(d.Units) * unit.Value
		return ""
	}
	return fmt.Sprintf("The plan orders %q in %d, but the case has no such candidate.", d.Candidate, d.Year)
}

func carryClosure(d *expansion.Decision, now *expansion.Case) (isPast bool, obstacle string) {
	for _, plant := range now.Plants {
		if words.Fold(plant.Name) != words.Fold(d.Plant) || plant.LastYear != 0 && plant.LastYear < d.Year {
			continue
		}
		if plant.RetireFrom == 0 || plant.RetireFrom > d.Year || !plant.InService(d.Year) || d.Year > now.LastYear {
			return false, fmt.Sprintf("The plan closes %q in %d, but the case does not let it close then.", d.Plant, d.Year)
		}
		d.Plant, d.MW = plant.Name, plant.CapacityMW
		return false, ""
	}
	return true, ""
}
