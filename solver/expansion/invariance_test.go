package expansion_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
)

// Each of these restates a case, and returns the factor by which its cost should change.
var restatements = map[string]func(*expansion.Case) float64{
	"money in thousands":      func(c *expansion.Case) float64 { return scaleMoney(c, 1e-3) },
	"money in thousandths":    func(c *expansion.Case) float64 { return scaleMoney(c, 1e3) },
	"a thousandth the MW":     func(c *expansion.Case) float64 { return scalePower(c, 1e-3) },
	"a thousand times the MW": func(c *expansion.Case) float64 { return scalePower(c, 1e3) },
	"shuffled rows":           shuffleRows,
	"futures in halves":       halveFutures,
	"slices in halves":        halveSlices,
}

func TestRestatingACaseLeavesItsOptimum(t *testing.T) {
	t.Parallel()
	for seed := range seeds(40) {
		want := leastCost(solveExactly(t, expansiontest.Small(seed)))
		for name, restate := range restatements {
			c := expansiontest.Small(seed)
			factor := restate(c)
			c.Name += " with " + name
			if got := leastCost(solveExactly(t, c)) / factor; !isWithin(2*expansion.ExactGap, got, want) {
				t.Errorf("%s: got %v, want %v", c.Name, got, want)
			}
		}
	}
}

func scale(factor float64, numbers ...*float64) {
	for _, number := range numbers {
		*number *= factor
	}
}

func scaleTrends(c *expansion.Case, factor float64, quantities ...expansion.Quantity) {
	for _, trend := range c.Outlook {
		for i := range trend.Figures {
			if slices.Contains(quantities, trend.Quantity) {
				trend.Figures[i].Value *= factor
			}
		}
	}
}

func scaleMoney(c *expansion.Case, factor float64) float64 {
	scale(factor, &c.UnservedCost, &c.CO2Price)
	for i := range c.Plants {
		p := &c.Plants[i]
		scale(factor, &p.FuelPrice.Value, &p.VOMPerMWh, &p.FOMPerMW)
	}
	for i := range c.Candidates {
		k := &c.Candidates[i]
		scale(factor, &k.FuelPrice.Value, &k.VOMPerMWh, &k.FOMPerMW, &k.CapitalCostPerMW)
	}
	scaleTrends(c, factor, expansion.QuantityFuelPrice, expansion.QuantityCO2Price, expansion.QuantityCapitalCost, expansion.QuantityCapitalLimit)
	return factor
}

func scalePower(c *expansion.Case, factor float64) float64 {
	scale(factor, &c.CO2Cap.Value)
	for i := range c.Plants {
		p := &c.Plants[i]
		scale(factor, &p.CapacityMW, &p.AnnualEnergyLimit.Value, &p.AnnualFuelLimit.Value)
	}
	for i := range c.Candidates {
		k := &c.Candidates[i]
		scale(factor, &k.UnitMW.Value, &k.MaxMW.Value, &k.MaxMWAYear.Value)
	}
	for i := range c.Fuels {
		scale(factor, &c.Fuels[i].AnnualLimit.Value, &c.Fuels[i].AnnualMinimum.Value)
	}
	for i := range c.Orders {
		scale(factor, &c.Orders[i].MinMW.Value, &c.Orders[i].MaxMW.Value)
	}
	for h := range c.Hours.Load {
		c.Hours.Load[h] *= factor
	}
	scaleTrends(c, factor, expansion.QuantityPeakMW, expansion.QuantityEnergyGWh, expansion.QuantityAnnualLimit,
		expansion.QuantityAnnualMinimum, expansion.QuantityCO2Cap, expansion.QuantityCapitalLimit)
	return factor
}

func shuffle[T any](rows []T) {
	rand.New(rand.NewPCG(uint64(len(rows)), 1)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
}

// shuffleRows leaves Futures and hourly rows, whose order has a meaning.
func shuffleRows(c *expansion.Case) float64 {
	shuffle(c.Plants)
	slices.Reverse(c.Candidates)
	slices.Reverse(c.Fuels)
	slices.Reverse(c.Orders)
	slices.Reverse(c.Hours.Profiles)
	shuffle(c.Outlook)
	if c.Hours.Duration != nil {
		shuffle(c.Hours.Load)
		shuffle(c.Hours.Duration)
		shuffle(c.Hours.Weather)
	}
	return 1
}

// halveFutures gives each future a twin. A twin that were known before its future had
// split from all others would be news, so it is known only once the last one is.
func halveFutures(c *expansion.Case) float64 {
	c.Futures = slices.Clone(c.AllFutures())
	last := c.FirstYear
	for _, future := range c.Futures {
		last = max(last, future.KnownIn)
	}
	for s, future := range c.Futures {
		half := future.Probability / 2
		c.Futures[s].Probability = half
		c.Futures = append(c.Futures, expansion.Future{Name: future.Name + " again", Probability: half, SplitsFrom: future.Name, KnownIn: last})
	}
	return 1
}

// halveSlices cuts each slice in two unequal parts. Hourly rows stay as they are.
func halveSlices(c *expansion.Case) float64 {
	h := &c.Hours
	if h.Duration != nil {
		h.Load, h.Weather = slices.Concat(h.Load, h.Load), slices.Concat(h.Weather, h.Weather)
	}
	for row, hours := range h.Duration {
		h.Duration[row] = hours / 4
		h.Duration = append(h.Duration, 3*hours/4)
	}
	return 1
}
