package expansion

import (
	"cmp"
	"slices"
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
