package dispatch

// Hourly is a dispatch row by row, for a stretch of a weather.
type Hourly struct {
	DemandMW, UnservedMW []float64
	OutputMW             [][]float64 // by plant and then row; empty of storage
	StorageMW            []float64   // discharge, or if negative charge
}

// Hourly dispatches a whole weather and returns the rows from first up to end.
func (d *Dispatcher) Hourly(y *Year, weather *Weather, units []float64, first, end int) Hourly {
	d.load(y, weather, units)
	d.priceLimits(new([]float64), exact)
	series := func() []float64 { return make([]float64, end-first) }
	h := Hourly{DemandMW: series(), UnservedMW: series(), StorageMW: series()}
	for range y.Plants {
		h.OutputMW = append(h.OutputMW, series())
	}

	d.store.trace = &trace{pass: d.last, flow: make([]float64, len(weather.Load)), offers: map[int32][]offer{}}
	defer func() { d.store.trace = nil }()
	for share := range d.blend {
		p := d.last
		for row := first; row < end; row++ {
			net, flow := p.row(row), d.store.trace.flow[row]
			running := func(j int) float64 {
				return positive(p.left(net, j-1)-flow) - positive(max(p.left(net, j), flow)-flow)
			}
			for g, j := range p.stepOf {
				if j >= 0 {
					h.OutputMW[g][row-first] += share * running(int(j)) * units[g] * y.Plants[g].MW / p.steps[j].mw
				}
			}
			h.DemandMW[row-first] = positive(net[0])
			h.UnservedMW[row-first] += share * running(len(p.steps)-1)
			h.StorageMW[row-first] += share * flow
		}
		clear(d.store.trace.flow)
		clear(d.store.trace.offers)
	}
	return h
}

// trace follows the store's offers back to the hours that made them. A nil trace
// ignores its calls.
type trace struct {
	pass   *pass
	row    int
	offers map[int32][]offer // by rung, oldest first
	flow   []float64         // by row: discharge less charge
}

type offer struct {
	row int
	mwh float64
}

func (t *trace) startRow(row int) {
	if t != nil {
		t.row = row
	}
}

func (t *trace) add(rung int32, mwh float64) {
	if t != nil {
		t.offers[rung] = append(t.offers[rung], offer{t.row, mwh})
	}
}

func (t *trace) move(from, to int32, mwh float64) {
	if t != nil {
		t.takeUp(from, mwh)
		t.add(to, mwh)
	}
}

func (t *trace) drop(rung int32, mwh float64) {
	if t != nil {
		t.dropNewest(rung, mwh)
	}
}

// takeUp discharges in the current row, from the oldest offers of a rung.
func (t *trace) takeUp(rung int32, mwh float64) {
	t.flow[t.row] += mwh
	offers := t.offers[rung]
	for mwh > 0 && len(offers) > 0 {
		taken := min(mwh, offers[0].mwh)
		t.flow[offers[0].row] -= taken * t.pass.ladder[rung].yield
		mwh -= taken
		if offers[0].mwh -= taken; offers[0].mwh <= 0 {
			offers = offers[1:]
		}
	}
	t.offers[rung] = offers
}

func (t *trace) dropNewest(rung int32, mwh float64) {
	offers := t.offers[rung]
	for mwh > 0 && len(offers) > 0 {
		newest := &offers[len(offers)-1]
		dropped := min(mwh, newest.mwh)
		mwh -= dropped
		if newest.mwh -= dropped; newest.mwh <= 0 {
			offers = offers[:len(offers)-1]
		}
	}
	t.offers[rung] = offers
}
