package series

import (
	"errors"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/list"
)

// Hourly returns the year with a mean for each hour, in the order in which they passed.
func (y Year) Hourly() Year {
	readings := slices.Clone(y.Readings)
	for _, change := range clockChanges(readings) {
		change.move(readings, change.wholeHour())
	}
	var hours []Reading
	start, last := readings[0].At, map[bool]int{} // the count of hours at the latest one of each pass
	for _, r := range readings {
		at := start + Floor(r.At-start, stamp.Hour)
		if n := last[r.Repeat]; n == 0 || hours[n-1].At != at {
			hours = append(hours, Reading{At: at, Repeat: r.Repeat})
			last[r.Repeat] = len(hours)
		}
		hour := &hours[last[r.Repeat]-1]
		hour.Step += r.Step
		hour.MW += (r.MW - hour.MW) * float64(r.Step) / float64(hour.Step)
	}
	return Year{y.Start, hours}
}

// Sample returns the mean of another merged series over each hour of an Hourly
// year. It fills gaps as Years does, and fails where Years would leave a year out.
func (y Year) Sample(other []Reading, longestGap int64, log *Log) ([]float64, error) {
	hours := slices.Clone(y.Readings)
	from := hours[0].At
	to := from + int64(len(hours))*stamp.Hour
	other = slices.Clone(between(other, from-stamp.Hour, to+stamp.Day))
	alignClocks(hours, other)
	mean := meansOf(other)
	// The samples are timed by a clock that never changes, so that each gap is a true one.
	sampled := Year{Start: y.Start}
	for i, hour := range hours {
		if mw, ok := mean(hour); ok {
			sampled.Readings = append(sampled.Readings, Reading{At: from + int64(i)*stamp.Hour, Step: stamp.Hour, MW: mw})
		}
	}
	if len(sampled.Readings) == 0 {
		return nil, errors.New("it has no readings in that year")
	}
	gaps, _ := findGaps(sampled.Readings, from, to)
	if err := shortcoming(gaps, from, to, longestGap); err != nil {
		return nil, err
	}
	sampled.fill(gaps, log)
	return sampled.MW(), nil
}

// MW returns the figures of the year's readings.
func (y Year) MW() []float64 {
	return list.Map(y.Readings, func(r Reading) float64 { return r.MW })
}
