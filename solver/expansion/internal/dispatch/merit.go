package dispatch

import (
	"cmp"
	"math"
	"slices"
)

// pass is one run through the hours, at given prices on the limits.
type pass struct {
	prices []float64 // by limit
	costs  []float64 // by plant, with those prices
	order  []int32   // the generators by cost
	steps  []step
	stepOf []int32 // by plant; −1 for one that does not run

	// net holds, for each row, the demand and then what is left of it after each
	// step that has a profile.
	net    []float64
	stride int

	demand tally     // by the step that is marginal without storage
	ladder []rung    // the prices that stored energy can have
	hours  []bracket // what the store's forward pass leaves for the backward one

	energy   []float64 // MWh by plant
	unserved float64
	cost     float64 // without the prices on the limits
}

// step is the plants of the merit order that have one cost and one profile. The
// last step is unserved load, and has no end.
type step struct {
	cost, mw float64
	steady   float64 // the MW without a profile, up to and including this step
	profile  int32
	layer    int32 // the steps with a profile, up to and including this one
	mwh      float64

	discharge, charge int32 // its rungs of the ladder: at cost, and at cost / efficiency
	worthCharging     int32 // the rung at cost × efficiency
}

// run dispatches the year at the given prices on the limits, into d.last.
func (d *Dispatcher) run(prices []float64) {
	p := d.last
	p.prices = append(p.prices[:0], prices...)
	d.sortMeritOrder(p)
	d.netProfiles(p)
	p.demand.reset(len(p.steps), d.weather)
	if d.store.exists {
		d.runWithStore(p)
	} else {
		d.runWithoutStore(p)
	}
	d.shareOutput(p)
	d.work += int64(len(d.weather.Load)*(3+len(d.weather.Profiles)) + 20*len(d.year.Plants))
}

func (d *Dispatcher) sortMeritOrder(p *pass) {
	plants := d.year.Plants
	p.costs = zeroed(p.costs, len(plants))
	p.stepOf = zeroed(p.stepOf, len(plants))
	if len(p.order) != len(plants) { // otherwise the last order is a good start
		p.order = p.order[:0]
		for g := range plants {
			p.order = append(p.order, int32(g))
		}
	}
	for g := range plants {
		p.costs[g] = d.sharedCost(g, p.prices)
		if own := d.ownLimit[g]; own >= 0 {
			p.costs[g] += p.prices[own]
		}
	}
	slices.SortFunc(p.order, func(a, b int32) int {
		if p.costs[a] != p.costs[b] {
			return cmp.Compare(p.costs[a], p.costs[b])
		}
		return cmp.Or(plants[b].Profile-plants[a].Profile, d.ownLimit[a]-d.ownLimit[b], int(a-b))
	})

	// The first step is empty. It is marginal when there is no demand.
	p.steps = append(p.steps[:0], step{profile: NoProfile})
	for _, g := range p.order {
		plant, mw := &plants[g], d.units[g]*plants[g].MW
		p.stepOf[g] = -1
		if mw <= 0 || plant.StorageHours > 0 || p.costs[g] >= d.year.UnservedCost {
			continue
		}
		top := p.steps[len(p.steps)-1]
		if len(p.steps) == 1 || top.cost != p.costs[g] || int(top.profile) != plant.Profile || d.ownLimit[g] >= 0 {
			if plant.Profile != NoProfile {
				top.layer++
			}
			p.steps = append(p.steps, step{cost: p.costs[g], steady: top.steady, profile: int32(plant.Profile), layer: top.layer})
		}
		p.stepOf[g] = int32(len(p.steps) - 1)
		own := &p.steps[p.stepOf[g]]
		own.mw += mw
		if plant.Profile == NoProfile {
			own.steady += mw
		}
	}
	layers := p.steps[len(p.steps)-1].layer
	p.steps = append(p.steps, step{cost: d.year.UnservedCost, steady: math.Inf(1), profile: NoProfile, layer: layers})
	p.stride = int(layers) + 1
}

// sharedCost returns a plant's running cost with the prices of the limits that it
// shares with others.
func (d *Dispatcher) sharedCost(g int, prices []float64) float64 {
	cost := d.year.Plants[g].Cost
	for _, use := range d.year.Plants[g].Uses {
		cost += prices[use.Limit] * use.PerMWh
	}
	return max(0, cost)
}

func (d *Dispatcher) netProfiles(p *pass) {
	rows := len(d.weather.Load)
	p.net = slices.Grow(p.net[:0], rows*p.stride)[:rows*p.stride]
	net, stride := p.net, p.stride
	scale, shift := d.year.LoadScale, d.year.LoadShift
	for row, load := range d.weather.Load {
		net[row*stride] = scale*load + shift
	}
	for _, s := range p.steps {
		if s.profile == NoProfile {
			continue
		}
		at := int(s.layer)
		for _, share := range d.weather.Profiles[s.profile] {
			net[at] = net[at-1] - s.mw*share
			at += stride
		}
	}
}

// row returns the part of p.net that belongs to a row.
func (p *pass) row(row int) []float64 { return p.net[row*p.stride : (row+1)*p.stride] }

// left returns the demand of a row that the steps up to j leave unmet. It is
// negative when they have MW to spare.
func (p *pass) left(net []float64, j int) float64 {
	s := &p.steps[j]
	return net[s.layer] - s.steady
}

// marginal returns the first step that meets a row's demand and a further extra MW.
// It searches from a guess.
func (p *pass) marginal(net []float64, extra float64, guess int) int {
	j := guess
	for p.left(net, j)+extra > 0 {
		j++
	}
	for j > 0 && p.left(net, j-1)+extra <= 0 {
		j--
	}
	return j
}

func (d *Dispatcher) runWithoutStore(p *pass) {
	j := 0
	for row := range d.weather.Load {
		net := p.row(row)
		j = p.marginal(net, 0, j)
		d.serve(p, row, net, j)
	}
}

// serve records that step j is marginal in a row, and the part of it that runs.
func (d *Dispatcher) serve(p *pass, row int, net []float64, j int) {
	p.demand.add(j, row)
	if j > 0 {
		p.steps[j].mwh += d.weather.Weight[row] * p.left(net, j-1)
	}
}

// shareOutput adds the hours in which each step runs in full, and shares its energy
// among its plants.
func (d *Dispatcher) shareOutput(p *pass) {
	p.demand.accumulate()
	for j := range len(p.steps) - 1 {
		s := &p.steps[j]
		s.mwh += s.mw * p.demand.from(j+1, int(s.profile))
	}
	p.unserved = max(0, p.steps[len(p.steps)-1].mwh)
	p.cost = d.year.UnservedCost * p.unserved
	p.energy = zeroed(p.energy, len(d.year.Plants))
	for g, j := range p.stepOf {
		plant := &d.year.Plants[g]
		switch mw := d.units[g] * plant.MW; {
		case j >= 0:
			p.energy[g] = max(0, p.steps[j].mwh) * mw / p.steps[j].mw
			p.cost += plant.Cost * p.energy[g]
		case plant.StorageHours > 0 && mw > 0:
			p.energy[g] = d.store.discharged * d.weather.Weight[0] * mw / d.store.power
		}
	}
}
