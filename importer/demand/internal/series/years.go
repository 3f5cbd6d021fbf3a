package series

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/remedy"
)

// HoursInLeapYear is the length of the longest year.
const HoursInLeapYear = 366 * 24

// Year is twelve whole months of readings, with their gaps filled.
type Year struct {
	Start    time.Time // of its first month
	Readings []Reading
}

// Name returns 2023 for a calendar year, and 2023/24 for another.
func (y Year) Name() string {
	if y.Start.Month() == time.January {
		return y.Start.Format("2006")
	}
	return y.Start.Format("2006/") + y.Start.AddDate(1, 0, 0).Format("06")
}

// Years cuts merged readings into years that start in a month, or in the one that
// suits the readings if that is 0. It fills gaps of up to longestGap seconds, and
// leaves out the years that are still not whole.
func Years(readings []Reading, month time.Month, longestGap int64, log *Log) ([]Year, error) {
	first, end := readings[0].At, readings[len(readings)-1].end()
	natural, shift := wholeYears(first, end)
	if month == 0 {
		if month = natural; month != time.January {
			log.Notef("Years start in %s, because the data spans whole twelve-month periods from then.", month)
		}
	}
	if shift != 0 {
		log.Notef("Years start at %s by the files' clock, as the data does.", Time(first).Format("15:04"))
	}
	var years []Year
	var partial []string
	start := time.Date(Time(first).Year()-1, month, 1, 0, 0, 0, 0, time.UTC)
	for ; start.Unix()+shift < end; start = start.AddDate(1, 0, 0) {
		from, to := start.Unix()+shift, start.AddDate(1, 0, 0).Unix()+shift
		year := Year{start, between(readings, from, to)}
		if len(year.Readings) == 0 {
			continue
		}
		// Numbered hours may stop short of the calendar's year, after 52 weeks or 365 days.
		if last := year.Readings[len(year.Readings)-1]; last.Origin.Numbered && to-last.end() <= 2*stamp.Day {
			to = last.end()
		}
		gaps, changes := findGaps(year.Readings, from, to)
		if lack := shortcoming(gaps, from, to, longestGap); lack != nil {
			partial = append(partial, fmt.Sprintf("%s is a partial year and is left out: %s.", year.Name(), log.Names.Explain(lack)))
			continue
		}
		log.ClockChanges += changes
		year.fill(gaps, log)
		years = append(years, year)
	}
	if len(years) == 0 {
		err := fmt.Errorf("there is no whole year from %s to %s\n%s", When(first), When(end), strings.Join(partial, "\n"))
		return nil, remedy.Add(err, "add the missing files, or name the year's first month with %s", remedy.YearStart)
	}
	log.Warnings = slices.Concat(partial, log.Warnings)
	return years, nil
}

// wholeYears returns the first month of a span of whole years, give or take a
// day, and otherwise January. A local year that is stamped in UTC starts and ends
// the same few hours off midnight: that is the shift.
func wholeYears(first, end int64) (month time.Month, shift int64) {
	const farthestZone = 14 * stamp.Hour
	from, early := nearestMonth(first)
	to, late := nearestMonth(end)
	if from.Month() != to.Month() || max(early, -early, late, -late) > stamp.Day {
		return time.January, 0
	}
	if early == late && max(early, -early) <= farthestZone {
		shift = early
	}
	return from.Month(), shift
}

func nearestMonth(at int64) (start time.Time, off int64) {
	year, month, _ := Time(at + 15*stamp.Day).Date()
	start = time.Date(year, month, 1, 0, 0, 0, 0, time.UTC)
	return start, at - start.Unix()
}
