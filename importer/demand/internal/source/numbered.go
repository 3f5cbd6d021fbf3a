package source

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/importer/table"
)

// A table without dates is dated from one of these, unless it or its file names a year.
const nominalYear, nominalLeapYear = 2001, 2004

const hoursIn52Weeks = 52 * 7 * 24

var yearInName = regexp.MustCompile(`(?:^|\D)((?:19|20)\d\d)(?:\D|$)`)

// findCount finds the column that numbers the hours of a table without dates.
func (l *layout) findCount() bool {
	const fewest = 25
	counts := l.where(func(c *column) bool {
		// The highest number so far is about the count of the rows, some of which may be missing.
		isCount := c.mostly(c.periods) && c.highestPeriod >= fewest && c.highestPeriod <= 2*c.periods
		return isCount && (hourWords.in(c.name) || c.number == 1 || c.isCounter())
	})
	if len(counts) == 0 {
		return false
	}
	l.count = counts[max(slices.IndexFunc(counts, func(c *column) bool { return hourWords.in(c.name) }), 0)]
	l.year = l.named(yearWords, func(c *column) bool { return c.mostly(c.periods) && yearInName.MatchString(c.example) })
	return true
}

// readCount keeps an hour's number in the entry's clock, until dateHours dates it.
func (s *scanner) readCount(row table.Row, e *entry) (bad *column) {
	amount, err := table.ParseNumber(row.At(s.count.number).String(), table.DecimalPoint)
	number, isLabelled := periodOf(row.At(s.count.number)) // as in h12
	if !isLabelled {
		number = int(amount.Value)
		if err != nil || float64(number) != amount.Value || number < 0 || number > table.MaxRows {
			return s.count
		}
	}
	e.clock = int32(number)
	if s.year != nil {
		year, _ := periodOf(row.At(s.year.number))
		if e.date = stamp.NewDate(year, 1, 1); e.date.IsZero() {
			return s.year
		}
	}
	return nil
}

// dateHours gives numbered hours their dates and times. The first is the first
// hour of January.
func (t *scanned) dateHours() error {
	first, last := 1, 0
	for _, e := range t.entries {
		first, last = min(first, int(e.clock)), max(last, int(e.clock))
	}
	perYear, err := t.hoursAYear(last - first + 1)
	if err != nil {
		return err
	}
	t.origin.Numbered = true
	start, isNamed := t.firstYear(perYear)
	t.understood.Undated = !isNamed
	for i := range t.entries {
		e := &t.entries[i]
		hour := int(e.clock) - first
		year := stamp.NewDate(start+hour/perYear, 1, 1)
		if t.year != nil && last <= series.HoursInLeapYear {
			year = e.date
		}
		at := stamp.FromTime(series.Time(year.Midnight(stamp.YearFirst) + int64(hour%perYear)*stamp.Hour))
		e.date, e.clock = at.Date, at.Clock
	}
	return nil
}

// hoursAYear returns how many of some numbered rows make a year.
func (t *scanned) hoursAYear(rows int) (int, error) {
	years := rows / table.HoursInYear
	saysHours := wholeHourWords.in(t.count.name) && !partHourWords.in(t.count.name)
	switch {
	case rows == hoursIn52Weeks, rows == series.HoursInLeapYear:
		return rows, nil
	case rows%table.HoursInYear != 0:
		return 0, noHistory(t.origin, fmt.Sprintf("it has no column of dates, and %s counts %d rows, which is no whole number of years of 8,760 hours; give dates with their year, such as 2023-01-31", t.count, rows))
	case !saysHours && slices.Contains([]int{2, 4, 6, 12}, years):
		return 0, noHistory(t.origin, fmt.Sprintf("its %d numbered rows could be %d years of hours, or one year at a step of %d minutes; head %s \"Hour\" if they are hours, or give dates and times", rows, years, 60/years, t.count))
	default:
		return table.HoursInYear, nil
	}
}

// firstYear returns the year that the table or its name gives, if the hours fit it.
func (t *scanned) firstYear(hours int) (year int, isNamed bool) {
	name := t.origin.Sheet + " " + t.origin.File
	if t.year != nil {
		name = t.year.example
	}
	if found := yearInName.FindStringSubmatch(name); found != nil {
		year, _ = strconv.Atoi(found[1]) // The pattern admits only digits.
		if t.year != nil || hours < series.HoursInLeapYear || year%4 == 0 {
			return year, true
		}
	}
	if hours == series.HoursInLeapYear {
		return nominalLeapYear, false
	}
	return nominalYear, false
}
