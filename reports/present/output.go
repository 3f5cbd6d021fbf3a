package present

import (
	"cmp"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// NoFuel names the group of plants whose fuel is blank.
const NoFuel = "No fuel named"

// Output is what a plant, or all the plants on a fuel, are committed to in a year.
type Output struct {
	Plant    string // blank for a fuel's total
	Fuel     string
	MW       float64
	BandMW   []float64 // parallel to Case.Bands
	MWh      float64
	FuelUsed float64 // in the fuel's own unit
	CO2      float64 // tonnes

	FuelCost, VOMCost, CO2Cost float64
}

// Cost returns the yearly cost of the output.
func (o Output) Cost() float64 { return o.FuelCost + o.VOMCost + o.CO2Cost }

// ByPlant returns the output of each plant, parallel to c.Plants.
func ByPlant(c *plan.Case, r *plan.Result) []Output {
	outputs := list.Map(c.Plants, func(p plan.Plant) Output {
		return Output{Plant: p.Name, Fuel: p.Fuel, BandMW: make([]float64, len(c.Bands))}
	})
	plants := list.Positions(c.Plants, func(p plan.Plant) string { return p.Name })
	bands := bandPositions(c)
	for _, d := range r.Dispatch {
		i, j := plants[d.Plant], bands[d.Band]
		plant, out := &c.Plants[i], &outputs[i]
		mwh := d.MW * c.Bands[j].Hours
		fuel := mwh * plant.HeatRateIn(j)
		out.BandMW[j] += d.MW
		out.add(Output{
			MW: d.MW, MWh: mwh, FuelUsed: fuel, CO2: fuel * plant.CO2PerFuel,
			FuelCost: fuel * plant.FuelPrice.Or(0),
			VOMCost:  mwh * plant.VOMPerMWh,
			CO2Cost:  fuel * plant.CO2PerFuel * c.CO2Price,
		})
	}
	return outputs
}

// ByFuel returns the output on each fuel. Those that run longest come first, as
// they do from the bottom of a load-duration stack.
func ByFuel(c *plan.Case, r *plan.Result) []Output {
	var fuels []Output
	for _, plants := range list.GroupBy(ByPlant(c, r), func(o Output) string { return fuelLabel(o.Fuel) }) {
		fuels = append(fuels, totalOutput(fuelLabel(plants[0].Fuel), plants))
	}
	return list.LargestFirst(fuels, Output.hours)
}

// totalOutput adds up one or more outputs, under the name of a fuel.
func totalOutput(fuel string, parts []Output) Output {
	total := Output{Fuel: fuel, BandMW: make([]float64, len(parts[0].BandMW))}
	for _, part := range parts {
		total.add(part)
	}
	return total
}

func (o *Output) add(part Output) {
	o.MW += part.MW
	o.MWh += part.MWh
	o.FuelUsed += part.FuelUsed
	o.CO2 += part.CO2
	o.FuelCost += part.FuelCost
	o.VOMCost += part.VOMCost
	o.CO2Cost += part.CO2Cost
	for j, mw := range part.BandMW {
		o.BandMW[j] += mw
	}
}

// hours returns how long the committed output runs on average.
func (o Output) hours() float64 {
	if o.MW == 0 {
		return 0
	}
	return o.MWh / o.MW
}

func fuelLabel(fuel string) string { return cmp.Or(fuel, NoFuel) }

func bandPositions(c *plan.Case) map[string]int {
	return list.Positions(c.Bands, func(b plan.Band) string { return b.Name })
}

// CostPart is one line of the expected yearly cost.
type CostPart struct {
	Name    string
	Meaning string
	Amount  float64
	Color   Color // FleetColor or NewPlantColor
}

// CostParts lists the parts of a cost, zeros included and always in one order.
func CostParts(c plan.Costs) []CostPart {
	return []CostPart{
		{"Fleet fuel", "Fuel for the committed output", c.FleetFuel, FleetColor},
		{"Fleet operation", "Variable operation and maintenance", c.FleetVOM, FleetColor},
		{"Fleet CO2", "Emissions at the CO2 price", c.FleetCO2, FleetColor},
		{"New plant fixed", "Charged for each unit built", c.NewFixed, NewPlantColor},
		{"New plant capacity", "Charged for each new MW", c.NewCapacity, NewPlantColor},
		{"New plant energy", "Charged for each new MWh", c.NewEnergy, NewPlantColor},
		{"New plant CO2", "Emissions at the CO2 price", c.NewCO2, NewPlantColor},
	}
}
