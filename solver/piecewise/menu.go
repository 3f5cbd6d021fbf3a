package piecewise

import (
	"errors"
	"math"
	"slices"
	"sort"
)

// ErrTooManyPieces reports a function that would outgrow the limit it was given.
var ErrTooManyPieces = errors.New("too many pieces")

const (
	// samePoint is the distance below which two breakpoints are one. It is far
	// above rounding error and far below Tolerance.
	samePoint = 1e-9
	// sameCost is the relative difference below which two costs tie.
	sameCost = 1e-12
)

// Option is a kind of unit that can cover a shortfall.
type Option struct {
	Fixed    float64 `json:"f"`              // for each unit bought
	Variable float64 `json:"q"`              // for each amount of shortfall covered
	Size     float64 `json:"size,omitempty"` // the most that one unit covers; zero: any amount
}

// reach returns the shortfall after which the option costs another fixed charge.
func (o Option) reach() float64 {
	if o.Size == 0 || o.Fixed == 0 {
		return math.Inf(1)
	}
	return o.Size
}

// Use is one option's part in covering a shortfall.
type Use struct {
	Units  int
	Amount float64 // covered by those units together
}

// Menu is the cheapest way to cover each shortfall with a mix of options.
//
// Some cheapest mix loads all of its units but one fully. So the cost is the
// lower envelope of lines, each of which starts from a stack of full units and
// loads one unit more.
type Menu struct {
	options  []Option
	stacks   []stack
	segments []segment
}

// stack is a set of fully loaded units: an earlier stack and one unit more.
type stack struct {
	size, cost    float64
	below, option int
}

// segment is the cheapest line for the shortfalls above from, up to and
// including the next segment's from.
type segment struct {
	from          float64
	stack, option int
}

// NewMenu returns the menu for shortfalls up to largest. There must be an
// option, and no negative cost or size.
func NewMenu(options []Option, largest float64, maxPieces int) (Menu, error) {
	m := Menu{options: options}
	if len(options) == 1 && options[0].reach() >= largest { // the common case: one option that never runs out
		m.stacks, m.segments = []stack{{}}, []segment{{}}
		return m, nil
	}
	return m, m.sweep(largest, maxPieces)
}

// sweep finds the segments from left to right. The lines of one option are
// parallel and equally long, so its cheapest live line is a sliding-window
// minimum: the head of a queue of stacks.
func (m *Menu) sweep(largest float64, maxPieces int) error {
	queues := make([][]int, len(m.options))
	m.push(queues, stack{})
	for from := 0.0; ; {
		to := math.Inf(1)
		for k, queue := range queues {
			if len(queue) > 0 {
				to = min(to, m.stacks[queue[0]].size+m.options[k].reach())
			}
		}
		last := m.trace(queues, from, min(to, largest))
		if to >= largest {
			return nil
		}
		if len(m.segments) > maxPieces || len(m.stacks) > maxPieces {
			return ErrTooManyPieces
		}
		m.expire(queues, to, m.cost(last, to))
		from = to
	}
}

// push adds a stack and offers it to every option, dropping the lines that it
// both undercuts and outlasts.
func (m *Menu) push(queues [][]int, s stack) {
	m.stacks = append(m.stacks, s)
	added := len(m.stacks) - 1
	for k, queue := range queues {
		fresh := (s.cost + m.options[k].Fixed) * (1 + sameCost)
		for len(queue) > 0 && m.cost(segment{stack: queue[len(queue)-1], option: k}, s.size) > fresh {
			queue = queue[:len(queue)-1]
		}
		queues[k] = append(queue, added)
	}
}

// expire ends the lines whose unit is full at a shortfall. Such a line leaves
// a new stack, worth keeping only if nothing covers as much for less.
func (m *Menu) expire(queues [][]int, shortfall, cheapest float64) {
	best := stack{size: shortfall, cost: math.Inf(1)}
	for k := range queues {
		for len(queues[k]) > 0 && m.stacks[queues[k][0]].size+m.options[k].reach() <= shortfall+samePoint {
			line := segment{stack: queues[k][0], option: k}
			if cost := m.cost(line, shortfall); cost < best.cost {
				best.cost, best.below, best.option = cost, line.stack, k
			}
			queues[k] = queues[k][1:]
		}
	}
	if best.cost <= cheapest*(1+sameCost) {
		m.push(queues, best)
	}
}

// trace records the lower envelope of the queues' heads between two shortfalls,
// and returns the line that is cheapest at the end.
func (m *Menu) trace(queues [][]int, from, to float64) segment {
	current, least := segment{}, math.Inf(1)
	for k, queue := range queues {
		if len(queue) == 0 {
			continue
		}
		if line := (segment{from, queue[0], k}); m.cost(line, from) < least {
			current, least = line, m.cost(line, from)
		}
	}
	for {
		m.record(current)
		next := segment{from: to}
		for k, queue := range queues {
			gain := m.options[current.option].Variable - m.options[k].Variable
			if len(queue) == 0 || gain <= 0 {
				continue
			}
			line := segment{stack: queue[0], option: k}
			lead := max(m.cost(line, current.from)-m.cost(current, current.from), 0)
			if line.from = current.from + lead/gain; line.from < next.from {
				next = line
			}
		}
		if next.from >= to {
			return current
		}
		current = next
	}
}

// record appends a segment, unless it only continues the last one.
func (m *Menu) record(s segment) {
	if n := len(m.segments); n > 0 && m.segments[n-1].from == s.from {
		m.segments = m.segments[:n-1]
	}
	if n := len(m.segments); n == 0 || m.segments[n-1].stack != s.stack || m.segments[n-1].option != s.option {
		m.segments = append(m.segments, s)
	}
}

// cost returns the height of a segment's line at a shortfall.
func (m *Menu) cost(s segment, shortfall float64) float64 {
	base, option := &m.stacks[s.stack], &m.options[s.option]
	return base.cost + option.Fixed + option.Variable*(shortfall-base.size)
}

// find returns the segment for a shortfall that is not covered already.
func (m *Menu) find(shortfall float64) segment {
	later := m.segments[1:]
	return m.segments[sort.Search(len(later), func(i int) bool { return Covers(later[i].from, shortfall) })]
}

// Cost returns the least cost of covering a shortfall.
func (m *Menu) Cost(shortfall float64) float64 {
	if Covers(0, shortfall) {
		return 0
	}
	return m.cost(m.find(shortfall), shortfall)
}

// Mix returns the cheapest way to cover a shortfall, with an element for each
// option. It reuses the memory of buffer.
func (m *Menu) Mix(shortfall float64, buffer []Use) []Use {
	mix := slices.Grow(buffer[:0], len(m.options))[:len(m.options)]
	clear(mix)
	if Covers(0, shortfall) {
		return mix
	}
	s := m.find(shortfall)
	for i := s.stack; i > 0; i = m.stacks[i].below {
		mix[m.stacks[i].option].Units++
	}
	for k := range mix {
		mix[k].Amount = float64(mix[k].Units) * m.options[k].Size
	}
	last := &mix[s.option]
	last.Units++
	last.Amount += shortfall - m.stacks[s.stack].size
	if option := m.options[s.option]; option.Size > 0 && option.Fixed == 0 {
		// Units without a fixed charge were priced as one of any size.
		last.Units = max(int(last.Amount/option.Size), 1)
		if !Covers(float64(last.Units)*option.Size, last.Amount) {
			last.Units++
		}
	}
	return mix
}
