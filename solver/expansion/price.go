package expansion

import (
	"runtime"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/dispatch"
	"github.com/capplan/capplan/solver/expansion/internal/parallel"
	"github.com/capplan/capplan/solver/expansion/internal/reliability"
	"github.com/capplan/capplan/solver/plan"
)

// Price returns what a plan costs in a case, with the figures of every year. The
// result has the status plan.Feasible and no bound. If the plan breaks a rule of the
// case, the error lists the faults, one to a line.
func Price(c *Case, p Plan) (*Result, error) {
	f, err := newFleet(c)
	if err != nil {
		return nil, err
	}
	return newSchedule(f, p).price(runtime.GOMAXPROCS(0), true)
}

// operation is a year's dispatch, which all the years that run the same share.
type operation struct {
	conditions *Conditions
	units      []float64
	outputs    []dispatch.Output // by weather

	loleHours, eueMWh, furtherFirmMW float64
}

// price checks the schedule and works out its figures, which include loss of load
// only on request.
func (s *schedule) price(threads int, withLossOfLoad bool) (*Result, error) {
	s.check()
	if err := s.faults.err(); err != nil {
		return nil, err
	}
	distinct, operationOf := s.operations()
	dispatchers := make([]dispatch.Dispatcher, threads)
	parallel.For(threads, len(distinct), func(thread, i int) {
		o := distinct[i]
		year := s.year(o.conditions)
		for _, weather := range year.Weathers {
			o.outputs = append(o.outputs, dispatchers[thread].Output(year, weather, o.units))
		}
		if withLossOfLoad {
			s.measureLossOfLoad(o)
		}
	})

	r := &Result{Status: plan.Feasible, Plan: s.plan(), Conflicts: []Conflict{}}
	expected := 0.0
	for i, future := range s.AllFutures() {
		cost := 0.0
		for y, o := range operationOf[i] {
			year := s.account(i, y, o)
			cost += s.Discount(year.Year) * year.Cost
			r.Years = append(r.Years, year)
		}
		r.Futures = append(r.Futures, FutureCost{future.Name, future.Probability, cost})
		expected += future.Probability * cost
	}
	r.ExpectedCost = plan.Some(expected)
	return r, s.faults.err()
}

// operations returns the distinct dispatches, and that of each future and year.
func (s *schedule) operations() (distinct []*operation, of [][]*operation) {
	known := map[fingerprint]*operation{}
	of = make([][]*operation, len(s.Conditions))
	for future, years := range s.Conditions {
		for y := range years {
			o := &operation{conditions: &years[y], units: s.units(future, y)}
			key := s.fingerprint(o.conditions, s.year(o.conditions), o.units, nil)
			if known[key] == nil {
				known[key] = o
				distinct = append(distinct, o)
			}
			of[future] = append(of[future], known[key])
		}
	}
	return distinct, of
}

// account returns the figures of year y in a future.
func (s *schedule) account(future, y int, o *operation) Year {
	n := &s.Conditions[future][y]
	year := Year{
		Future: s.AllFutures()[future].Name, Year: s.FirstYear + y,
		PeakMW: n.PeakMW, EnergyMWh: n.EnergyMWh, RequiredMW: n.RequiredMW(), FirmMW: s.firmMW(o.units),
		CapitalOrdered: s.capitalOrdered(future, y), CO2Cap: n.CO2Cap,
		LOLEHours: o.loleHours, EUEMWh: o.eueMWh, FurtherFirmMW: o.furtherFirmMW,
	}
	for _, plant := range s.Plants {
		if plant.InService(year.Year) {
			year.FleetFirmMW += plant.CapacityMW * plant.FirmPerMW()
		}
	}
	for k, candidate := range s.Candidates {
		for arrival, mw := range s.vintages(future, y, k) {
			year.Costs.Capital += mw * s.Annuity(candidate.LifeYears) * s.Conditions[future][arrival].CapitalCost[k]
		}
	}

	mwh, lowerBound := make([]float64, len(s.kinds)), 0.0
	share := 1 / float64(len(o.outputs))
	for _, output := range o.outputs {
		for g := range mwh {
			mwh[g] += share * output.MWh[g]
		}
		year.UnservedMWh += share * output.UnservedMWh
		year.CurtailedMWh += share * output.CurtailedMWh
		year.Costs.TakeOrPay += share * s.checkAnnualLimits(future, y, o.units, output.MWh)
		lowerBound += share * output.LowerBound
	}
	for g := range s.kinds {
		kind := &s.kinds[g]
		burnt := mwh[g] * kind.HeatRate.Or(0)
		year.CO2 += burnt * kind.CO2PerFuel
		year.Costs.Fuel += burnt * n.FuelPrice(&kind.Technology)
		year.Costs.VOM += mwh[g] * kind.VOMPerMWh
		year.Costs.Fixed += o.units[g] * kind.mw * kind.FOMPerMW
	}
	year.Costs.CO2 = year.CO2 * n.CO2Price
	year.Costs.Unserved = year.UnservedMWh * s.UnservedCost
	year.Cost = year.Costs.Total()
	year.Mix = s.mix(o.units, mwh)

	if cost := year.Cost - year.Costs.Capital - year.Costs.Fixed; !agree(cost, lowerBound, year.Cost+1e-6*s.UnservedCost*n.EnergyMWh) {
		s.faults.add("%s, the dispatch costs %v, but its prices prove only %v", s.place(future, y), cost, lowerBound)
	}
	return year
}

// checkAnnualLimits checks one weather's dispatch against the limits of the case
// itself, and returns what is paid for fuel that is left unburnt.
func (s *schedule) checkAnnualLimits(future, y int, units, mwh []float64) (takeOrPay float64) {
	n := &s.Conditions[future][y]
	check := func(what string, used, limit, perMWh float64) {
		if exceeds(used, limit, perMWh*n.EnergyMWh/10) {
			s.faults.add("%s, the dispatch takes %v of %s, whose limit is %v", s.place(future, y), used, what, limit)
		}
	}
	burnt, heatRate := map[string]float64{}, 0.0
	co2, co2Rate := 0.0, 0.0
	for g := range s.kinds {
		kind := &s.kinds[g]
		burnt[kind.Fuel] += mwh[g] * kind.HeatRate.Or(0)
		co2 += mwh[g] * kind.HeatRate.Or(0) * kind.CO2PerFuel
		heatRate = max(heatRate, kind.HeatRate.Or(0))
		co2Rate = max(co2Rate, kind.HeatRate.Or(0)*kind.CO2PerFuel)
		if units[g] > 0 {
			check("a plant's energy", mwh[g], units[g]*kind.energyLimit, 1)
		}
	}
	check("CO2", co2, n.CO2Cap.Or(co2), co2Rate)
	for _, fuel := range n.Fuels {
		check(fuel.Name, burnt[fuel.Name], fuel.AnnualLimit.Or(burnt[fuel.Name]), heatRate)
		takeOrPay += max(0, fuel.AnnualMinimum.Value-burnt[fuel.Name]) * s.TakeOrPayPrice(n, fuel.Name)
	}
	return takeOrPay
}

// supplyOf returns the heading under which a kind is reported.
func (f *fleet) supplyOf(kind int) Supply {
	if k := kind - f.candidateKind(0); k >= 0 {
		name := f.Candidates[k].Name
		return Supply{Resource: f.Candidates[k].Resource(name), Candidate: name}
	}
	return Supply{Resource: f.kinds[kind].Resource("Other")}
}

// mix adds up the capacity and the output of what is in service.
func (f *fleet) mix(units, mwh []float64) []Supply {
	mix := []Supply{}
	for g := range f.kinds {
		if units[g] == 0 {
			continue
		}
		supply := f.supplyOf(g)
		at := slices.IndexFunc(mix, func(s Supply) bool { return s.Resource == supply.Resource && s.Candidate == supply.Candidate })
		if at < 0 {
			at, mix = len(mix), append(mix, supply)
		}
		mw := units[g] * f.kinds[g].mw
		mix[at].MW += mw
		mix[at].FirmMW += mw * f.kinds[g].FirmPerMW()
		mix[at].MWh += mwh[g]
	}
	return mix
}

// measureLossOfLoad lets each plant and each whole new unit fail by itself. Plant with
// a profile or of any size gives its derated output, and storage its firm MW.
func (f *fleet) measureLossOfLoad(o *operation) {
	var units []reliability.Units
	sure := make([]float64, 1+len(f.Hours.Profiles)) // by profile, after those without one
	for g := range f.kinds {
		kind := &f.kinds[g]
		mw, size := o.units[g]*kind.mw, kind.mw
		if k := g - f.candidateKind(0); k >= 0 {
			size = f.Candidates[k].UnitMW.Or(0)
		}
		switch {
		case mw == 0:
		case kind.IsStorage():
			sure[0] += mw * kind.FirmPerMW()
		case kind.Profile != "" || size == 0:
			sure[1+f.profile(&kind.Technology)] += mw * kind.Availability.Or(1)
		default:
			units = append(units, reliability.Units{Count: int(mw/size + 0.5), MW: size, Availability: kind.Availability.Or(1)})
		}
	}

	n := o.conditions
	const rounding = 1e-7 // of the peak
	load := reliability.Load{RoundingMW: rounding * n.PeakMW}
	for _, w := range n.Weathers {
		weather := &f.Weathers[w]
		load.MW, load.Hours = slices.Grow(load.MW, len(weather.Load)), slices.Grow(load.Hours, len(weather.Load))
		for row := range weather.Load {
			load.MW = append(load.MW, netLoad(n, weather, sure, row))
			load.Hours = append(load.Hours, weather.Weight[row]/float64(len(n.Weathers)))
		}
	}
	available := reliability.NewFleet(units)
	o.loleHours, o.eueMWh = available.Loss(load)
	if f.LOLETargetHours.Set {
		o.furtherFirmMW = available.FirmMWFor(load, f.LOLETargetHours.Value)
	}
}

// netLoad returns a row's demand less the output of some MW: first those without a
// profile, and then those with each.
func netLoad(n *Conditions, weather *Weather, mw []float64, row int) float64 {
	net := n.LoadScale*weather.Load[row] + n.LoadShift - mw[0]
	for i, profile := range weather.Profiles {
		net -= mw[1+i] * profile[row]
	}
	return net
}
