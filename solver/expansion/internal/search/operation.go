package search

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/dispatch"
)

// Operation is a year's dispatch, and all that has been learnt of its cost. That
// holds for any model with the same year in it, so it may outlive a search.
type Operation struct {
	Year     *dispatch.Year
	Units    []float64 // of each plant, besides what decisions add
	Flexible []int     // the plants that decisions add to

	planes []*plane
	priced map[string]*plane // by the flexible units at which each was found

	additions int // counts the planes ever added
}

// plane is the outcome of one dispatch.
type plane struct {
	// For any units of the flexible plants, the cost is at least constant − savings·units.
	constant float64
	savings  []float64

	key       string  // the units that were dispatched
	cost      float64 // of a dispatch of them that keeps every limit
	tolerance float64 // how far that may be from the least, relatively
}

// Clone returns an operation that knows the same, and learns on its own from here.
func (o *Operation) Clone() *Operation {
	clone := *o
	clone.planes, clone.priced = slices.Clip(o.planes), maps.Clone(o.priced)
	return &clone
}

// Learn adds what another operation of the same year knows.
func (o *Operation) Learn(from *Operation) { o.add(from.planes) }

// Planes returns how many dispatches the operation knows.
func (o *Operation) Planes() int { return len(o.planes) }

// Size returns roughly how many bytes the operation holds.
func (o *Operation) Size() int { return 200*len(o.Units) + len(o.planes)*(150+16*len(o.Flexible)) }

// mostPlanes bounds the memory of an operation. Beyond it the older half is forgotten.
const mostPlanes = 600

func (o *Operation) add(planes []*plane) {
	if o.priced == nil {
		o.priced = map[string]*plane{}
	}
	for _, p := range planes {
		if known := o.priced[p.key]; known == nil || p.tolerance < known.tolerance {
			o.priced[p.key] = p
			o.planes = append(o.planes, p)
			o.additions++
		}
	}
	if forgotten := len(o.planes) - mostPlanes/2; len(o.planes) > mostPlanes {
		for _, p := range o.planes[:forgotten] {
			delete(o.priced, p.key)
		}
		o.planes = slices.Clone(o.planes[forgotten:])
	}
}

// dispatch prices the given units of the flexible plants.
func (o *Operation) dispatch(d *dispatch.Dispatcher, flexible []float64, prices *dispatch.Prices, tolerance float64) *plane {
	units := slices.Clone(o.Units)
	for i, g := range o.Flexible {
		units[g] += flexible[i]
	}
	cost, full := d.Cost(o.Year, units, prices, tolerance)
	p := &plane{constant: full.Constant, savings: make([]float64, len(flexible)), key: keyOf(flexible), cost: cost, tolerance: tolerance}
	for g, saving := range full.Savings {
		p.constant -= saving * o.Units[g]
	}
	for i, g := range o.Flexible {
		p.savings[i] = full.Savings[g]
	}
	if cost-p.at(flexible) <= exactly*cost {
		p.tolerance = 0
	}
	return p
}

// exactly is the tolerance of a dispatch whose cost counts as exact.
const exactly = 1e-10

// keyOf rounds units to 40 bits, so that the noise of a linear program does not
// make one fleet look like two.
func keyOf(units []float64) string {
	key := make([]byte, 0, 8*len(units))
	for _, u := range units {
		key = binary.LittleEndian.AppendUint64(key, (math.Float64bits(u)+1<<11)>>12)
	}
	return string(key)
}

func (p *plane) at(units []float64) float64 {
	value := p.constant
	for i, saving := range p.savings[:len(units)] {
		value -= saving * units[i]
	}
	return value
}
