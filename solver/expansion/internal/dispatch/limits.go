package dispatch

import "math"

// limit is a shared limit, or a plant's own, as it stands for one fleet.
type limit struct {
	amount  float64
	highest float64 // no higher price is ever needed; zero if the limit cannot bind
	perMWh  float64 // the largest use, which turns its price into money a MWh

	// follows is set on a plant's own limit when the limit before it is that of the next
	// plant in its pool, whose price is never the higher of the two.
	follows bool
	plant   int // whose own limit it is
}

// trial is a pass that the search for prices has made, and its share of the final dispatch.
type trial struct {
	prices []float64
	share  float64
}

// gatherLimits lists the shared limits, and then the plants' own that can bind.
func (d *Dispatcher) gatherLimits() {
	y := d.year
	d.limits = zeroed(d.limits, len(y.Limits))
	d.ownLimit = zeroed(d.ownLimit, len(y.Plants))
	for g, plant := range y.Plants {
		for _, use := range plant.Uses {
			shared := &d.limits[use.Limit]
			shared.perMWh = max(shared.perMWh, math.Abs(use.PerMWh))
			shared.highest = max(shared.highest, 2*y.UnservedCost/math.Abs(use.PerMWh))
		}
		d.ownLimit[g] = -1
	}
	d.gatherPools()
	for i, shared := range y.Limits {
		d.limits[i].amount = shared.Amount
		if !math.IsInf(shared.Penalty, 1) {
			d.limits[i].highest = shared.Penalty
		}
		if d.limits[i].perMWh == 0 {
			d.limits[i].perMWh = 1
		}
	}
}

// try runs a pass, and returns by how much it exceeds each limit and its cost with
// that excess at the given prices. No dispatch within the limits costs less.
func (d *Dispatcher) try(prices []float64) (excess []float64, bound float64) {
	d.run(prices)
	d.trials = append(d.trials, trial{prices: prices})
	excess = make([]float64, len(d.limits))
	for g, mwh := range d.last.energy {
		for _, use := range d.year.Plants[g].Uses {
			excess[use.Limit] += mwh * use.PerMWh
		}
		if own := d.ownLimit[g]; own >= 0 {
			excess[own] = mwh
		}
	}
	bound = d.last.cost
	for i, limit := range d.limits {
		excess[i] -= limit.amount
		bound += prices[i] * excess[i]
	}
	return excess, bound
}

// priceLimits finds the prices at which the limits hold, from a guess that it then
// updates. It leaves the pass at those prices in d.best, and returns the cost of the
// cheapest blend of its passes that keeps the limits.
func (d *Dispatcher) priceLimits(guess *[]float64, tolerance float64) float64 {
	shared := len(d.year.Limits)
	if len(*guess) == 0 {
		*guess = make([]float64, shared+len(d.year.Plants))
	}
	prices := append(make([]float64, 0, len(d.limits)), (*guess)[:shared]...)
	for _, own := range d.limits[shared:] {
		prices = append(prices, (*guess)[shared+own.plant])
	}
	orderPrices(d.limits, prices)

	d.trials = d.trials[:0]
	excess, cost := d.try(prices)
	d.last, d.best = d.best, d.last
	d.trials[0].share = 1
	if !d.isSettled(prices, excess) {
		cost = d.climb(excess, cost, tolerance)
	}

	copy(*guess, d.best.prices[:shared])
	for i, own := range d.limits[shared:] {
		(*guess)[shared+own.plant] = d.best.prices[shared+i]
	}
	return cost
}

// isSettled reports whether no price has reason to move.
func (d *Dispatcher) isSettled(prices, excess []float64) bool {
	for i, limit := range d.limits {
		if excess[i] > 0 && prices[i] < limit.highest || excess[i] < 0 && prices[i] > 0 {
			return false
		}
	}
	return true
}

// climb raises the bound of the first trial by cutting planes, within a box around
// the best prices so far. The multipliers of the planes blend the trials into a
// dispatch, which keeps the limits once the box no longer binds.
func (d *Dispatcher) climb(excess []float64, first, tolerance float64) (cost float64) {
	m := d.newAscent(first, excess)
	m.addPlane(d.best.prices, excess, first)
	best := first
	patience := 100 + 50*len(d.limits)
	for round := range 2 * patience {
		if round == patience { // without a box it converges slowly, but its cost is always a true one
			m.removeBox()
		}
		prices, promised, isBoxed := m.propose(d.best.prices)
		cost = promised
		if promised-best <= tolerance*math.Abs(best)+m.money*1e-12 {
			if !isBoxed {
				break
			}
			m.widen()
			continue
		}
		excess, bound := d.try(prices)
		m.addPlane(prices, excess, bound)
		m.adapt(d.best.prices, prices, excess, bound > best)
		if bound > best {
			best = bound
			d.last, d.best = d.best, d.last
		}
	}
	for i := range d.trials {
		d.trials[i].share = max(0, -m.lp.Multiplier(m.firstPlane+i))
	}
	d.work += m.lp.Work() + 2000
	return max(cost, best)
}

// blend runs again each pass that has a share in the dispatch, and yields that share.
func (d *Dispatcher) blend(yield func(share float64) bool) {
	total := 0.0
	for _, t := range d.trials {
		total += t.share
	}
	for _, t := range d.trials {
		if t.share > 0 {
			d.run(t.prices)
			if !yield(t.share / total) {
				return
			}
		}
	}
}
