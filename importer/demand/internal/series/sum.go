package series

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/list"
)

// Add sums two zones' merged readings, which must have the same step.
func Add(a, b []Reading, log *Log) ([]Reading, error) {
	for _, r := range a {
		if i := firstFrom(b, r.At); i < len(b) && b[i].At == r.At && b[i].Step != r.Step {
			return nil, fmt.Errorf("%s has a step of %s and %s has one of %s, so they cannot be summed; download the zones with one step",
				r.Place(), Length(int64(r.Step)), b[i].Place(), Length(int64(b[i].Step)))
		}
	}
	return Combine(a, b, 1, log), nil
}

// Combine adds a multiple of one merged series to another. It keeps the first's
// step, and takes the second's mean over each interval. A time that either lacks
// becomes a gap.
func Combine(a, b []Reading, times float64, log *Log) []Reading {
	alignClocks(a, b)
	longest := duration(a)
	if times > 0 {
		longest = max(longest, duration(b))
	}
	sum, mean := a[:0], meansOf(b)
	for _, r := range a {
		if mw, ok := mean(r); ok {
			r.MW += times * mw
			r.Zero = r.Zero && (times < 0 || mw == 0)
			sum = append(sum, r)
		}
	}
	// Less is reported as a gap, but a whole year would go unnoticed.
	if lost := longest - duration(sum); lost >= stamp.Day {
		log.Warnf("Demand is missing for %s in which only some of its zones or columns have figures.", Length(lost))
	}
	return sum
}

func duration(readings []Reading) (seconds int64) {
	return list.Sum(readings, func(r Reading) int64 { return int64(r.Step) })
}

// meansOf returns meanOver for a merged series, whose readings it takes over. An
// hour that the series passes through only once serves for both passes.
func meansOf(readings []Reading) func(over Reading) (mw float64, ok bool) {
	first := slices.DeleteFunc(slices.Clone(readings), func(r Reading) bool { return r.Repeat })
	second := slices.DeleteFunc(readings, func(r Reading) bool { return !r.Repeat })
	return func(over Reading) (float64, bool) {
		if mw, ok := meanOver(second, over); ok && over.Repeat {
			return mw, true
		}
		return meanOver(first, over)
	}
}

// meanOver returns the mean of sorted readings over another's interval, and
// whether they cover it.
func meanOver(readings []Reading, over Reading) (mw float64, ok bool) {
	var covered int64
	for i := max(firstFrom(readings, over.At+1)-1, 0); i < len(readings) && readings[i].At < over.end(); i++ {
		seconds := max(min(readings[i].end(), over.end())-max(readings[i].At, over.At), 0)
		mw, covered = mw+readings[i].MW*float64(seconds)/float64(over.Step), covered+seconds
	}
	return mw, covered == int64(over.Step)
}
