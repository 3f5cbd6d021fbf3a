package dispatch

import (
	"cmp"
	"math"
	"slices"
)

// A pool is plants that run alike but for their size and their own energy limits, such
// as reservoirs. Searching for their prices one by one is slow, because many end up
// equal, and the search must then blend many orders among them.
//
// That is needless. The plant whose limit lasts longest always belongs lowest in the merit
// order, so the prices can be kept in that order. A blend then keeps not each limit, but
// the sum of the limits of every upper part of the pool. That is exactly the condition
// under which the pool's output can be shared out within the limits (Gale and Ryser).

// endurance returns the full-load hours that a plant's own limit allows.
func (p *Plant) endurance() float64 { return p.EnergyLimit / p.MW }

// compareKinds orders plants so that those of a pool are adjacent. It is zero within a pool.
func compareKinds(a, b *Plant) int {
	return cmp.Or(cmp.Compare(a.Cost, b.Cost), a.Profile-b.Profile, slices.CompareFunc(a.Uses, b.Uses, func(a, b Use) int {
		return cmp.Or(a.Limit-b.Limit, cmp.Compare(a.PerMWh, b.PerMWh))
	}))
}

// gatherPools appends the plants' own limits, pool by pool and the longest lasting first.
func (d *Dispatcher) gatherPools() {
	plants, first := d.year.Plants, len(d.limits)
	for g, plant := range plants {
		if d.units[g]*plant.MW > 0 && !math.IsInf(plant.EnergyLimit, 1) {
			d.limits = append(d.limits, limit{amount: d.units[g] * plant.EnergyLimit, highest: 2 * d.year.UnservedCost, perMWh: 1, plant: g})
		}
	}
	own := d.limits[first:]
	slices.SortStableFunc(own, func(a, b limit) int {
		p, q := &plants[a.plant], &plants[b.plant]
		return cmp.Or(compareKinds(p, q), cmp.Compare(q.endurance(), p.endurance()))
	})
	for i := range own {
		d.ownLimit[own[i].plant] = first + i
		own[i].follows = i > 0 && compareKinds(&plants[own[i-1].plant], &plants[own[i].plant]) == 0
	}
}

// orderPrices raises prices as far as it takes to make them ascend within each pool.
func orderPrices(limits []limit, prices []float64) {
	for i, limit := range limits {
		if limit.follows {
			prices[i] = max(prices[i], prices[i-1])
		}
	}
}

// sharePools shares out each pool's energy among its plants: to each the same full-load
// hours, as far as its limit allows.
func (d *Dispatcher) sharePools(mwh []float64) {
	own := d.limits[len(d.year.Limits):]
	for len(own) > 0 {
		size := 1
		for size < len(own) && own[size].follows {
			size++
		}
		var energy, mw float64
		for _, limit := range own[:size] {
			energy += mwh[limit.plant]
			mw += d.units[limit.plant] * d.year.Plants[limit.plant].MW
		}
		for i, limit := range slices.Backward(own[:size]) {
			g := limit.plant
			plantMW := d.units[g] * d.year.Plants[g].MW
			mwh[g] = min(energy*plantMW/mw, limit.amount)
			if i == 0 { // so that a blend that broke the limits cannot pass unnoticed
				mwh[g] = energy
			}
			energy, mw = energy-mwh[g], mw-plantMW
		}
		own = own[size:]
	}
}
