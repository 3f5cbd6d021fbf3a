// Package dice draws the seeded numbers of made-up cases.
package dice

import (
	"math"
	"math/rand/v2"

	"github.com/capplan/capplan/solver/plan"
)

// Dice draws the kinds of number that a workbook holds.
type Dice struct{ *rand.Rand }

// New returns dice that always fall the same way for a seed.
func New(seed uint64) Dice {
	return Dice{rand.New(rand.NewPCG(seed, 0))} //nolint:gosec // made-up data, which must repeat
}

// Between returns a uniform number with the given decimals.
func (d Dice) Between(lo, hi float64, decimals int) float64 {
	unit := math.Pow10(decimals)
	return math.Round((lo+(hi-lo)*d.Float64())*unit) / unit
}

// Steps returns a multiple of step, from lo to hi times it.
func (d Dice) Steps(step float64, lo, hi int) float64 { return step * float64(lo+d.IntN(hi-lo+1)) }

// Chance returns true with probability p.
func (d Dice) Chance(p float64) bool { return d.Float64() < p }

// Maybe returns v with probability p, and otherwise a blank.
func (d Dice) Maybe(p, v float64) plan.Optional {
	if d.Chance(p) {
		return plan.Some(v)
	}
	return plan.Optional{}
}

// Probabilities returns n shares that add up to 1, from weights of least to 5.
func (d Dice) Probabilities(n, least int) []float64 {
	shares, total := make([]float64, n), 0.0
	for s := range shares {
		if shares[s] = d.Steps(1, least, 5); s == 0 {
			shares[s] = max(shares[s], 1)
		}
		total += shares[s]
	}
	for s := range shares {
		shares[s] /= total
	}
	return shares
}
