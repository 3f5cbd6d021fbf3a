package dispatch

import (
	"math"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// limit is a shared limit, or a plant's own, as it stands for one fleet.
type limit struct {
	amount  float64
	highest float64 // no higher price is ever needed; zero if the limit cannot bind
	perMWh  float64 // the largest use, which turns its price into money a MWh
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
		if d.units[g] > 0 && !math.IsInf(plant.EnergyLimit, 1) {
			d.ownLimit[g] = len(d.limits)
			d.limits = append(d.limits, limit{d.units[g] * plant.EnergyLimit, 2 * y.UnservedCost, 1})
		}
	}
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
	for g, own := range d.ownLimit {
		if own >= 0 {
			prices = append(prices, (*guess)[shared+g])
		}
	}

	d.trials = d.trials[:0]
	excess, cost := d.try(prices)
	d.last, d.best = d.best, d.last
	d.trials[0].share = 1
	if !d.isSettled(prices, excess) {
		cost = d.climb(excess, cost, tolerance)
	}

	copy(*guess, d.best.prices[:shared])
	for g, own := range d.ownLimit {
		if own >= 0 {
			(*guess)[shared+g] = d.best.prices[own]
		}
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
	for range 200 + 100*len(d.limits) {
		prices, promised, isBoxed := m.propose(d.best.prices)
		cost = promised
		if promised-best <= tolerance*math.Abs(best)+m.money*1e-12 {
			if !isBoxed {
				break
			}
			m.widen(8)
			continue
		}
		excess, bound := d.try(prices)
		m.addPlane(prices, excess, bound)
		if bound > best {
			if bound-best > 0.3*(promised-best) {
				m.widen(3)
			}
			best = bound
			d.last, d.best = d.best, d.last
		} else if isBoxed && len(d.trials)%len(d.limits) == 0 {
			m.narrow()
		}
	}
	for i := range d.trials {
		d.trials[i].share = max(0, -m.lp.Multiplier(1+len(d.limits)+i))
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

// ascent is the linear program of climb. Column i is the price of limit i, in
// multiples of unit[i], and the last column is the gain on the first bound, in
// multiples of money.
type ascent struct {
	limits       []limit
	lp           *simplex.LP
	first, money float64
	unit, radius []float64
	boxed        []bool
}

func (d *Dispatcher) newAscent(first float64, excess []float64) *ascent {
	n := len(d.limits)
	m := &ascent{limits: d.limits, first: first, unit: make([]float64, n), radius: make([]float64, n), boxed: make([]bool, n)}
	energy, typical := d.best.unserved, 0.0
	for _, mwh := range d.best.energy {
		energy += mwh
	}
	if energy > 0 {
		typical = d.best.cost / energy
	}
	typical = max(typical, 1e-4*d.year.UnservedCost)
	for i, limit := range d.limits {
		energy = max(energy, 1e-6*math.Abs(excess[i])/limit.perMWh) // a year may have no load
	}
	m.money = 1e-3 * typical * energy

	cost, lo, hi := make([]float64, n+1), make([]float64, n+1), make([]float64, n+1)
	for i, limit := range d.limits {
		m.unit[i] = 1e-2 * typical / limit.perMWh
		m.radius[i] = 0.03*d.best.prices[i] + m.unit[i]
		if d.best.prices[i] == 0 {
			m.radius[i] *= 30
		}
	}
	cost[n], lo[n], hi[n] = -1, -1, 1e12
	m.lp = simplex.New(cost, lo, hi)
	return m
}

// addPlane records that no prices give more than bound + excess·(their change).
func (m *ascent) addPlane(prices, excess []float64, bound float64) {
	terms := make([]simplex.Term, 0, len(prices)+1)
	for i, price := range prices {
		bound -= excess[i] * price
		terms = append(terms, simplex.Term{Index: int32(i), Value: -excess[i] * m.unit[i] / m.money})
	}
	terms = append(terms, simplex.Term{Index: int32(len(prices)), Value: 1})
	m.lp.AddRow(terms, math.Inf(-1), (bound-m.first)/m.money)
}

// propose returns the best prices that the planes allow near a centre, the bound
// that they promise, and whether the box held any of them back.
func (m *ascent) propose(centre []float64) (prices []float64, promised float64, isBoxed bool) {
	for i, limit := range m.limits {
		m.lp.SetBounds(i, max(0, centre[i]-m.radius[i])/m.unit[i], min(limit.highest, centre[i]+m.radius[i])/m.unit[i])
	}
	m.lp.Solve(math.Inf(1), 1000+100*len(centre))
	prices = make([]float64, len(centre))
	for i, limit := range m.limits {
		prices[i] = min(max(0, m.lp.X()[i]*m.unit[i]), limit.highest)
		pull := m.lp.Multiplier(i)
		m.boxed[i] = pull > 1e-11 && centre[i] > m.radius[i] || pull < -1e-11 && centre[i]+m.radius[i] < limit.highest
		isBoxed = isBoxed || m.boxed[i]
	}
	return prices, m.first + m.money*m.lp.X()[len(centre)], isBoxed
}

// widen enlarges the sides of the box that held the last proposal back.
func (m *ascent) widen(factor float64) {
	for i, boxed := range m.boxed {
		if boxed {
			m.radius[i] *= factor
		}
	}
}

func (m *ascent) narrow() {
	for i := range m.radius {
		m.radius[i] *= 0.7
	}
}
