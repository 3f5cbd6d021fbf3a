package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// settledRun is how many equal spacings in a row show a new step, not some gaps.
const settledRun = 24

// mostIrregularPercent is how many readings may lie between the regular times.
const mostIrregularPercent = 5

// measure sorts one zone's readings from the table and gives each its interval:
// it sets the step, moves an end stamp to the start, and turns energy into power.
func (t *scanned) measure(readings []series.Reading, log *series.Log) ([]series.Reading, error) {
	isEnergy := t.terms[0].unit.Energy
	isMissing := func(r series.Reading) bool { return math.IsNaN(r.MW) }
	if !isEnergy { // some publish half-hourly power on rows for every quarter hour
		readings = slices.DeleteFunc(readings, isMissing)
	}
	// By row too, which is as good as a stable sort and far quicker on shuffled rows.
	slices.SortFunc(readings, func(a, b series.Reading) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Row, b.Row)) })
	var irregular series.Examples
	count := len(readings)
	readings = steady(readings, &irregular)
	if t.understood.Ending { // an interval's length is then the distance from the stamp before
		slices.Reverse(readings)
	}
	if err := t.setSteps(readings); err != nil {
		return nil, err
	}
	if t.understood.Ending {
		slices.Reverse(readings)
	}
	kept := readings[:0]
	for _, r := range readings {
		if r.Step == 0 {
			irregular.Add(func() string { return fmt.Sprintf("row %d", r.Row) })
			continue
		}
		if t.understood.Ending {
			r.At -= int64(r.Step)
		}
		if isEnergy {
			r.MW *= stamp.Hour / float64(r.Step)
		}
		if !isMissing(r) {
			kept = append(kept, r)
		}
	}
	if 100*irregular.Count > mostIrregularPercent*count {
		return nil, fmt.Errorf("%s: its times keep to no regular step (%s); give readings at even intervals", t.origin, irregular)
	}
	irregular.Report(log.Warnf, "%s: left out %s between the regular times:", t.origin, words.Count(irregular.Count, "reading"))
	if !t.isZoned() {
		series.MarkRepeats(kept)
	}
	return kept, nil
}

// steady moves the stamps of a logger that runs a little early or late to the
// nearest five minutes. Of two that meet there, the further is left out.
func steady(readings []series.Reading, leftOut *series.Examples) []series.Reading {
	const grid = 5 * stamp.Minute
	unsteady := 0
	for _, r := range readings {
		if r.At%stamp.Minute != 0 {
			unsteady++
		}
	}
	if 100*unsteady <= mostIrregularPercent*len(readings) {
		return readings
	}
	nearest := func(r series.Reading) int64 { return series.Floor(r.At+grid/2-1, grid) }
	distance := func(r series.Reading) int64 { return max(r.At-nearest(r), nearest(r)-r.At) }
	kept := readings[:0]
	for len(readings) > 0 {
		best, n := readings[0], 1
		for ; n < len(readings) && nearest(readings[n]) == nearest(best); n++ {
			if distance(readings[n]) < distance(best) {
				best = readings[n]
			}
		}
		for _, r := range readings[:n] {
			if r.At != best.At {
				leftOut.Add(func() string { return fmt.Sprintf("row %d", r.Row) })
				continue
			}
			r.At = nearest(r)
			kept = append(kept, r)
		}
		readings = readings[n:]
	}
	return kept
}

// setSteps gives each reading the step that holds at its place, and 0 to one that
// is off that step's grid.
func (t *scanned) setSteps(readings []series.Reading) error {
	spacings := make([]int64, 0, len(readings)) // from each distinct time to the next
	for i := 1; i < len(readings); i++ {
		if d := readings[i].At - readings[i-1].At; d != 0 {
			spacings = append(spacings, max(d, -d))
		}
	}
	if len(spacings) == 0 {
		return noHistory(t.origin, fmt.Sprintf("%s has figures for fewer than two times; choose another column", t.terms[0].column))
	}
	step := mode(list.First(spacings, 4*settledRun))
	if !isStep(step) {
		if step = mode(spacings); !isStep(step) {
			return noHistory(t.origin, fmt.Sprintf("its readings are %s apart; give demand at a step of 5 to 60 minutes", series.Length(step)))
		}
	}
	phases := list.Map(list.First(readings, 4*settledRun), func(r series.Reading) int64 { return r.At - series.Floor(r.At, step) })
	anchor := mode(phases)
	for i := range readings {
		r := &readings[i]
		if i > 0 && r.At != readings[i-1].At {
			spacings = spacings[1:]
		}
		if len(spacings) >= settledRun && spacings[0] != step && isStep(spacings[0]) && isEven(spacings[:settledRun]) {
			step, anchor = spacings[0], r.At
		}
		if (r.At-anchor)%step == 0 {
			r.Step = int16(step)
		}
	}
	return nil
}

func isStep(seconds int64) bool { return seconds >= 5*stamp.Minute && stamp.Hour%seconds == 0 }

func isEven(spacings []int64) bool { return slices.Min(spacings) == slices.Max(spacings) }
