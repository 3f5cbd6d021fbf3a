package risk

import (
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// amount returns how much of what a restriction bounds a plan has in a future.
func amount(p expansion.Plan, r expansion.Restriction, future string) (sum float64) {
	for _, o := range p.Orders {
		if o.Candidate == r.Candidate && r.From <= o.Year && o.Year <= r.To && o.Future == future {
			sum += o.MW
		}
	}
	for _, closure := range p.Retirements {
		if closure.Plant == r.Plant && r.From <= closure.Year && closure.Year <= r.To && closure.Future == future {
			sum++
		}
	}
	return sum
}

// sameSize is the share within which two orders are the same.
const sameSize = 1e-6

// keeps reports whether a plan keeps some restrictions in all the futures of a case.
func keeps(c *expansion.Case, p expansion.Plan, restrictions []expansion.Restriction) bool {
	for _, r := range restrictions {
		for _, future := range c.AllFutures() {
			if r.Future != "" && r.Future != future.Name {
				continue
			}
			sum := amount(p, r, future.Name)
			if sum < r.Min.Or(0)*(1-sameSize) || sum*(1-sameSize) > r.Max.Or(sum) {
				return false
			}
		}
	}
	return true
}

func keepOpen(c *expansion.Case, plant, future string, until int) expansion.Restriction {
	return expansion.Restriction{Plant: plant, Future: future, From: c.FirstYear, To: until, Max: plan.Some(0)}
}

// forgo returns the restrictions that put one of a plan's near-term decisions off by
// at least a year, and those that do without it. The second imply the first.
func forgo(c *expansion.Case, p expansion.Plan, d expansion.Decision) (later, without []expansion.Restriction) {
	if d.Plant != "" {
		return forgoClosure(c, p, d)
	}
	return forgoOrder(c, p, d)
}

// forgoOrder holds the candidate's MW in service to the plan's less the order: for the
// order's first year, or for its whole life. Merely to forbid the order would let
// the same units be ordered a year sooner or later, under another name.
func forgoOrder(c *expansion.Case, p expansion.Plan, d expansion.Decision) (later, without []expansion.Restriction) {
	candidate := &c.Candidates[slices.IndexFunc(c.Candidates, func(k expansion.Candidate) bool { return k.Name == d.Candidate })]
	for year := d.Year; year < d.Year+candidate.LifeYears && c.CanOrder(candidate, year); year++ {
		for s, future := range c.AllFutures() {
			if c.Decider(s, year) != s {
				continue
			}
			r := expansion.Restriction{Candidate: d.Candidate, Future: future.Name, From: max(c.FirstYear, year-candidate.LifeYears+1), To: year}
			r.Max = plan.Some(max(0, amount(p, r, future.Name)-d.MW))
			without = append(without, r)
		}
	}
	return without[:1], without
}

// forgoClosure keeps the plant open for one more year, or for good. Plants that equal
// it close no sooner than in the plan, or one would simply take its place.
func forgoClosure(c *expansion.Case, p expansion.Plan, d expansion.Decision) (later, without []expansion.Restriction) {
	subject := c.Plants[slices.IndexFunc(c.Plants, func(p expansion.Plant) bool { return p.Name == d.Plant })]
	later = append(later, keepOpen(c, d.Plant, "", d.Year))
	without = append(without, keepOpen(c, d.Plant, "", c.LastYear))
	for _, twin := range c.Plants {
		subject.Name = twin.Name
		isClosedByThen := amount(p, keepOpen(c, twin.Name, "", d.Year), c.AllFutures()[0].Name) > 0
		if twin != subject || isClosedByThen {
			continue
		}
		later = append(later, keepOpen(c, twin.Name, "", d.Year))
		for _, future := range c.AllFutures() {
			until := c.LastYear
			for _, closure := range p.Retirements {
				if closure.Plant == twin.Name && closure.Future == future.Name {
					until = closure.Year - 1
				}
			}
			without = append(without, keepOpen(c, twin.Name, future.Name, until))
		}
	}
	return later, without
}

func isSame(a, b expansion.Decision) bool {
	return a.Year == b.Year && a.Candidate == b.Candidate && a.Plant == b.Plant && scalar.EqualWithinRel(a.MW, b.MW, sameSize)
}

// missingFrom returns the decisions that a list does not have.
func missingFrom(listed, decisions []expansion.Decision) []expansion.Decision {
	return list.Where(decisions, func(d expansion.Decision) bool {
		return !slices.ContainsFunc(listed, func(other expansion.Decision) bool { return isSame(d, other) })
	})
}
