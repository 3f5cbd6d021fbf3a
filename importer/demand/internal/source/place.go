package source

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/list"
)

// place gives a reading for each entry, at the time that its row names. Where
// offsets from UTC are known, all times move to the one offset base, and so have
// no clock changes.
func (t *scanned) place(base int32) ([]series.Reading, error) {
	periods, err := t.numberingOf()
	if err != nil {
		return nil, err
	}
	readings, zoned := make([]series.Reading, len(t.entries)), t.isZoned()
	for i, e := range t.entries {
		midnight := e.date.Midnight(t.order)
		r := series.Reading{At: midnight + snap(int64(e.clock)), MW: e.value, Origin: t.origin, Row: e.row, Zero: e.zero}
		if periods != nil {
			seconds, repeat, ok := periods.start(e, midnight)
			if r.At, r.Repeat = midnight+seconds, repeat; !ok {
				return nil, fmt.Errorf("%s: period %d lies beyond a day of %d periods; correct it, or keep each step in a file of its own", r.Place(), e.period, periods.perDay)
			}
		} else if zoned {
			r.At += int64(base - e.offset)
		}
		readings[i] = r
	}
	return readings, nil
}

// snap reads 00:59, 00:59:59 and 01:00:01 as 01:00.
func snap(clock int64) int64 {
	const slack, quarter = 2, 15 * stamp.Minute
	if nearest := series.Floor(clock+slack, stamp.Minute); clock-nearest <= slack {
		clock = nearest
	}
	if (clock+stamp.Minute)%quarter == 0 {
		clock += stamp.Minute
	}
	return clock
}

func (t *scanned) isZoned() bool {
	c := t.stamps()
	return t.universal != nil || c != nil && c.zoned > c.intervals
}

// baseOffset returns the offset from UTC of the earliest entry that has one.
// Years start in the same season, so that keeps their first hours in place.
func baseOffset(tables []*scanned) (base int32) {
	earliest := int64(math.MaxInt64)
	for _, t := range tables {
		if !t.isZoned() {
			continue
		}
		for _, e := range t.entries {
			if at := e.date.Midnight(t.order); at < earliest {
				earliest, base = at, e.offset
			}
		}
	}
	return base
}

// certain is the weight of evidence in a table's own word.
const certain = 1 << 20

// endings returns the evidence that a table's stamps mark the ends of their
// intervals, or if negative the starts. The table's own word outweighs the times
// at which it starts and stops.
func (t *scanned) endings() int {
	c := t.stamps()
	switch {
	case t.entries[0].period >= 0, t.count != nil, c != nil && c.mostly(c.intervals):
		return -certain
	case slices.ContainsFunc(t.entries, func(e entry) bool { return e.clock == stamp.Day }):
		return certain
	case c != nil && endWords.in(c.name) && !startWords.in(c.name):
		return certain
	case c != nil && startWords.in(c.name):
		return -certain
	}
	switch span := extentOf(t.readings); {
	case span.from%stamp.Day == 0:
		return -1
	case span.from-series.Floor(span.from, stamp.Day) <= stamp.Hour && span.to%stamp.Day == 0:
		return 1
	default:
		return 0
	}
}

// uncentre moves times that mark the middles of their intervals, such as 00:30 and
// 01:30, to the starts. It reports whether they were such times.
func (t *scanned) uncentre() bool {
	if t.readings[0].At%stamp.Hour == 0 {
		return false
	}
	times := list.Map(t.readings, func(r series.Reading) int64 { return r.At })
	slices.Sort(times)
	times = slices.Compact(times)
	spacings := make([]int64, len(times)-1)
	for i := range spacings {
		spacings[i] = times[i+1] - times[i]
	}
	step := mode(spacings)
	// A spreadsheet's 00:07:30 has been rounded to a minute.
	isOffCentre := func(at int64) bool { return math.Abs(float64(at-series.Floor(at, step)-step/2)) > stamp.Minute/2 }
	// In UTC, the whole hours of India or South Australia fall on half hours too.
	mayBeOffset := t.hasOffset() && times[0]-series.Floor(times[0], stamp.Day) > step
	if !isStep(step) || mayBeOffset || 100*len(slices.DeleteFunc(times, isOffCentre)) < (100-mostIrregularPercent)*len(times) {
		return false
	}
	for i, r := range t.readings {
		if !isOffCentre(r.At) {
			t.readings[i].At = series.Floor(r.At, step)
		}
	}
	return true
}

// hasOffset reports whether the table's times are at a known offset from UTC.
func (t *scanned) hasOffset() bool { return t.isZoned() || universalWords.in(t.timeHeaders()) }
