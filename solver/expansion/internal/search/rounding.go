package search

import (
	"math"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// shifted is a term of a row, with its column measured from its nearer bound.
type shifted struct {
	column    int32
	isInteger bool
	side, end float64 // +1 from the lower bound and −1 from the upper, and that bound
	value     float64 // the entry, for a move away from the bound
	distance  float64 // of the solution from the bound
}

// rounding returns the best mixed-integer rounding cut of one row, such as a reserve
// or a capital limit, within the current bounds. It tries as the divisor the entry of
// each column that is not whole.
func (c *cutter) rounding(row Row) *candidateCut {
	x := c.lp.X()
	sign, lo := 1.0, row.Lo
	if activity := simplex.Dot(row.Terms, x); row.Hi-activity < activity-row.Lo {
		sign, lo = -1, -row.Hi
	}
	terms := c.shifted[:0]
	for _, t := range row.Terms {
		from, to := c.lp.Bounds(int(t.Index))
		s := shifted{t.Index, c.Columns[t.Index].Integer, 1, from, sign * t.Value, x[t.Index] - from}
		if to-x[t.Index] < s.distance {
			s.side, s.end, s.value, s.distance = -1, to, -s.value, to-x[t.Index]
		}
		lo -= sign * t.Value * s.end
		if from < to {
			terms = append(terms, s)
		}
	}
	c.shifted = terms
	c.work += int64(10 * len(row.Terms))

	best, divisor := 1e-3, 0.0
	for _, t := range terms {
		if !t.isInteger || !isFractional(t.distance) {
			continue
		}
		round := newRounder(lo, math.Abs(t.value))
		violation, norm := round.lo(), 0.0
		for _, other := range terms {
			entry := round.entry(other)
			violation, norm = violation-entry*other.distance, norm+entry*entry
		}
		if efficacy := violation / math.Sqrt(norm); efficacy > best && round.fraction > leastFraction {
			best, divisor = efficacy, round.divisor
		}
	}
	if divisor == 0 {
		return nil
	}
	round := newRounder(lo, divisor)
	lo = round.lo() - 1e-10*(1+math.Abs(round.lo()))
	for _, t := range terms {
		entry := t.side * round.entry(t)
		lo += entry * t.end
		c.add(entry, c.lp.Terms(int(t.column)))
	}
	return c.finish(lo, Rounding)
}

// rounder is the rounding function of a row Σ a·x ≥ b, divided by a divisor.
type rounder struct{ divisor, whole, fraction float64 }

func newRounder(lo, divisor float64) rounder {
	whole := math.Floor(lo / divisor)
	return rounder{divisor, whole, lo/divisor - whole}
}

func (r rounder) lo() float64 { return r.fraction * (r.whole + 1) }

func (r rounder) entry(t shifted) float64 {
	value := t.value / r.divisor
	if !t.isInteger {
		return max(0, value)
	}
	whole := math.Floor(value)
	return r.fraction*whole + min(r.fraction, value-whole)
}
