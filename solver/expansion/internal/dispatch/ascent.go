package dispatch

import (
	"cmp"
	"math"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// ascent is the linear program of climb. Column i is the price of limit i, in
// multiples of unit[i], and the last column is the gain on the first bound, in
// multiples of money.
type ascent struct {
	limits       []limit
	lp           *simplex.LP
	first, money float64
	unit, radius []float64
	boxed        []bool
	firstPlane   int // among the constraints
}

func (d *Dispatcher) newAscent(first float64, excess []float64) *ascent {
	n := len(d.limits)
	m := &ascent{limits: d.limits, first: first, unit: make([]float64, n), radius: make([]float64, n), boxed: make([]bool, n)}
	energy, typical := d.typicalCost()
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
	m.lp, m.firstPlane = simplex.New(cost, lo, hi), n+1
	for i, limit := range d.limits {
		if limit.follows {
			m.lp.AddRow([]simplex.Term{{Index: int32(i - 1), Value: -1}, {Index: int32(i), Value: 1}}, 0, math.Inf(1))
			m.firstPlane++
		}
	}
	return m
}

// typicalCost returns the energy of the best pass, and a cost of a MWh that sets the
// scale of the prices. That is above zero even if the pass costs nothing.
func (d *Dispatcher) typicalCost() (energy, cost float64) {
	energy = d.best.unserved
	dearest := 0.0
	for g, mwh := range d.best.energy {
		energy += mwh
		dearest = max(dearest, d.year.Plants[g].Cost)
	}
	if energy > 0 {
		cost = d.best.cost / energy
	}
	return energy, max(cost, 0.01*cmp.Or(dearest, d.year.UnservedCost, 1))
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
	orderPrices(m.limits, prices)
	return prices, m.first + m.money*m.lp.X()[len(centre)], isBoxed
}

// widen enlarges the sides of the box that held the last proposal back.
func (m *ascent) widen() {
	for i, boxed := range m.boxed {
		if boxed {
			m.radius[i] *= 4
		}
	}
}

// adapt fits the box to the outcome of a move from its centre: narrower where a price
// overshot, and wider where the box held back one that should have gone further. Plants
// of a pool that had one price are judged together.
func (m *ascent) adapt(centre, prices, excess []float64, isBetter bool) {
	for end := 0; end < len(prices); {
		first, together := end, excess[end]
		for end++; end < len(prices) && m.limits[end].follows && prices[end]-prices[first] < 1e-9*m.unit[end]; end++ {
			together += excess[end]
		}
		for i := first; i < end; i++ {
			switch move := prices[i] - centre[i]; {
			case math.Abs(move) < 0.99*m.radius[i]:
			case isBetter && move*together >= 0:
				m.radius[i] *= 2.5
			case !isBetter && move*together < 0:
				m.radius[i] *= 0.6
			}
		}
	}
}

func (m *ascent) removeBox() {
	for i := range m.radius {
		m.radius[i] = math.Inf(1)
	}
}
