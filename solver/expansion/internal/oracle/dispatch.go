package oracle

import (
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// output returns the MW that an asset can give in a row of a weather.
func (o *Oracle) output(a asset, weather *expansion.Weather, h int) float64 {
	mw := a.CapacityMW * a.Availability.Or(1)
	if i := slices.IndexFunc(o.c.Hours.Profiles, func(p expansion.Profile) bool { return p.Name == a.Profile }); i >= 0 {
		mw *= weather.Profiles[i][h]
	}
	return mw
}

// dispatch returns the least cost of a year. It starts from serving no load and
// burning no fuel, and finds the most that can be saved on that.
func (o *Oracle) dispatch(assets []asset, now *expansion.Conditions, weather *expansion.Weather) (cost float64) {
	var lp program
	demands := make([]int, len(weather.Load))
	for h, load := range weather.Load {
		mw := max(0, now.LoadScale*load+now.LoadShift)
		demands[h] = lp.addRow(plan.Some(mw))
		cost += weather.Weight[h] * mw * o.c.UnservedCost
	}
	co2Cap, fuelLimits, fuelMinimums := lp.addRow(now.CO2Cap), map[string]int{}, map[string]int{}
	for _, fuel := range now.Fuels {
		fuelLimits[fuel.Name], fuelMinimums[fuel.Name] = lp.addRow(fuel.AnnualLimit), lp.addRow(plan.Some(0))
		price := o.c.TakeOrPayPrice(now, fuel.Name)
		cost += price * fuel.AnnualMinimum.Value
		lp.addColumn(price, fuel.AnnualMinimum.Value, map[int]float64{fuelMinimums[fuel.Name]: 1})
	}

	var power, energy float64
	for _, a := range assets {
		if a.IsStorage() {
			power += o.output(a, weather, 0)
			energy += o.output(a, weather, 0) * a.StorageHours.Value
			continue
		}
		energyLimit, fuelLimit, heatRate := lp.addRow(a.AnnualEnergyLimit), lp.addRow(a.AnnualFuelLimit), a.HeatRate.Or(0)
		running := heatRate*(now.FuelPrice(&a.Technology)+now.CO2Price*a.CO2PerFuel) + a.VOMPerMWh
		for h, hours := range weather.Weight {
			burn := hours * heatRate
			entries := map[int]float64{demands[h]: 1, energyLimit: hours, fuelLimit: burn, co2Cap: burn * a.CO2PerFuel}
			if row, isLimited := fuelLimits[a.Fuel]; isLimited {
				entries[row], entries[fuelMinimums[a.Fuel]] = burn, -burn
			}
			lp.addColumn(hours*(o.c.UnservedCost-running), o.output(a, weather, h), entries)
		}
	}
	if power > 0 {
		o.addStorage(&lp, demands, weather.Weight[0]*o.c.UnservedCost, power, energy)
	}
	return cost - lp.maximum()
}

// addStorage keeps the level after each row from zero to the energy.
func (o *Oracle) addStorage(lp *program, demands []int, worth, power, energy float64) {
	efficiency := o.c.StorageEfficiency.Or(expansion.DefaultStorageEfficiency)
	var full, empty []int
	for range demands {
		full, empty = append(full, lp.addRow(plan.Some(energy))), append(empty, lp.addRow(plan.Some(0)))
	}
	for h, demand := range demands {
		charge, discharge := map[int]float64{demand: -1}, map[int]float64{demand: 1}
		for later := h; later < len(demands); later++ {
			charge[full[later]], charge[empty[later]] = efficiency, -efficiency
			discharge[full[later]], discharge[empty[later]] = -1, 1
		}
		lp.addColumn(-worth, power, charge)
		lp.addColumn(worth, power, discharge)
	}
}

// LossOfLoad returns the expected lost hours and MWh in year y of a future, from
// every combination of outages.
func (o *Oracle) LossOfLoad(path Path, future, y int) (hours, mwh float64) {
	const leastLoss = 1e-7 // of the peak
	assets, _ := o.fleet(path, future, y)
	now := &o.timeline.Conditions[future][y]
	chances := map[float64]float64{0: 1} // by the MW in service
	var sure []asset
	for _, a := range assets {
		if a.IsStorage() || a.Profile != "" || a.units == 0 {
			sure = append(sure, a)
			continue
		}
		for range a.units {
			next := map[float64]float64{}
			for mw, chance := range chances {
				next[mw] += chance * (1 - a.Availability.Or(1))
				next[mw+a.CapacityMW/float64(a.units)] += chance * a.Availability.Or(1)
			}
			chances = next
		}
	}
	for _, w := range now.Weathers {
		weather := &o.timeline.Weathers[w]
		for h, load := range weather.Load {
			net := now.LoadScale*load + now.LoadShift
			for _, a := range sure {
				if a.IsStorage() {
					net -= a.CapacityMW * a.FirmPerMW()
				} else {
					net -= o.output(a, weather, h)
				}
			}
			for mw, chance := range chances {
				if short := net - mw; short > leastLoss*now.PeakMW {
					lost := chance * weather.Weight[h] / float64(len(now.Weathers))
					hours += lost
					mwh += lost * short
				}
			}
		}
	}
	return hours, mwh
}
