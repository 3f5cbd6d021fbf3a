// Package fit approximates load-duration curves by steps that share their
// durations, and that keep each curve's peak and mean.
package fit

import (
	"cmp"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/list"
)

// Load is a level of demand that lasts for some time, in any one unit.
type Load struct{ MW, Length float64 }

// Curve is a load-duration curve over a whole number of hours.
type Curve struct {
	Peak  float64
	hours []float64 // the mean load in each hour, highest first
	sums  []float64 // sums[t] is the energy of the first t hours
}

// NewCurve sorts loads and spreads them over the given hours. That keeps their
// mean, so a leap year can share its bands with a common one.
func NewCurve(loads []Load, hours int) *Curve {
	slices.SortFunc(loads, func(a, b Load) int { return cmp.Compare(b.MW, a.MW) })
	total := list.Sum(loads, func(load Load) float64 { return load.Length })
	c := &Curve{Peak: loads[0].MW, hours: make([]float64, hours), sums: make([]float64, hours+1)}
	done := 0.0
	for _, load := range loads {
		from, to := done*float64(hours)/total, (done+load.Length)*float64(hours)/total
		for t := int(from); t < hours && float64(t) < to; t++ {
			c.hours[t] += load.MW * (min(to, float64(t+1)) - max(from, float64(t)))
		}
		done += load.Length
	}
	for t, mw := range c.hours {
		c.sums[t+1] = c.sums[t] + mw
	}
	return c
}

// Mean returns the mean load.
func (c *Curve) Mean() float64 { return c.energy(c.length()) / c.length() }

// At returns the load that is reached for t hours.
func (c *Curve) At(t float64) float64 {
	if t <= 0 {
		return c.Peak
	}
	return c.hours[min(int(math.Ceil(t)), len(c.hours))-1]
}

// LongestPeak returns the most hours that a step at the peak can last, if the
// steps are to have no more energy than the curve.
func (c *Curve) LongestPeak() float64 { return c.energy(c.length()) / c.Peak }

func (c *Curve) length() float64 { return float64(len(c.hours)) }

// energy returns the area under the first t hours.
func (c *Curve) energy(t float64) float64 {
	whole := min(int(t), len(c.hours)-1)
	return c.sums[whole] + (t-float64(whole))*c.hours[whole]
}

// Levels returns the height of the steps that end at the given durations, which
// fall from the curve's length to at most its LongestPeak.
//
// The last step stands at the peak, so it has too much energy. The others stand
// at the curve's mean over their hours, less one common amount that takes the
// excess back. No steps with that peak and mean have a smaller squared error.
func (c *Curve) Levels(durations []float64) []float64 {
	top := len(durations) - 1
	levels := make([]float64, len(durations))
	for j := range top {
		levels[j] = (c.energy(durations[j]) - c.energy(durations[j+1])) / (durations[j] - durations[j+1])
	}
	// A step cannot go below zero. If the lowest would, those above it take more.
	lowest, cut := 0, 0.0
	for ; lowest < top; lowest++ {
		excess := c.Peak*durations[top] + c.energy(durations[lowest]) - c.energy(durations[top]) - c.energy(c.length())
		if cut = excess / (durations[lowest] - durations[top]); levels[lowest] >= cut {
			break
		}
	}
	for j := range top {
		if levels[j] -= cut; j < lowest {
			levels[j] = 0
		}
	}
	levels[top] = c.Peak
	return levels
}

// Error returns the root mean square of the gap between the curve and some steps.
func (c *Curve) Error(durations, levels []float64) float64 {
	squares, j := 0.0, len(durations)-1
	for t, mw := range c.hours {
		for j > 0 && durations[j] < float64(t)+0.5 {
			j--
		}
		squares += (mw - levels[j]) * (mw - levels[j])
	}
	return math.Sqrt(squares / c.length())
}
