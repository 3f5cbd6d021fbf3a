package milp

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// dispatch is one year in one weather. It stands for all the futures that have
// the same decisions and the same figures of operation then.
type dispatch struct {
	node
	weather int
	weight  float64 // of its cost in the objective
}

func (m *Expansion) listDispatches() {
	index := map[string]int{}
	for year := m.c.FirstYear; year <= m.c.LastYear; year++ {
		for s, future := range m.c.AllFutures() {
			if future.Probability == 0 {
				continue // Operation is always feasible, so only its cost matters.
			}
			n := node{s, year}
			now := m.conditions(n)
			for _, fuel := range now.Fuels {
				if !slices.Contains(m.fuels, fuel.Name) {
					m.fuels = append(m.fuels, fuel.Name)
				}
			}
			for _, w := range now.Weathers {
				key := fmt.Sprint(m.decider(n), w, now.LoadScale, now.LoadShift, now.CO2Price, now.CO2Cap, now.FuelPrices, now.Fuels)
				if _, isListed := index[key]; !isListed {
					index[key] = len(m.dispatches)
					m.dispatches = append(m.dispatches, dispatch{node: n, weather: w})
				}
				m.dispatches[index[key]].weight += m.weight(n) / float64(len(now.Weathers))
			}
		}
	}
}

// generator is all the assets that a dispatch cannot tell apart.
type generator struct {
	operation
	label string
	mw    affine // derated by the availability
}

// operation is how an asset runs. What no limit looks at is left blank.
type operation struct {
	cost    float64 // a MWh
	profile string
	fuel    string
	burn    float64          // of that fuel, a MWh
	co2     float64          // a MWh
	limited *expansion.Plant // if it has an annual limit of its own
}

// resources returns the generators at n, and the power and energy of its storage.
func (m *Expansion) resources(n node) (generators []generator, power, energy affine) {
	now, index := m.conditions(n), map[operation]int{}
	for _, a := range m.assets(n) {
		availability := a.Availability.Or(1)
		if a.IsStorage() {
			power.add(a.mw, availability)
			energy.add(a.mw, availability*a.StorageHours.Value)
			continue
		}
		o := operation{cost: now.RunningCost(a.Technology), profile: a.Profile}
		if slices.ContainsFunc(now.Fuels, func(f plan.Fuel) bool { return f.Name == a.Fuel }) {
			o.fuel, o.burn = a.Fuel, a.HeatRate.Or(0)
		}
		if now.CO2Cap.Set {
			o.co2 = a.HeatRate.Or(0) * a.CO2PerFuel
		}
		if a.plant != nil && (a.plant.AnnualEnergyLimit.Set || a.plant.AnnualFuelLimit.Set) {
			o.limited = a.plant
		}
		if _, isKnown := index[o]; !isKnown {
			index[o] = len(generators)
			generators = append(generators, generator{operation: o, label: a.label})
		}
		generators[index[o]].mw.add(a.mw, availability)
	}
	return generators, power, energy
}

// hourly builds the block of one dispatch.
type hourly struct {
	block
	*expansion.Weather
	label    string
	weight   float64
	supplies [][]term // by row of Hours, what meets the demand
}

func (m *Expansion) dispatchBlock(n int) *block {
	d := m.dispatches[n]
	now, weather := m.conditions(d.node), &m.timeline.Weathers[d.weather]
	b := &hourly{block: block{shared: m.columns}, Weather: weather, label: fmt.Sprintf("d%d", n+1), weight: d.weight}
	b.supplies = make([][]term, len(weather.Load))

	generators, power, energy := m.resources(d.node)
	outputs := make([][]int, len(generators))
	for g, gen := range generators {
		var profile []float64
		if i := slices.IndexFunc(m.c.Hours.Profiles, func(p expansion.Profile) bool { return p.Name == gen.profile }); i >= 0 {
			profile = weather.Profiles[i]
		}
		outputs[g] = b.addSeries("x_"+b.label+"_"+gen.label, gen.cost, gen.mw, profile)
		b.supply(outputs[g], 1)
		b.addPlantLimits(gen, outputs[g])
	}
	b.supply(b.addSeries("unserved_"+b.label, m.c.UnservedCost, affine{constant: unbounded}, nil), 1)
	if power.constant > 0 || len(power.terms) > 0 {
		b.addStorage(power, energy, m.c.StorageEfficiency.Or(expansion.DefaultStorageEfficiency))
	}
	for h, load := range weather.Load {
		b.addRow(inRow("demand_"+b.label, h), b.supplies[h], equal, max(0, now.LoadScale*load+now.LoadShift))
	}

	for _, fuel := range now.Fuels {
		var burnt []term
		for g, gen := range generators {
			if gen.fuel == fuel.Name {
				burnt = append(burnt, b.yearly(outputs[g], gen.burn)...)
			}
		}
		b.addFuelLimits(fuel, slices.Index(m.fuels, fuel.Name), burnt, m.c.TakeOrPayPrice(now, fuel.Name))
	}
	if now.CO2Cap.Set {
		var emitted []term
		for g, gen := range generators {
			emitted = append(emitted, b.yearly(outputs[g], gen.co2)...)
		}
		b.addRow("co2_cap_t_"+b.label, emitted, atMost, now.CO2Cap.Value)
	}
	return &b.block
}

func inRow(name string, h int) string { return name + "_h" + strconv.Itoa(h+1) }

// addSeries adds a column for each row of Hours, up to most times the profile, if
// there is one. A row in which the profile is zero gets no column.
//
// Where most depends on the plan, the block has a column of its own for it. The
// master's columns then stay short, which lets an MPS file be written in pieces.
func (b *hourly) addSeries(name string, costPerMWh float64, most affine, profile []float64) []int {
	ceiling := absent
	if len(most.terms) > 0 {
		ceiling = b.addColumn(column{name: "most_" + name, upper: unbounded})
		b.addRow("set_"+name, append(slices.Clone(most.terms), term{ceiling, -1}), equal, -most.constant)
	}
	series := make([]int, len(b.Load))
	for h := range series {
		share := 1.0
		if profile != nil {
			share = profile[h]
		}
		c := column{name: inRow(name, h), cost: b.weight * b.Weight[h] * costPerMWh, upper: unbounded}
		switch {
		case share == 0:
			series[h] = absent
		case ceiling == absent:
			c.upper = share * most.constant
			series[h] = b.addColumn(c)
		default:
			series[h] = b.addColumn(c)
			b.addRow("max_"+c.name, []term{{series[h], 1}, {ceiling, -share}}, atMost, 0)
		}
	}
	return series
}

// supply counts a series towards the demand, with the given sign.
func (b *hourly) supply(series []int, sign float64) {
	for h, x := range series {
		if x != absent {
			b.supplies[h] = append(b.supplies[h], term{x, sign})
		}
	}
}

// yearly returns a year's total of something that a series uses for each MWh.
func (b *hourly) yearly(series []int, perMWh float64) (terms []term) {
	for h, x := range series {
		if x != absent && perMWh != 0 {
			terms = append(terms, term{x, b.Weight[h] * perMWh})
		}
	}
	return terms
}

// addPlantLimits gives each open plant of a fleet its own allowance. Equal plants
// do best to share their output equally, so their allowances can be pooled.
func (b *hourly) addPlantLimits(gen generator, output []int) {
	p := gen.limited
	if p == nil || p.Availability.Or(1) == 0 {
		return
	}
	add := func(kind plan.LimitKind, limit plan.Optional, perMWh float64) {
		if !limit.Set {
			return
		}
		use := affine{terms: b.yearly(output, perMWh)}
		use.add(gen.mw, -limit.Value/(p.CapacityMW*p.Availability.Or(1)))
		b.addRow(fmt.Sprintf("%s_%s_%s", kind, b.label, gen.label), use.terms, atMost, -use.constant)
	}
	add(plan.AnnualEnergyLimit, p.AnnualEnergyLimit, 1)
	add(plan.AnnualFuelLimit, p.AnnualFuelLimit, p.HeatRate.Or(0))
}

// addStorage adds the one pool, which starts empty.
func (b *hourly) addStorage(power, energy affine, efficiency float64) {
	charge := b.addSeries("charge_"+b.label, 0, power, nil)
	discharge := b.addSeries("discharge_"+b.label, 0, power, nil)
	level := b.addSeries("level_"+b.label, 0, energy, nil)
	b.supply(charge, -1)
	b.supply(discharge, 1)
	for h := range level {
		terms := []term{{level[h], 1}, {charge[h], -efficiency}, {discharge[h], 1}}
		if h > 0 {
			terms = append(terms, term{level[h-1], -1})
		}
		b.addRow(inRow("store_"+b.label, h), terms, equal, 0)
	}
}

func (b *hourly) addFuelLimits(fuel plan.Fuel, index int, burnt []term, takeOrPayPrice float64) {
	label := fmt.Sprintf("_%s_u%d", b.label, index+1)
	if fuel.AnnualLimit.Set {
		b.addRow("annual_limit"+label, slices.Clone(burnt), atMost, fuel.AnnualLimit.Value)
	}
	if fuel.AnnualMinimum.Set {
		unburnt := b.addColumn(column{name: "unburnt" + label, cost: b.weight * takeOrPayPrice, upper: unbounded})
		b.addRow("annual_minimum"+label, append(burnt, term{unburnt, 1}), atLeast, fuel.AnnualMinimum.Value)
	}
}
