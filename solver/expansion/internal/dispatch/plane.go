package dispatch

import (
	"math"
	"sort"
)

// addPlane adds a share of the plane that the best pass gives. Any hourly prices π,
// values of stored energy λ and prices μ on the limits give a valid one:
//
//	Σ_h w_h [ π_h·D_h − Σ_g MW_gh·(π_h − c_g)⁺ − P·((π_h − λ_h)⁺ + (η·λ_h − π_h)⁺) − E·(λ_{h+1} − λ_h)⁺ ] − μ·limits
//
// So the plane's validity does not rest on the pass, but only its tightness.
func (d *Dispatcher) addPlane(plane *Plane, share float64) {
	p, m := d.best, &d.market
	if d.store.exists {
		d.clearWithStore(p, m)
	} else {
		d.clearWithoutStore(p, m)
	}
	m.accumulate()
	plane.Constant += share * m.bill
	for i, limit := range d.year.Limits {
		plane.Constant -= share * p.prices[i] * limit.Amount
	}
	for g := range d.year.Plants {
		plant := &d.year.Plants[g]
		if plant.StorageHours > 0 {
			plane.Savings[g] += share * plant.MW * (m.powerRent + plant.StorageHours*m.energyRent)
		} else if plant.MW > 0 {
			plane.Savings[g] += share * plant.MW * m.rent(plant.Profile, d.sharedCost(g, p.prices), plant.EnergyLimit/plant.MW)
		}
	}
	d.work += int64(len(d.weather.Load)*(3+len(d.weather.Profiles)) + 10*len(d.year.Plants))
}

// market is a year's hours, sorted by their price.
type market struct {
	prices  []float64 // ascending
	hours   tally
	revenue []float64 // laid out as hours.sums: what a MW earns at each price and above

	bill                  float64 // Σ w·π·D
	powerRent, energyRent float64 // what a MW and a MWh of storage earn
}

func (d *Dispatcher) clearWithoutStore(p *pass, m *market) {
	m.prices, m.bill = m.prices[:0], 0
	for _, s := range p.steps {
		m.prices = append(m.prices, s.cost)
	}
	m.hours.reset(len(m.prices), d.weather)
	j := 0
	for row, weight := range d.weather.Weight {
		net := p.row(row)
		j = p.marginal(net, 0, j)
		m.hours.add(j, row)
		m.bill += weight * m.prices[j] * net[0]
	}
}

// clearWithStore goes back through the year from a worthless store. The price of an
// hour is the merit order's, moved towards the value of stored energy as far as the
// store's power reaches.
func (d *Dispatcher) clearWithStore(p *pass, m *market) {
	m.prices = m.prices[:0]
	for _, r := range p.ladder {
		m.prices = append(m.prices, r.price)
	}
	m.hours.reset(len(m.prices), d.weather)
	var bill, powerRent, energyRent float64
	value := p.steps[0].discharge
	for row := len(p.hours) - 1; row >= 0; row-- {
		hour, net := p.hours[row], p.row(row)
		later := m.prices[value]
		value = max(min(value, hour.ceiling), hour.floor, p.steps[0].discharge)
		stored := m.prices[value]

		j := int(hour.base)
		price := p.steps[j].discharge
		if breakEven := p.ladder[value].net; price > value {
			for j > 0 && p.steps[j].discharge > value && p.left(net, j-1) <= d.store.power {
				j--
			}
			price = max(value, p.steps[j].discharge)
		} else if price < breakEven {
			for p.steps[j].discharge < breakEven && -p.left(net, j) < d.store.power {
				j++
			}
			price = min(breakEven, p.steps[j].discharge)
		}
		m.hours.add(int(price), row)
		hourly := m.prices[price]
		bill += hourly * net[0]
		powerRent += positive(hourly-stored) + positive(d.year.Efficiency*stored-hourly)
		energyRent += positive(later - stored)
	}
	weight := d.weather.Weight[0]
	m.bill, m.powerRent, m.energyRent = weight*bill, weight*powerRent, weight*energyRent
}

// positive is max(x, 0), without the cost of that function's care for NaN and −0.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

func (m *market) accumulate() {
	width := m.hours.width
	m.revenue = zeroed(m.revenue, len(m.hours.sums))
	for i := len(m.prices)*width - 1; i >= 0; i-- {
		m.revenue[i] = m.revenue[i+width] + m.prices[i/width]*m.hours.sums[i]
	}
	m.hours.accumulate()
}

// rent returns the most that a MW with a profile and a running cost can earn in the
// year, when it may run for no more than the given full-load hours.
func (m *market) rent(profile int, cost, limit float64) float64 {
	class := sort.Search(len(m.prices), func(class int) bool {
		return m.prices[class] > cost && m.hours.from(class, profile) <= limit
	})
	hours := m.hours.from(class, profile)
	rent := m.revenue[class*m.hours.width+1+profile] - cost*hours
	if class > 0 && m.prices[class-1] > cost { // the limit runs out at this price
		rent += (limit - hours) * (m.prices[class-1] - cost)
	}
	return max(0, rent)
}
