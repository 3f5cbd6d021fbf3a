package series

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/words"
)

const (
	// Over a gap longer than this, a straight line would flatten the day's shape.
	longestLine = 4 * stamp.Hour

	// A year that lacks more than this at either end is partial, not gappy.
	longestEdge = 12 * stamp.Hour

	// mostFilledPercent is how much of a year may be made up.
	mostFilledPercent = 5
)

// gap is a time without readings.
type gap struct {
	from, to int64
	next     int // the index of the reading that follows
}

func (g gap) length() int64 { return g.to - g.from }

func (g gap) String() string { return Length(g.length()) + " from " + When(g.from) }

// findGaps also counts the clock changes. The hour that clocks skip is no gap,
// provided that the year has the repeated hour to make up for it.
func findGaps(readings []Reading, from, to int64) (gaps []gap, clockChanges int) {
	repeated := slices.ContainsFunc(readings, func(r Reading) bool { return r.Repeat })
	for i, r := range readings {
		if r.At > from {
			gaps = append(gaps, gap{from, r.At, i})
		}
		from = max(from, r.end())
	}
	if from < to {
		gaps = append(gaps, gap{from, to, len(readings)})
	}
	if !repeated {
		return gaps, 0
	}
	skipped := slices.IndexFunc(gaps, func(g gap) bool { return g.length() == stamp.Hour && IsChangeNight(g.from) })
	if skipped < 0 {
		return gaps, 1
	}
	return slices.Delete(gaps, skipped, skipped+1), 2
}

// shortcoming says why a year's gaps cannot be filled, if they cannot.
func shortcoming(gaps []gap, from, to, longest int64) error {
	var missing int64
	for _, g := range gaps {
		switch missing += g.length(); {
		case g.from == from && g.length() > longestEdge:
			return fmt.Errorf("its readings start at %s", When(g.to))
		case g.to == to && g.length() > longestEdge:
			return fmt.Errorf("its readings end at %s", When(g.from))
		case g.length() > longest:
			return remedy.Add(fmt.Errorf("it has a gap of %s, and only gaps of up to %s are filled", g, Length(longest)), "%s raises that", remedy.MaxGap)
		}
	}
	if 100*missing > mostFilledPercent*(to-from) {
		return fmt.Errorf("its gaps come to %s, over %d%% of the year; the first is %s", Length(missing), mostFilledPercent, gaps[0])
	}
	return nil
}

func (y *Year) fill(gaps []gap, log *Log) {
	if len(gaps) == 0 {
		return
	}
	var filled []Reading
	var shown Examples
	var total int64
	done := 0
	for _, g := range gaps {
		filled = append(filled, y.Readings[done:g.next]...)
		step := int64(y.Readings[max(g.next-1, 0)].Step)
		for at := g.from; at < g.to; at += step {
			filled = append(filled, Reading{At: at, Step: int16(min(step, g.to-at)), MW: y.estimate(g, at)})
		}
		done, total = g.next, total+g.length()
		shown.Add(g.String)
	}
	y.Readings = append(filled, y.Readings[done:]...)
	log.Gaps += len(gaps)
	log.FilledHours += float64(total) / stamp.Hour
	log.Warnf("Filled %s in %s, %s in all: %s.", words.Count(len(gaps), "gap"), y.Name(), Length(total), shown)
}

// estimate draws a line across a short gap. In a longer one it takes the mean of
// the same time in the nearest weeks. Neither can raise the year's peak.
func (y *Year) estimate(g gap, at int64) float64 {
	const week, mostWeeks = 7 * stamp.Day, 4
	for weeks := int64(1); g.length() > longestLine && weeks <= mostWeeks; weeks++ {
		sum, found := 0.0, 0.0
		for _, other := range []int64{at - weeks*week, at + weeks*week} {
			if i := firstFrom(y.Readings, other+1) - 1; i >= 0 && other < y.Readings[i].end() {
				sum, found = sum+y.Readings[i].MW, found+1
			}
		}
		if found > 0 {
			return sum / found
		}
	}
	before, after := y.Readings[max(g.next-1, 0)], y.Readings[min(g.next, len(y.Readings)-1)]
	if before.At == after.At { // at an end of the year
		return before.MW
	}
	return before.MW + (after.MW-before.MW)*float64(at-before.At)/float64(after.At-before.At)
}
