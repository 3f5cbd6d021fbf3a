package expansion

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/dispatch"
)

// fleet puts a case's plants and candidates into the terms of the dispatch. Plants
// that run alike are one plant there, of several units. A unit of a candidate is a MW.
type fleet struct {
	*Case
	*Timeline
	weathers []*dispatch.Weather
	kinds    []plantKind // those of the plants, and then one for each candidate
	kindOf   []int       // by plant

	weatherKeys []fingerprint
}

// plantKind is all that the dispatch needs to know of a plant.
type plantKind struct {
	Technology
	mw, energyLimit float64
}

func newFleet(c *Case) (*fleet, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	timeline, err := c.Timeline()
	if err != nil {
		return nil, err
	}
	f := &fleet{Case: c, Timeline: timeline}
	for _, w := range timeline.Weathers {
		f.weathers = append(f.weathers, &dispatch.Weather{Load: w.Load, Weight: w.Weight, Profiles: w.Profiles})
		f.weatherKeys = append(f.weatherKeys, fingerprintOf(append([][]float64{w.Load, w.Weight}, w.Profiles...)...))
	}
	known := map[plantKind]int{}
	for _, plant := range c.Plants {
		kind := plantKind{plant.Technology, plant.CapacityMW, plant.energyLimit()}
		if _, ok := known[kind]; !ok {
			known[kind] = len(f.kinds)
			f.kinds = append(f.kinds, kind)
		}
		f.kindOf = append(f.kindOf, known[kind])
	}
	for _, candidate := range c.Candidates {
		f.kinds = append(f.kinds, plantKind{candidate.Technology, 1, math.Inf(1)})
	}
	return f, nil
}

// energyLimit returns the MWh a year that the plant's own limits allow, or +Inf if
// they cannot bind.
func (p *Plant) energyLimit() float64 {
	limit := p.AnnualEnergyLimit.Or(math.Inf(1))
	if rate := p.HeatRate.Or(0); rate > 0 && p.AnnualFuelLimit.Set {
		limit = min(limit, p.AnnualFuelLimit.Value/rate)
	}
	if limit >= HoursAYear*p.CapacityMW*p.Availability.Or(1) {
		return math.Inf(1)
	}
	return limit
}

// candidateKind returns the index of a candidate among the kinds.
func (f *fleet) candidateKind(k int) int { return len(f.kinds) - len(f.Candidates) + k }

// profile returns the index of a plant's profile.
func (f *fleet) profile(t *Technology) int {
	if t.Profile == "" {
		return dispatch.NoProfile
	}
	return slices.IndexFunc(f.Hours.Profiles, func(p Profile) bool { return p.Name == t.Profile })
}

// year returns the dispatch of one year, with a plant for each kind.
func (f *fleet) year(n *Conditions) *dispatch.Year {
	y := &dispatch.Year{
		LoadScale: n.LoadScale, LoadShift: n.LoadShift, UnservedCost: f.UnservedCost,
		Efficiency: f.StorageEfficiency.Or(DefaultStorageEfficiency),
		Plants:     make([]dispatch.Plant, len(f.kinds)),
	}
	for _, w := range n.Weathers {
		y.Weathers = append(y.Weathers, f.weathers[w])
	}
	for g := range f.kinds {
		kind := &f.kinds[g]
		y.Plants[g] = dispatch.Plant{
			MW: kind.mw * kind.Availability.Or(1), Cost: n.RunningCost(&kind.Technology),
			Profile: f.profile(&kind.Technology), EnergyLimit: kind.energyLimit, StorageHours: kind.StorageHours.Or(0),
		}
		if kind.IsStorage() && kind.StorageHours.Value == 0 {
			y.Plants[g].MW = 0
		}
	}

	if n.CO2Cap.Set {
		f.addLimit(y, dispatch.Limit{Amount: n.CO2Cap.Value, Penalty: math.Inf(1)}, func(t *Technology) float64 { return t.CO2PerFuel })
	}
	for _, fuel := range n.Fuels {
		burn := func(sign float64) func(*Technology) float64 {
			return func(t *Technology) float64 {
				if t.Fuel != fuel.Name {
					return 0
				}
				return sign
			}
		}
		if fuel.AnnualLimit.Set {
			f.addLimit(y, dispatch.Limit{Amount: fuel.AnnualLimit.Value, Penalty: math.Inf(1)}, burn(1))
		}
		if fuel.AnnualMinimum.Set {
			f.addLimit(y, dispatch.Limit{Amount: -fuel.AnnualMinimum.Value, Penalty: f.TakeOrPayPrice(n, fuel.Name)}, burn(-1))
		}
	}
	return y
}

// addLimit adds a shared limit, of which each unit of a plant's fuel takes perFuel.
func (f *fleet) addLimit(y *dispatch.Year, limit dispatch.Limit, perFuel func(*Technology) float64) {
	for g := range f.kinds {
		t := &f.kinds[g].Technology
		if use := t.HeatRate.Or(0) * perFuel(t); use != 0 {
			y.Plants[g].Uses = append(y.Plants[g].Uses, dispatch.Use{Limit: len(y.Limits), PerMWh: use})
		}
	}
	y.Limits = append(y.Limits, limit)
}
