package expansion

import (
	"cmp"
	"slices"

	"github.com/capplan/capplan/solver/plan"
)

// nearTermAlone is the length in years of the near term of a case with one future,
// which has nothing to wait for.
const nearTermAlone = 3

// NearTermEnd returns the last year of the near term, whose decisions are due before
// any future can be told from the others. It is before FirstYear if there is none.
func (c *Case) NearTermEnd() int {
	if len(c.Futures) <= 1 {
		return min(c.FirstYear+nearTermAlone-1, c.LastYear)
	}
	return c.FirstSplit() - 1
}

// Decision is an order or a closure that all futures share.
type Decision struct {
	Year      int     `json:"year"`
	Candidate string  `json:"candidate"` // blank for a closure
	Plant     string  `json:"plant"`     // blank for an order
	Units     int     `json:"units"`     // zero for a closure, or a candidate of any size
	MW        float64 `json:"mw"`        // ordered or closed
}

// NearTerm returns a plan's decisions up to NearTermEnd, by year, with each year's
// orders before its closures.
func (c *Case) NearTerm(p Plan) []Decision {
	end := c.NearTermEnd()
	var decisions []Decision
	for _, o := range p.Orders {
		decisions = append(decisions, Decision{Year: o.Year, Candidate: o.Candidate, Units: o.Units, MW: o.MW})
	}
	for _, r := range p.Retirements {
		if i := slices.IndexFunc(c.Plants, func(p Plant) bool { return p.Name == r.Plant }); i >= 0 {
			decisions = append(decisions, Decision{Year: r.Year, Plant: r.Plant, MW: c.Plants[i].CapacityMW})
		}
	}
	decisions = slices.DeleteFunc(decisions, func(d Decision) bool { return d.Year > end })
	compare := func(a, b Decision) int {
		return cmp.Or(a.Year-b.Year, cmp.Compare(a.Plant, b.Plant), cmp.Compare(a.Candidate, b.Candidate))
	}
	slices.SortFunc(decisions, compare)
	return slices.CompactFunc(decisions, func(a, b Decision) bool { return compare(a, b) == 0 })
}

// Hold returns the restrictions that allow some decisions, and no others, up to a year.
func (c *Case) Hold(decisions []Decision, until int) (restrictions []Restriction) {
	for k, candidate := range c.Candidates {
		for year := c.FirstYear; year <= until; year++ {
			if !c.CanOrder(&c.Candidates[k], year) {
				continue
			}
			mw := plan.Some(0)
			if i := slices.IndexFunc(decisions, func(d Decision) bool { return d.Candidate == candidate.Name && d.Year == year }); i >= 0 {
				mw.Value = decisions[i].MW
			}
			restrictions = append(restrictions, Restriction{Candidate: candidate.Name, From: year, To: year, Min: mw, Max: mw})
		}
	}
	for _, plant := range c.Plants {
		i := slices.IndexFunc(decisions, func(d Decision) bool { return d.Plant == plant.Name })
		switch {
		case i >= 0:
			year := decisions[i].Year
			restrictions = append(restrictions, Restriction{Plant: plant.Name, From: year, To: year, Min: plan.Some(1)})
		case plant.RetireFrom != 0 && plant.RetireFrom <= until:
			restrictions = append(restrictions, Restriction{Plant: plant.Name, From: c.FirstYear, To: until, Max: plan.Some(0)})
		}
	}
	return restrictions
}
