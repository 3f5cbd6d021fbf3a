package series

import (
	"slices"
	"time"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
)

// IsChangeNight reports whether clocks could change at a wall-clock time: on a
// Saturday night, in the weeks when some country changes them. Files seldom name
// their time zone, so its rules cannot be looked up.
func IsChangeNight(at int64) bool {
	t := Time(at + stamp.Hour) // some change at midnight, and repeat Saturday's last hour
	if t.Weekday() != time.Sunday || t.Hour() > 4 {
		return false
	}
	date := 100*int(t.Month()) + t.Day()
	return 308 <= date && date <= 414 || 901 <= date && date <= 1114
}

// MarkRepeats finds the hours that one table's sorted readings pass through twice
// on a night when clocks change, and marks the second pass.
func MarkRepeats(readings []Reading) {
	count := func(i int) int { return len(between(readings, readings[i].At, readings[i].At+1)) }
	for i := 1; i+1 < len(readings); i++ {
		// The repeat starts where a time has more readings than the one before. That is
		// off the hour if the readings were timed at their ends.
		start := readings[i].At
		if readings[i+1].At != start || readings[i-1].At == start || !IsChangeNight(start+stamp.Hour-1) || count(i) <= count(i-1) {
			continue
		}
		hour := between(readings, start, start+stamp.Hour)
		before, after := between(readings, start-stamp.Hour, start), between(readings, start+stamp.Hour, start+2*stamp.Hour)
		// Where every row is there twice, the repeated hour is there four times.
		if 2*len(hour) > 3*max(len(before), len(after)) && !slices.ContainsFunc(hour, func(r Reading) bool { return r.Repeat }) {
			markSecondPass(hour)
		}
	}
}

func markSecondPass(hour []Reading) {
	for len(hour) > 0 {
		same := between(hour, hour[0].At, hour[0].At+1)
		differs := func(r Reading) bool { return r.MW != same[0].MW }
		alike := !slices.ContainsFunc(same, differs)
		for i := 1; i < len(same); i++ {
			same[i].Repeat = alike || differs(same[i])
		}
		hour = hour[len(same):]
	}
}

// clockChange is the start of an hour that a series skips, or passes through twice.
type clockChange struct {
	at   int64
	back bool
}

func (c clockChange) wholeHour() int64 { return Floor(c.at+stamp.Hour-1, stamp.Hour) }

func clockChanges(readings []Reading) (changes []clockChange) {
	for i := 1; i < len(readings); i++ {
		r, end := readings[i], readings[i-1].end()
		switch {
		case r.Repeat && (len(changes) == 0 || r.At >= changes[len(changes)-1].at+stamp.Hour):
			changes = append(changes, clockChange{r.At, true})
		case r.At == end+stamp.Hour && IsChangeNight(end):
			changes = append(changes, clockChange{end, false})
		}
	}
	return changes
}

// alignClocks makes two series change their clocks at the same hour. One that is
// timed at the ends of its intervals, or by periods, shows a change an hour or so
// away from one that is timed at their starts.
func alignClocks(a, b []Reading) {
	const farthest = 3 * stamp.Hour
	others := clockChanges(b)
	for _, own := range clockChanges(a) {
		for _, other := range others {
			if own.back == other.back && own != other && max(own.at-other.at, other.at-own.at) <= farthest {
				own.move(a, own.wholeHour())
				other.move(b, own.wholeHour())
			}
		}
	}
}

// move retimes the readings of the night, as if the clocks had changed at another time.
func (c clockChange) move(readings []Reading, to int64) {
	night := between(readings, min(c.at, to), max(c.at, to)+stamp.Hour)
	for i := range night {
		r := &night[i]
		// The jump comes after the first pass through a repeated hour.
		jump, newJumpAt := int64(stamp.Hour), to
		if c.back {
			jump, newJumpAt = -stamp.Hour, to+stamp.Hour
		}
		if r.Repeat || r.At >= c.at+stamp.Hour {
			r.At -= jump
		}
		hasJumped := r.At >= newJumpAt
		if hasJumped {
			r.At += jump
		}
		r.Repeat = c.back && hasJumped && r.At < newJumpAt
	}
	slices.SortStableFunc(night, inTimeOrder)
}

// between returns the sorted readings that start in a span of time.
func between(readings []Reading, from, to int64) []Reading {
	return readings[firstFrom(readings, from):firstFrom(readings, to)]
}

func firstFrom(readings []Reading, at int64) int {
	i, _ := slices.BinarySearchFunc(readings, at, func(r Reading, at int64) int { return int(r.At - at) })
	return i
}
