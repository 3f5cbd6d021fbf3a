package dispatch

import (
	"math"
	"math/bits"
)

// store is all storage as one pool, during a pass.
//
// The cheapest way to each level of the store is a convex piecewise-linear function.
// It is kept as offers: so many MWh could be in the store now, at the price of each
// rung of the ladder. An offer is taken up only when a later hour has a use for it,
// so the pass needs no foresight and yet ends at the optimum.
type store struct {
	exists        bool
	power, energy float64

	offers  []float64 // by rung
	offered []uint64  // a bit for each rung that has an offer
	total   float64

	discharged float64
	trace      *trace // nil unless the hours are wanted one by one
}

// rung is a price that stored energy, or energy in an hour, can have.
type rung struct {
	price float64
	step  int32
	yield float64 // the MWh that the step generates for each one stored
	net   int32   // the rung of the hourly price at which charging breaks even
}

// bracket is what the backward pass needs to know of an hour.
type bracket struct {
	floor, ceiling int32 // the rungs between which stored energy is worth what it is next hour
	base           int32 // the step that is marginal while the store rests
}

// size adds up the stores. Where none is built yet, it takes a trace of them, so
// that the pass still tells what the first MW would earn.
func (s *store) size(y *Year, units []float64) {
	const trace = 1e-12
	s.exists, s.power, s.energy = false, 0, 0
	longest := 0.0
	for g, plant := range y.Plants {
		if plant.StorageHours > 0 && plant.MW > 0 {
			s.exists = true
			s.power += units[g] * plant.MW
			s.energy += units[g] * plant.MW * plant.StorageHours
			longest = max(longest, plant.StorageHours)
		}
	}
	if s.exists && s.power == 0 {
		s.power = trace * math.Abs(y.LoadScale*y.Weathers[0].Load[0]+y.LoadShift)
		s.energy = s.power * longest
	}
}

// buildLadder merges three prices of every step in ascending order: its cost times
// the efficiency, its cost, and its cost over the efficiency. At equal prices it
// puts discharging less before charging more.
func (p *pass) buildLadder(efficiency float64) {
	p.ladder = p.ladder[:0]
	var below, at, above int
	for above < len(p.steps) {
		next := int32(len(p.ladder))
		switch {
		case below < len(p.steps) && (below == at || p.steps[below].cost*efficiency <= p.steps[at].cost) &&
			p.steps[below].cost*efficiency <= p.steps[above].cost/efficiency:
			p.steps[below].worthCharging = next
			p.ladder = append(p.ladder, rung{price: p.steps[below].cost * efficiency})
			below++
		case at < len(p.steps) && p.steps[at].cost <= p.steps[above].cost/efficiency:
			s := &p.steps[at]
			s.discharge = next
			p.ladder = append(p.ladder, rung{s.cost, int32(at), 1, s.worthCharging})
			at++
		default:
			s := &p.steps[above]
			s.charge = next
			p.ladder = append(p.ladder, rung{s.cost / efficiency, int32(above), 1 / efficiency, s.discharge})
			above++
		}
	}
}

func (d *Dispatcher) runWithStore(p *pass) {
	s := &d.store
	p.buildLadder(d.year.Efficiency)
	p.hours = zeroed(p.hours, len(d.weather.Load))
	s.offers = zeroed(s.offers, len(p.ladder))
	s.offered = zeroed(s.offered, (len(p.ladder)+63)>>6)
	s.total, s.discharged = 0, 0
	weight, j := d.weather.Weight[0], 0
	for row := range p.hours {
		net := p.row(row)
		j = p.marginal(net, 0, j)
		d.serve(p, row, net, j)
		hour := &p.hours[row]
		hour.base = int32(j)
		s.trace.startRow(row)
		hour.floor = s.discharge(p, net, j, weight)
		hour.ceiling = s.charge(p, net, j, d.year.Efficiency)
	}
	d.work += int64(len(p.hours) * 12)
}

// discharge takes up the cheapest offers to displace the dearest steps that run in
// an hour. What it displaces becomes an offer, since a later hour may take that
// back. It returns the dearest rung that stays in use.
func (s *store) discharge(p *pass, net []float64, j int, weight float64) (floor int32) {
	power, served := s.power, 0.0
	for ; j > 0 && power > 0; j-- {
		step := &p.steps[j]
		running := p.left(net, j-1) - served
		served += running
		for wanted := min(running, power); wanted > 0; {
			cheapest := s.cheapest()
			if cheapest >= step.discharge {
				return max(floor, step.discharge)
			}
			taken := min(wanted, s.offers[cheapest])
			s.withdraw(cheapest, taken)
			s.offer(step.discharge, taken)
			s.trace.move(cheapest, step.discharge, taken)

			source := &p.ladder[cheapest]
			p.steps[source.step].mwh += weight * taken * source.yield
			step.mwh -= weight * taken
			if cheapest == p.steps[source.step].charge {
				s.discharged += taken
			}
			floor = cheapest
			wanted -= taken
			power -= taken
		}
		if served >= s.power {
			break
		}
	}
	return floor
}

// charge offers what the steps have to spare in an hour, and drops the dearest
// offers that do not fit. It returns the cheapest rung that it turns away.
func (s *store) charge(p *pass, net []float64, j int, efficiency float64) (ceiling int32) {
	ceiling = int32(len(p.ladder) - 1)
	for reached := 0.0; reached < s.power; j++ {
		spare := min(-p.left(net, j), s.power) - reached
		if spare <= 0 {
			continue
		}
		reached = min(-p.left(net, j), s.power)
		rung := p.steps[j].charge
		s.offer(rung, spare*efficiency)
		s.trace.add(rung, spare*efficiency)
		s.total += spare * efficiency
		for s.total > s.energy {
			ceiling = s.dearest()
			dropped := s.total - s.energy
			if dropped >= s.offers[ceiling] {
				dropped = s.offers[ceiling]
				s.total -= dropped
			} else {
				s.total = s.energy
			}
			s.withdraw(ceiling, dropped)
			s.trace.drop(ceiling, dropped)
			if ceiling == rung { // dearer steps would be turned away whole
				s.total = min(s.total, s.energy)
				return ceiling
			}
		}
		if j+1 < len(p.steps) && p.steps[j+1].charge >= ceiling {
			break
		}
	}
	return ceiling
}

func (s *store) offer(rung int32, mwh float64) {
	s.offers[rung] += mwh
	s.offered[rung>>6] |= 1 << (rung & 63)
}

func (s *store) withdraw(rung int32, mwh float64) {
	s.offers[rung] -= mwh
	if s.offers[rung] <= 0 {
		s.offered[rung>>6] &^= 1 << (rung & 63)
	}
}

// cheapest returns the lowest rung that has an offer, or one above all.
func (s *store) cheapest() int32 {
	for w, word := range s.offered {
		if word != 0 {
			return int32(w<<6 + bits.TrailingZeros64(word))
		}
	}
	return math.MaxInt32
}

// dearest returns the highest rung that has an offer. There must be one.
func (s *store) dearest() int32 {
	w := len(s.offered) - 1
	for s.offered[w] == 0 {
		w--
	}
	return int32(w<<6 + bits.Len64(s.offered[w]) - 1)
}
