package expansion

import (
	"math"
	"slices"
)

// onlyFuture stands in for an absent Futures sheet.
var onlyFuture = []Future{{Name: "Base", Probability: 1}}

// AllFutures returns the futures, of which there is always at least one. An index
// of a future refers to this list. The caller must not change it.
func (c *Case) AllFutures() []Future {
	if len(c.Futures) == 0 {
		return onlyFuture
	}
	return c.Futures
}

// Parent returns the future that a later one splits from.
func (c *Case) Parent(future int) int {
	name := c.Futures[future].SplitsFrom
	return max(0, slices.IndexFunc(c.Futures[:future], func(f Future) bool { return f.Name == name }))
}

// Decider returns the future whose decisions a future shares in a year: itself
// once it is known, and until then the one it cannot be told from.
func (c *Case) Decider(future, year int) int {
	for future > 0 && year < c.Futures[future].KnownIn {
		future = c.Parent(future)
	}
	return future
}

// FirstSplit returns the first year in which any two futures may decide
// differently, or the year after the horizon. Decisions before it are common to all.
func (c *Case) FirstSplit() int {
	first := c.LastYear + 1
	for _, future := range c.AllFutures()[1:] {
		first = min(first, max(future.KnownIn, c.FirstYear))
	}
	return first
}

// Discount returns the present value of one unit of money paid in a year.
func (c *Case) Discount(year int) float64 {
	return math.Pow(1+c.DiscountRate, float64(c.FirstYear-year))
}

// Annuity returns the share of an overnight cost that is paid in each year of a life.
func (c *Case) Annuity(lifeYears int) float64 {
	if c.DiscountRate == 0 {
		return 1 / float64(lifeYears)
	}
	return c.DiscountRate / -math.Expm1(-float64(lifeYears)*math.Log1p(c.DiscountRate))
}
