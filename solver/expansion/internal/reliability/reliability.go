// Package reliability measures loss of load: how often, and by how much, the
// units that happen to be in service fall short of demand.
//
// Each unit is in service with its availability as the chance, independently of
// the others. An hour is lost when their capacity is strictly below demand.
// Output that is sure, such as that of a wind farm or a battery, is no unit: the
// caller takes it off the demand.
package reliability

import (
	"cmp"
	"math"
	"slices"
)

// Units is a number of equal generating units.
type Units struct {
	Count        int
	MW           float64 // of each
	Availability float64
}

// Load is the demand that the units have to meet. Several weathers go one after
// the other, each with its hours multiplied by its chance.
type Load struct {
	MW    []float64 // net of the sure output, so it may be negative
	Hours []float64 // how long each row lasts in a year

	// RoundingMW is the largest shortfall that is only rounding, and so no loss. A plan
	// often buys just the MW that a row needs, to within the precision of its solve.
	RoundingMW float64
}

// Fleet is the distribution of a fleet's capacity in service. It is safe for
// concurrent use.
//
// Power is counted in ticks, each a power of ten near a billionth of the fleet.
// Sums of whole ticks are exact, so 0.1 + 0.2 MW meets a demand of 0.3 MW.
type Fleet struct {
	ticksPerMW float64
	capacity   float64 // with every unit in service
	sure       float64 // of the units that never fail
	outages    outageTable
}

// NewFleet works out the distribution, in work that is bounded whatever the sizes.
//
// It is exact, but for outages rarer than 1e-18, when the units are few or their
// sizes have a common step that is not too fine: about 0.01 MW for 30 units,
// 0.1 MW for 100 and 1 MW for 1,000. Otherwise each outage is shared between its
// neighbours on a grid, which keeps its mean and moves the figures by less than 0.1%.
func NewFleet(units []Units) *Fleet {
	totalMW := 0.0
	for _, u := range units {
		totalMW += float64(u.Count) * u.MW
	}
	f := &Fleet{ticksPerMW: math.Pow10(9 - int(math.Log10(cmp.Or(totalMW, 1))))}
	var groups []group
	for _, u := range units {
		size := f.ticks(u.MW)
		if u.Count <= 0 || size <= 0 || u.Availability <= 0 {
			continue
		}
		f.capacity += float64(u.Count) * size
		if u.Availability >= 1 {
			f.sure += float64(u.Count) * size
			continue
		}
		groups = append(groups, group{count: u.Count, size: size, outageRate: 1 - u.Availability})
	}
	f.outages = newOutageTable(mergeEqual(groups))
	return f
}

func (f *Fleet) ticks(mw float64) float64 { return math.RoundToEven(mw * f.ticksPerMW) }

// Loss returns the expected lost hours and the expected unserved MWh in a year.
func (f *Fleet) Loss(load Load) (loleHours, eueMWh float64) {
	forgiven := f.ticks(load.RoundingMW)
	for h, mw := range load.MW {
		margin := f.capacity - f.ticks(mw) + forgiven
		if margin >= f.capacity-f.sure {
			continue
		}
		chance, shortfall := f.outages.beyond(margin)
		loleHours += load.Hours[h] * chance
		eueMWh += load.Hours[h] * (shortfall + chance*forgiven)
	}
	return loleHours, eueMWh / f.ticksPerMW
}

// FirmMWFor returns the least capacity that never fails which would bring the
// expected lost hours down to the target. It is zero if the fleet meets the target.
func (f *Fleet) FirmMWFor(load Load, targetHours float64) float64 {
	const rounding = 1e-12
	targetHours *= 1 + rounding

	// The answer lies above low and at most at high. With high, no hour can be lost.
	low, high, lost := 0.0, 0.0, 0.0
	forgiven := f.ticks(load.RoundingMW)
	open := make([]bracketedHour, 0, len(load.MW))
	for h, mw := range load.MW {
		demand := f.ticks(mw) - forgiven
		if demand <= f.sure || load.Hours[h] == 0 {
			continue
		}
		hour := bracketedHour{margin: f.capacity - demand, hours: load.Hours[h]}
		hour.atLow, _ = f.outages.beyond(hour.margin)
		open = append(open, hour)
		lost += hour.hours * hour.atLow
		high = max(high, demand-f.sure)
	}
	switch {
	case targetHours <= 0 && high > 0:
		return (high + forgiven) / f.ticksPerMW // The table has dropped the rarest outages, which count here.
	case lost <= targetHours:
		return 0
	}

	settled := 0.0 // the lost hours of the rows that are the same throughout the bracket
	for {
		middle := math.Floor((low + high) / 2)
		if middle <= low || middle >= high {
			return (high + forgiven) / f.ticksPerMW
		}
		lost = settled
		for i := range open {
			hour := &open[i]
			hour.atMiddle, _ = f.outages.beyond(hour.margin + middle)
			lost += hour.hours * hour.atMiddle
		}
		isEnough := lost <= targetHours
		if isEnough {
			high = middle
		} else {
			low = middle
		}
		var more float64
		open, more = narrow(open, isEnough)
		settled += more
	}
}

// bracketedHour is a row of the load, with its chance of being lost at the ends
// and at the middle of the bracket that FirmMWFor halves.
type bracketedHour struct {
	margin, hours           float64
	atLow, atMiddle, atHigh float64
}

// narrow moves one end of the bracket to its middle. It drops the rows whose
// chance is then the same at both ends, and returns their lost hours.
func narrow(open []bracketedHour, movesHigh bool) (stillOpen []bracketedHour, lost float64) {
	stillOpen = open[:0]
	for _, hour := range open {
		if movesHigh {
			hour.atHigh = hour.atMiddle
		} else {
			hour.atLow = hour.atMiddle
		}
		if hour.atLow == hour.atHigh {
			lost += hour.hours * hour.atLow
			continue
		}
		stillOpen = append(stillOpen, hour)
	}
	return stillOpen, lost
}

// mergeEqual joins the groups of equal units and puts the smallest first, which
// keeps the table short for as long as possible.
func mergeEqual(groups []group) []group {
	slices.SortFunc(groups, func(a, b group) int {
		return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.outageRate, b.outageRate))
	})
	merged := groups[:0]
	for _, g := range groups {
		last := len(merged) - 1
		if last >= 0 && merged[last].size == g.size && merged[last].outageRate == g.outageRate {
			merged[last].count += g.count
			continue
		}
		merged = append(merged, g)
	}
	return merged
}
