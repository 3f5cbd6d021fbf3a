package present

import (
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// maxStackFuels is as many fuels as a legend can tell apart.
const maxStackFuels = 12

// Stack is the load-duration curve, split by what serves it. The curve is a
// staircase that falls from the peak at hour 0: step k spans Hours[k] to
// Hours[k+1], and holds every band that is needed for at least that long.
type Stack struct {
	Hours    []float64 // ascending from 0; one more than there are steps
	Layers   []Layer   // from the bottom up
	DemandMW []float64 // expected demand on each step
}

// Layer is the committed output on one fuel, or the expected new plant.
type Layer struct {
	Name  string
	Color Color
	MW    []float64 // on each step
}

// LoadDuration returns the stack of a result that has a plan. It leaves out
// layers with no output, and merges the smallest fuels when there are many.
func LoadDuration(c *plan.Case, r *plan.Result) Stack {
	stack := Stack{Hours: []float64{0}}
	newMW, demandMW := make([]float64, len(c.Bands)), make([]float64, len(c.Bands))
	for j, band := range c.Bands {
		stack.Hours = append(stack.Hours, band.Hours)
		newMW[j] = r.Bands[j].ExpectedNewMW
		demandMW[j] = BandDemand(c, j).ExpectedMW
	}
	slices.Sort(stack.Hours)
	stack.Hours = slices.Compact(stack.Hours)

	onSteps := func(bandMW []float64) []float64 {
		steps := make([]float64, len(stack.Hours)-1)
		for j, band := range c.Bands {
			for k := 0; k < len(steps) && stack.Hours[k] < band.Hours; k++ {
				steps[k] += bandMW[j]
			}
		}
		return steps
	}
	for _, fuel := range mainFuels(ByFuel(c, r)) {
		stack.Layers = append(stack.Layers, Layer{fuel.Fuel, FuelColor(fuel.Fuel), onSteps(fuel.BandMW)})
	}
	if len(stack.Layers) == 1 && stack.Layers[0].Name == NoFuel {
		stack.Layers[0].Name, stack.Layers[0].Color = "Existing fleet", FleetColor
	}
	if ExpectedNewMW(r) > 0 {
		stack.Layers = append(stack.Layers, Layer{"New plant (expected)", NewPlantColor, onSteps(newMW)})
	}
	stack.DemandMW = onSteps(demandMW)
	return stack
}

func mainFuels(fuels []Output) []Output {
	fuels = slices.DeleteFunc(fuels, func(f Output) bool { return f.MW == 0 })
	if len(fuels) <= maxStackFuels {
		return fuels
	}
	small := list.LargestFirst(fuels, func(f Output) float64 { return f.MW })[maxStackFuels-1:]
	isMerged := func(f Output) bool {
		return slices.ContainsFunc(small, func(s Output) bool { return s.Fuel == f.Fuel })
	}
	return append(slices.DeleteFunc(fuels, isMerged), totalOutput("Other fuels", small))
}

// Demand sums up the distribution of one band's demand.
type Demand struct{ LowestMW, ExpectedMW, HighestMW float64 }

// BandDemand returns the range and mean of a band's demand. Levels that have no
// probability are not part of the range.
func BandDemand(c *plan.Case, band int) (d Demand) {
	for i, level := range possibleLevels(c, band) {
		if i == 0 || level.DemandMW < d.LowestMW {
			d.LowestMW = level.DemandMW
		}
		d.HighestMW = max(d.HighestMW, level.DemandMW)
		d.ExpectedMW += level.Probability * level.DemandMW
	}
	return d
}

func possibleLevels(c *plan.Case, band int) []plan.Level {
	return list.Where(c.Demand(band), func(l plan.Level) bool { return l.Probability != 0 })
}
