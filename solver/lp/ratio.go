package lp

import "math"

// step is the outcome of the ratio test: how far the prices move along
// s.direction, and which variable stops them.
type step struct {
	entering int32 // none when nothing does
	pivot    float64
	length   float64
	gain     float64 // in the dual objective
	rate     float64 // of that gain at the end of the step
	vertex   int32   // for an entering row, the left end of its edge
}

const none = -1

// kink is the point along the direction at which a tight row's price reaches
// the slope of its next edge.
type kink struct {
	key float64 // the distance, lengthened by the tolerance
	row int32
}

// blocker is the column whose reduced cost reaches zero first.
type blocker struct {
	column      int32
	key         float64
	cost, slope float64 // its reduced cost, and the rate at which that falls
}

// ratioTest moves along s.direction for as long as the dual objective rises,
// at first at the given rate. A column always ends the step. A row does so only
// if crossing its next edge would use up the rate; otherwise it moves to the far
// vertex, and that move is noted in s.moves.
//
// Ratios are compared with the dual tolerance added to their numerators, so
// that among near ties the largest pivot wins (Harris's rule in one pass).
func (s *Solver) ratioTest(rate float64) step {
	first := s.firstColumn()
	s.kinks, s.moves = s.kinks[:0], s.moves[:0]
	for _, r := range s.directionSupport {
		s.addKink(r, first.key)
	}

	result := step{entering: none, rate: rate}
	advance := func(to float64) {
		if to > result.length {
			result.gain += result.rate * (to - result.length)
			result.length = to
		}
	}
	for len(s.kinks) > 0 {
		r := s.popKink()
		row, speed := &s.rows[r], s.direction[r]
		slope, far := row.maxPrice, row.vertex+1
		if speed < 0 {
			slope, far = row.minPrice, row.vertex-1
		}
		advance((slope - s.price[r]) / speed)
		shift := s.reach(int(r), far) - row.activity
		if speed*shift >= result.rate-s.primalTolerance {
			result.entering, result.pivot, result.vertex = s.columns+r, speed, min(far, row.vertex)
			return result
		}
		result.rate -= speed * shift
		s.moves = append(s.moves, entry{r, shift})
		s.tighten(int(r), far)
		s.addKink(r, first.key)
	}
	if first.column != none {
		advance(first.cost / first.slope)
		result.entering, result.pivot = first.column, first.slope
	}
	return result
}

// firstColumn finds the column that blocks the direction. Reduced costs are not
// stored but computed from the prices as needed, so they cannot drift, and only
// rows whose move can lower one are read.
func (s *Solver) firstColumn() blocker {
	first := blocker{column: none, key: math.MaxFloat64}
	for _, r := range s.directionSupport {
		row, speed := &s.matrix.rows[r], s.direction[r]
		if speed < 0 && !row.positive || speed > 0 && !row.negative {
			continue
		}
		s.scanPairs(&first, row.pairs, s.price[r], speed)
		for _, j := range row.longer {
			if slope := -s.matrix.dot(j, s.direction); slope > minPivot {
				s.offer(&first, j, s.matrix.cost[j]+s.matrix.dot(j, s.price), slope)
			}
		}
	}
	return first
}

// scanPairs is the innermost loop of the solver.
func (s *Solver) scanPairs(first *blocker, pairs []pair, ownPrice, ownSpeed float64) {
	price, direction := s.price, s.direction[:len(s.price)]
	for i := range pairs {
		p := &pairs[i]
		cost := p.cost + ownPrice*p.own + price[p.other]*p.across
		slope := -(ownSpeed*p.own + direction[p.other]*p.across)
		if slope*first.key > cost+s.dualTolerance && slope > minPivot {
			s.offer(first, p.column, cost, slope)
		}
	}
}

func (s *Solver) offer(first *blocker, column int32, cost, slope float64) {
	if cost < 0 {
		cost = 0
	}
	if key := (cost + s.dualTolerance) / slope; key < first.key {
		*first = blocker{column, key, cost, slope}
	}
}

// addKink queues row r's next kink if it comes before limit.
func (s *Solver) addKink(r int32, limit float64) {
	row, speed := &s.rows[r], s.direction[r]
	room := row.maxPrice - s.price[r]
	if speed < 0 {
		room, speed = s.price[r]-row.minPrice, -speed
	}
	if room < 0 {
		room = 0
	}
	if room += s.dualTolerance; room >= limit*speed || speed <= minPivot || row.position != tight {
		return
	}
	k := kink{room / speed, r}
	i := len(s.kinks)
	s.kinks = append(s.kinks, k)
	for ; i > 0 && s.kinks[(i-1)/2].key > k.key; i = (i - 1) / 2 {
		s.kinks[i] = s.kinks[(i-1)/2]
	}
	s.kinks[i] = k
}

// popKink returns the row of the nearest kink. The heap is written out because
// container/heap would allocate for each element.
func (s *Solver) popKink() int32 {
	heap := s.kinks
	r, n := heap[0].row, len(heap)-1
	last, i := heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].key < heap[child].key {
			child++
		}
		if last.key <= heap[child].key {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = last
	s.kinks = heap[:n]
	return r
}
