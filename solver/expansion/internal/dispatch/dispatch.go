// Package dispatch runs a fleet through one year at the least cost, and says what
// one more unit of each plant would save.
//
// No hour enters a linear program. Annual limits are priced into the running costs,
// and at any such prices one pass over the hours is exact: the merit order, with
// the store's choices kept as a length for each price. Cutting planes on that pass
// then find the limits' prices.
package dispatch

// NoProfile is the Profile of a plant that can give the same in every hour.
const NoProfile = -1

// Year is all that a dispatch depends on, besides how many units of each plant there are.
type Year struct {
	Weathers             []*Weather // all equally likely
	LoadScale, LoadShift float64    // demand is LoadScale·load + LoadShift
	UnservedCost         float64
	Efficiency           float64 // of storage, over the round trip
	Plants               []Plant
	Limits               []Limit
}

// Weather is the rows of one year, in order. With storage, a row is one hour long
// and all weigh the same.
type Weather struct {
	Load, Weight []float64
	Profiles     [][]float64
}

// Plant describes one unit of a generator or a store.
type Plant struct {
	MW           float64 // that it can give, before its profile
	Cost         float64 // of a MWh
	Profile      int
	EnergyLimit  float64 // MWh a year; +Inf for none
	StorageHours float64 // above zero for a store, which has none of the three above
	Uses         []Use
}

// Use is how much of a shared limit one MWh takes.
type Use struct {
	Limit  int
	PerMWh float64
}

// Limit bounds what all plants use in a year. A minimum is a limit on the negative
// of the use.
type Limit struct {
	Amount  float64
	Penalty float64 // for each unit beyond Amount; +Inf where that is not allowed
}

// Plane lies on or below a year's cost for every fleet:
//
//	cost ≥ Constant − Σ Savings[g] · units[g]
type Plane struct {
	Constant float64
	Savings  []float64
}

// Prices are those of a year's limits, by weather. A dispatch starts from them and
// updates them, so the next one of a similar fleet is quicker.
type Prices [][]float64

// Clone returns a copy that shares no memory with p.
func (p Prices) Clone() Prices {
	clone := make(Prices, len(p))
	for w := range p {
		clone[w] = append([]float64(nil), p[w]...)
	}
	return clone
}

// Dispatcher holds the memory that dispatches reuse. The zero value is ready. It is
// not safe for concurrent use.
type Dispatcher struct {
	year    *Year
	weather *Weather
	units   []float64

	limits     []limit
	ownLimit   []int // by plant: its energy limit among limits, or −1
	trials     []trial
	last, best *pass
	store      store
	market     market
	work       int64
}

// Work returns a count of the arithmetic so far, which is the same on every run.
func (d *Dispatcher) Work() int64 { return d.work }

// Cost returns the cost of a dispatch that keeps every limit, and a plane that is
// within the relative tolerance of it at these units.
func (d *Dispatcher) Cost(y *Year, units []float64, prices *Prices, tolerance float64) (float64, Plane) {
	cost, share := 0.0, 1/float64(len(y.Weathers))
	plane := Plane{Savings: make([]float64, len(y.Plants))}
	for len(*prices) < len(y.Weathers) {
		*prices = append(*prices, nil)
	}
	for w, weather := range y.Weathers {
		d.load(y, weather, units)
		cost += share * d.priceLimits(&(*prices)[w], tolerance)
		d.addPlane(&plane, share)
	}
	return cost, plane
}

// Output is a dispatch of one weather.
type Output struct {
	MWh                       []float64 // by plant; for a store, what it discharges
	UnservedMWh, CurtailedMWh float64
	LowerBound                float64 // no dispatch costs less
}

// exact is the tolerance of a dispatch that is reported.
const exact = 1e-11

// Output dispatches one of the year's weathers in full. Plants that are tied in the
// merit order, with the same profile, share their output by capacity.
func (d *Dispatcher) Output(y *Year, weather *Weather, units []float64) Output {
	d.load(y, weather, units)
	d.priceLimits(new([]float64), exact)
	plane := Plane{Savings: make([]float64, len(y.Plants))}
	d.addPlane(&plane, 1)
	out := Output{MWh: make([]float64, len(y.Plants)), LowerBound: plane.Constant}
	for g, saving := range plane.Savings {
		out.LowerBound -= saving * units[g]
	}
	for share := range d.blend {
		for g, mwh := range d.last.energy {
			out.MWh[g] += share * mwh
		}
		out.UnservedMWh += share * d.last.unserved
	}
	d.sharePools(out.MWh)
	for g, plant := range y.Plants {
		if plant.Profile != NoProfile {
			out.CurtailedMWh += max(0, units[g]*plant.MW*d.last.demand.total(plant.Profile)-out.MWh[g])
		}
	}
	return out
}

func (d *Dispatcher) load(y *Year, weather *Weather, units []float64) {
	if d.last == nil {
		d.last, d.best = new(pass), new(pass)
	}
	d.year, d.weather, d.units = y, weather, units
	d.store.size(y, units)
	d.gatherLimits()
}

// zeroed returns n zeros, in the memory of s if it has room.
func zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	s = s[:n]
	clear(s)
	return s
}
