package study

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

const (
	// mostSums bounds the work of enumerating the costs of independent bands.
	mostSums = 250_000
	// draws leaves 1,000 futures in the tail that CVaR averages. None needs a solve.
	draws = 20_000
	// tail is the share of futures beyond the 5th or the 95th percentile.
	tail = 0.05
	// curvePoints is as many steps as the curve of costs has.
	curvePoints = 100
)

// atom is a cost with its probability.
type atom struct{ cost, probability float64 }

// distribution is a list of atoms by rising cost.
type distribution []atom

// newDistribution sorts atoms, and merges equal costs.
func newDistribution(atoms []atom) distribution {
	slices.SortFunc(atoms, func(a, b atom) int { return cmp.Compare(a.cost, b.cost) })
	merged := atoms[:0]
	for _, a := range atoms {
		if n := len(merged); n > 0 && merged[n-1].cost == a.cost {
			merged[n-1].probability += a.probability
		} else {
			merged = append(merged, a)
		}
	}
	return merged
}

// plus returns the distribution of the sum of two independent costs.
func (d distribution) plus(e distribution) distribution {
	sums := make([]atom, 0, len(d)*len(e))
	for _, a := range d {
		for _, b := range e {
			sums = append(sums, atom{a.cost + b.cost, a.probability * b.probability})
		}
	}
	return newDistribution(sums)
}

// percentile returns the least cost v with P(cost ≤ v) ≥ p.
func (d distribution) percentile(p float64) float64 {
	for _, a := range d {
		if p -= a.probability; p <= schema.ProbabilityTolerance {
			return a.cost
		}
	}
	return d[len(d)-1].cost
}

// cvar returns the mean of the dearest tail of the costs. In the form
//
//	v + E[max(cost − v, 0)] / tail,   v the percentile at 1 − tail
//
// the atom at v counts for just as much as the tail has room for.
func (d distribution) cvar() float64 {
	v, excess := d.percentile(1-tail), 0.0
	for _, a := range d {
		excess += a.probability * max(a.cost-v, 0)
	}
	return min(v+excess/tail, d[len(d)-1].cost)
}

func (d distribution) curve() []plan.Quantile {
	var curve []plan.Quantile
	below, shown := 0.0, 0.0
	for i, a := range d {
		below += a.probability
		if len(d) <= curvePoints || i == 0 || i == len(d)-1 || below-shown >= 1.0/curvePoints {
			curve, shown = append(curve, plan.Quantile{Cost: a.cost, Probability: min(below, 1)}), below
		}
	}
	return curve
}

func (d distribution) spread() plan.Spread {
	return plan.Spread{
		P05: plan.Exactly(d.percentile(tail)), P50: plan.Exactly(d.percentile(0.5)), P95: plan.Exactly(d.percentile(1 - tail)),
		CVaR95: plan.Exactly(d.cvar()), Lowest: d[0].cost, Highest: d[len(d)-1].cost, Curve: d.curve(),
	}
}

// spreadOf returns the spread of a plan's cost: exact if it can be enumerated.
func spreadOf(c *plan.Case, b bill, random *rand.Rand) plan.Spread {
	if c.Joint() {
		atoms := list.Map(allFutures(c), func(f future) atom { return atom{b.in(f), f.probability} })
		return newDistribution(atoms).spread()
	}
	parts := []distribution{{{b.fleet, 1}}}
	for j, band := range c.Bands {
		atoms := list.Map(possibleLevels(c, j), func(l int) atom { return atom{b.newPlant[j][l], band.Levels[l].Probability} })
		parts = append(parts, newDistribution(atoms))
	}
	// Short parts go first, while the sum is still short too.
	slices.SortStableFunc(parts, func(a, b distribution) int { return len(a) - len(b) })
	sum, work := parts[0], 0
	for _, part := range parts[1:] {
		if work += len(sum) * len(part); work > mostSums {
			return sampledSpread(parts, random)
		}
		sum = sum.plus(part)
	}
	return sum.spread()
}

// sampledSpread estimates the spread of a sum of independent costs.
func sampledSpread(parts []distribution, random *rand.Rand) plan.Spread {
	costs, lowest, highest := make([]float64, draws), 0.0, 0.0
	for _, part := range parts {
		d := newDie(part, func(a atom) float64 { return a.probability })
		for i := range costs {
			costs[i] += part[d.roll(random)].cost
		}
		lowest, highest = lowest+part[0].cost, highest+part[len(part)-1].cost
	}
	slices.Sort(costs)
	atoms := list.Map(costs, func(cost float64) atom { return atom{cost, 1.0 / draws} })
	s := newDistribution(atoms).spread()
	s.Lowest, s.Highest, s.Draws = lowest, highest, draws
	s.P05.Low, s.P05.High = percentileInterval(costs, tail)
	s.P50.Low, s.P50.High = percentileInterval(costs, 0.5)
	s.P95.Low, s.P95.High = percentileInterval(costs, 1-tail)

	// CVaR is a mean of the excesses over the percentile, whose own error is of second order.
	excesses := list.Map(costs, func(cost float64) float64 { return max(cost-s.P95.Value.Value, 0) / tail })
	s.CVaR95 = around(s.CVaR95.Value.Value, marginOfMean(excesses), lowest, highest)
	return s
}

// percentileInterval returns the two order statistics that hold a percentile
// between them. The count of draws below it is binomial, whatever the distribution.
func percentileInterval(sorted []float64, p float64) (low, high plan.Optional) {
	n := float64(len(sorted))
	margin := distuv.UnitNormal.Quantile((1+plan.Confidence)/2) * math.Sqrt(n*p*(1-p))
	return plan.Some(sorted[int(math.Floor(n*p-margin))-1]), plan.Some(sorted[int(math.Ceil(n*p+margin))])
}

// marginOfMean returns half the width of the confidence interval of a sample's mean.
func marginOfMean(sample []float64) float64 {
	n := float64(len(sample))
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1 + plan.Confidence) / 2)
	return t * stat.StdErr(stat.StdDev(sample, nil), n)
}

// around returns a sampled figure, kept within what it is known to lie between.
func around(value, margin, least, most float64) plan.Estimate {
	clamp := func(v float64) plan.Optional { return plan.Some(min(max(v, least), most)) }
	return plan.Estimate{Value: clamp(value), Low: clamp(value - margin), High: clamp(value + margin)}
}
