package study

import (
	"math/rand/v2"
	"sort"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// future is one way that demand may turn out in all bands.
type future struct {
	levels      []int // for each band, an index into Case.Demand
	probability float64
}

// countFutures returns how many futures can come about. It may be far beyond an int.
func countFutures(c *plan.Case) float64 {
	count := 1.0
	for j := range c.Bands {
		count *= float64(len(possibleLevels(c, j)))
		if c.Joint() {
			break
		}
	}
	return count
}

// possibleLevels leaves out the levels of a band that have no chance.
func possibleLevels(c *plan.Case, band int) []int {
	var possible []int
	for l, level := range c.Demand(band) {
		if level.Probability > 0 {
			possible = append(possible, l)
		}
	}
	return possible
}

// allFutures lists the joint scenarios, or every combination of independent levels.
func allFutures(c *plan.Case) []future {
	possible := make([][]int, len(c.Bands))
	for j := range possible {
		possible[j] = possibleLevels(c, j)
	}
	futures := make([]future, int(countFutures(c)))
	for n := range futures {
		f, rest := future{make([]int, len(c.Bands)), 1}, n
		for j, levels := range possible {
			f.levels[j] = levels[rest%len(levels)]
			if c.Joint() {
				f.probability = c.Scenarios[f.levels[j]].Probability
				continue
			}
			f.probability *= c.Bands[j].Levels[f.levels[j]].Probability
			rest /= len(levels)
		}
		futures[n] = f
	}
	return futures
}

// sampleFutures draws n futures of a case with independent bands.
func sampleFutures(c *plan.Case, n int, random *rand.Rand) []future {
	futures := make([]future, n)
	for i := range futures {
		futures[i] = future{make([]int, len(c.Bands)), 1 / float64(n)}
	}
	for j, band := range c.Bands {
		levels := newDie(band.Levels, func(l plan.Level) float64 { return l.Probability })
		for _, f := range futures {
			f.levels[j] = levels.roll(random)
		}
	}
	return futures
}

// die picks an index by its probability. It holds their running sum.
type die []float64

func newDie[T any](faces []T, probability func(T) float64) die {
	d, sum := make(die, len(faces)), 0.0
	for i, face := range faces {
		sum += probability(face)
		d[i] = sum
	}
	return d
}

func (d die) roll(random *rand.Rand) int {
	return sort.SearchFloat64s(d, (1-random.Float64())*d[len(d)-1]) // above 0, so never a face without a chance
}

// bill is what a plan costs in any future.
type bill struct {
	fleet    float64
	newPlant [][]float64 // by band and level
}

func newBill(c *plan.Case, r *plan.Result) bill {
	b := bill{r.Costs.Fleet(), make([][]float64, len(c.Bands))}
	bands := list.Positions(c.Bands, func(band plan.Band) string { return band.Name })
	for j, band := range c.Bands {
		b.newPlant[j] = make([]float64, len(c.Scenarios)+len(band.Levels))
	}
	for _, build := range r.Builds {
		b.newPlant[bands[build.Band]][build.Level] += build.Cost
	}
	return b
}

func (b bill) in(f future) float64 {
	cost := b.fleet
	for j, level := range f.levels {
		cost += b.newPlant[j][level]
	}
	return cost
}
