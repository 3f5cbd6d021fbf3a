// Package plantest makes up valid cases for tests and benchmarks. The same
// arguments always give the same case.
package plantest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/internal/dice"
	"github.com/capplan/capplan/solver/plan"
)

// Shape is the size of a case in the paper's model: plants with an hourly fuel
// limit and a heat rate for each band, independent bands of 1,500 to 3,000 MW,
// and one candidate of any size a band.
type Shape struct {
	Plants, Bands, Levels int
}

// Ample returns a case whose fleet can cover the mean demand, which varies by
// half either way. Each fixed charge is ratio times the yearly cost of one MW.
func (s Shape) Ample(ratio float64, seed uint64) *plan.Case {
	d := dice.New(seed)
	c := s.draw(d, 1, 0.5)
	c.Name = fmt.Sprintf("p%d-b%d-s%d-r%g", s.Plants, s.Bands, s.Levels, ratio)
	for j := range c.Candidates {
		c.Candidates[j].FixedCost = ratio * c.Candidates[j].YearlyCostPerMW(c.Bands[j].Hours, 0)
	}
	return c
}

// Scarce returns a case whose fleet covers half of a nearly certain demand, with
// fixed charges that outweigh all else. Choosing the bands to cover is then a
// knapsack problem, and the search is deep.
func (s Shape) Scarce(seed uint64) *plan.Case {
	d := dice.New(seed)
	c := s.draw(d, 0.5, 0.03)
	c.Name = fmt.Sprintf("scarce-p%d-b%d-s%d", s.Plants, s.Bands, s.Levels)
	for j, band := range c.Bands {
		c.Candidates[j].FixedCost = math.Round(band.Levels[s.Levels/2].DemandMW * d.Between(7.1e5, 10.1e5, 0))
	}
	return c
}

func (s Shape) draw(d dice.Dice, fleetShare, spread float64) *plan.Case {
	c, peak := new(plan.Case), 0.0
	for j := range s.Bands {
		band := plan.Band{Name: fmt.Sprintf("B%02d", j+1), Hours: math.Round(8760 * float64(s.Bands-j) / float64(s.Bands))}
		middle := d.Between(1500, 3000, 0)
		for _, p := range d.Probabilities(s.Levels, 1) {
			band.Levels = append(band.Levels, plan.Level{DemandMW: d.Between(middle*(1-spread), middle*(1+spread), 1), Probability: p})
		}
		slices.SortStableFunc(band.Levels, func(a, b plan.Level) int { return cmp.Compare(a.DemandMW, b.DemandMW) })
		c.Bands, peak = append(c.Bands, band), peak+middle
		c.Candidates = append(c.Candidates, plan.Candidate{Name: "New " + band.Name, Band: band.Name, CostPerMWh: d.Between(55, 70, 1)})
	}
	for i := range s.Plants {
		heatRate, mw := d.Between(8, 11, 2), fleetShare*peak/float64(s.Plants)*d.Between(0.5, 1.5, 4)
		p := plan.Plant{
			Name: fmt.Sprintf("P%02d", i+1), HeatRate: plan.Some(heatRate), FuelPrice: plan.Some(d.Between(2, 5, 2)),
			HourlyFuelLimit: plan.Some(math.Round(mw * heatRate)),
		}
		for range s.Bands {
			p.ByBand = append(p.ByBand, plan.BandRate{HeatRate: plan.Some(d.Between(0.85*heatRate, 1.15*heatRate, 2))})
		}
		c.Plants = append(c.Plants, p)
	}
	return c
}
