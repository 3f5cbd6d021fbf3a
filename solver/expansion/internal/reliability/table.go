package reliability

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// negligible is the chance below which an outage is left out.
	negligible = 1e-18
	// mostListed is the most combinations of outages that are listed one by one.
	mostListed = 1 << 12
	// An exact grid has at most mostExactCells, and its cells times the groups
	// of units come to at most mostExactWork. A grid that rounds has roundedCells.
	mostExactCells = 1 << 20
	mostExactWork  = 1 << 25
	roundedCells   = 1 << 15
)

// group is a number of equal units that can fail. Its size is in ticks.
type group struct {
	count      int
	size       float64
	outageRate float64
}

// outage is an amount of capacity that is out of service, and its chance.
type outage struct {
	ticks, chance float64
}

// outageTable is the capacity outage probability table. Its levels of outage
// ascend. They are either listed, or the multiples of a step.
type outageTable struct {
	levels []float64
	step   float64
	tails  []tail // by level, with one of zeros at the end
}

// tail sums over a level of outage and all those above it.
type tail struct {
	chance float64
	moment float64 // Σ chance × level
}

func newOutageTable(groups []group) outageTable {
	combinations := 1.0
	for _, g := range groups {
		combinations *= float64(g.count + 1)
	}
	if combinations <= mostListed {
		return listOutages(groups)
	}
	return gridOutages(groups)
}

// beyond returns the chance that the outage is strictly above margin, and the
// expected amount by which it is.
func (t *outageTable) beyond(margin float64) (chance, excess float64) {
	var first int
	switch {
	case margin < 0:
	case t.step > 0:
		first = int(min(margin/t.step+1, float64(len(t.tails)-1)))
	default:
		first = sort.Search(len(t.levels), func(i int) bool { return t.levels[i] > margin })
	}
	above := t.tails[first]
	return above.chance, above.moment - margin*above.chance
}

// sumTails adds from the rarest outage down, so that small chances keep their digits.
func (t *outageTable) sumTails(levels int, at func(level int) outage) {
	t.tails = make([]tail, levels+1)
	for i := levels - 1; i >= 0; i-- {
		o, above := at(i), t.tails[i+1]
		t.tails[i] = tail{above.chance + o.chance, above.moment + o.chance*o.ticks}
	}
}

// outages returns the binomial distribution of the group's outage, in ascending order.
func (g group) outages() []outage {
	if g.count == 1 {
		return []outage{{0, 1 - g.outageRate}, {g.size, g.outageRate}}
	}
	var outages []outage
	failures := distuv.Binomial{N: float64(g.count), P: g.outageRate}
	spread := reach(failures.Variance(), 1)
	for n := max(0, math.Floor(failures.Mean()-spread)); n <= min(failures.N, failures.Mean()+spread); n++ {
		if chance := failures.Prob(n); chance >= negligible {
			outages = append(outages, outage{n * g.size, chance})
		}
	}
	return outages
}

// reach returns how far from its mean a sum of independent terms can be with a
// chance that is not negligible, by Bernstein's inequality.
func reach(variance, largestTerm float64) float64 {
	exponent := -math.Log(negligible)
	linear := exponent * largestTerm / 3
	return linear + math.Sqrt(linear*linear+2*exponent*variance)
}

// listOutages goes through every combination of outages.
func listOutages(groups []group) outageTable {
	all := []outage{{0, 1}}
	for _, g := range groups {
		var next []outage
		for _, o := range g.outages() {
			for _, before := range all {
				next = append(next, outage{before.ticks + o.ticks, before.chance * o.chance})
			}
		}
		all = next
	}
	slices.SortFunc(all, func(a, b outage) int { return cmp.Compare(a.ticks, b.ticks) })
	var t outageTable
	for _, o := range all {
		t.levels = append(t.levels, o.ticks)
	}
	t.sumTails(len(all), func(i int) outage { return all[i] })
	return t
}

// chooseGrid returns the greatest common divisor of the sizes if a grid of that
// step is affordable, and otherwise a step that is. It estimates the cells needed.
func chooseGrid(groups []group) (step float64, cells int) {
	var divisor, total, mean, variance, largest float64
	for _, g := range groups {
		for rest := g.size; rest > 0; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
		capacity := float64(g.count) * g.size
		total += capacity
		mean += capacity * g.outageRate
		variance += capacity * g.size * g.outageRate * (1 - g.outageRate)
		largest = max(largest, g.size)
	}
	span := min(total, mean+reach(variance, largest))
	affordable := max(roundedCells, min(mostExactCells, mostExactWork/len(groups)))
	if span/divisor <= float64(affordable) {
		return divisor, int(span/divisor) + 2
	}
	return math.Ceil(span / roundedCells), roundedCells + len(groups)
}

// gridOutages convolves the groups' outages on the multiples of a step.
func gridOutages(groups []group) outageTable {
	step, room := chooseGrid(groups)
	chances, next := make([]float64, 1, room), make([]float64, 0, room)
	chances[0] = 1
	for _, g := range groups {
		outages := g.outages()
		cells := len(chances) + int(outages[len(outages)-1].ticks/step) + 1
		next = slices.Grow(next[:0], cells)[:cells]
		clear(next)
		for _, o := range outages {
			whole, share := math.Modf(o.ticks / step)
			shifted := next[int(whole):]
			floats.AddScaled(shifted[:len(chances)], o.chance*(1-share), chances)
			if share > 0 {
				floats.AddScaled(shifted[1:len(chances)+1], o.chance*share, chances)
			}
		}
		chances, next = dropNegligibleTail(next), chances
	}
	t := outageTable{step: step}
	t.sumTails(len(chances), func(i int) outage { return outage{float64(i) * step, chances[i]} })
	return t
}

func dropNegligibleTail(chances []float64) []float64 {
	dropped := 0.0
	for last := len(chances) - 1; ; last-- {
		dropped += chances[last]
		if dropped >= negligible {
			return chances[:last+1]
		}
	}
}
