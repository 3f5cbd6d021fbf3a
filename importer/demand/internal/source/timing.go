package source

import (
	"cmp"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
)

// timing is the columns that say when each reading was taken. Those that a table
// does not use are nil.
type timing struct {
	// The day is in date, with or without its time, or in three columns.
	date, year, month, day *column

	// The time may instead be a clock or a numbered period. An hour's number
	// can be followed by the minute, or by the number of a part of the hour.
	clock, period, minute, part *column

	// count numbers the hours of a table without dates, which may still have a year.
	count *column

	// slots are the columns of a table that has a row for each day.
	slots []slot

	universal *column // the same times in UTC
}

// slot is a column that holds one time of each day.
type slot struct {
	column *column
	clock  int32
	period int // -1 if it has a clock
}

func (l *layout) findTiming() error {
	if !l.findDay() {
		if l.findCount() {
			return nil
		}
		return noHistory(l.origin, "it has no column of dates; give dates with their year, such as 2023-01-31, columns headed Year, Month and Day, or a column that numbers the hours of the year")
	}
	if l.date != nil && len(l.date.times) > 1 {
		l.findUniversal()
		return nil
	}
	l.clock = best(l.where(func(c *column) bool { return c != l.date && c.mostly(c.clocks+c.dates) && len(c.times) > 1 }))
	if l.clock != nil || l.findPeriod() || l.findSlots() || l.date != nil && l.date.intervals > 0 {
		return nil
	}
	// A spreadsheet's times, saved without their format.
	l.clock = l.named(hourWords, func(c *column) bool { return c.mostly(c.numbers) && c.highestPeriod <= 1 })
	if l.clock == nil {
		return noHistory(l.origin, "it has dates but no times of day; give hourly or finer demand, with a column headed Time, Hour or Period")
	}
	return nil
}

func (l *layout) findDay() bool {
	dates := l.where(func(c *column) bool { return c.mostly(c.dates+c.clocks) && c.dates > 0 })
	if len(dates) == 0 {
		whole := func(highest int) func(*column) bool {
			return func(c *column) bool { return c.mostly(c.periods) && c.highestPeriod <= highest }
		}
		l.year, l.day = l.named(yearWords, whole(9999)), l.named(dayWords, whole(31))
		l.month = l.named(monthWords, func(c *column) bool { _, isName := stamp.Month(c.example); return isName || whole(12)(c) })
		if l.year != nil && l.month != nil && l.day != nil {
			return true
		}
		l.year, l.month, l.day = nil, nil, nil
		dates = l.where(func(c *column) bool {
			return c.mostly(c.serials) && (dateWords.in(c.name) || c.number == 1) && !demandWords.in(c.subject())
		})
	}
	l.date = best(dates)
	return l.date != nil
}

// best chooses among columns of stamps: the start of each interval by the local
// clock, if the table has that.
func best(columns []*column) *column {
	if len(columns) == 0 {
		return nil
	}
	merit := func(c *column) (merit int) {
		for _, trait := range []struct {
			has    bool
			weight int
		}{{!issueWords.in(c.name), 16}, {len(c.times) > 1, 8}, {!universalWords.in(c.name), 4}, {!endWords.in(c.name), 2}, {startWords.in(c.name), 1}} {
			if trait.has {
				merit += trait.weight
			}
		}
		return merit
	}
	return slices.MaxFunc(columns, func(a, b *column) int { return cmp.Compare(merit(a), merit(b)) })
}

// findUniversal finds a UTC column beside a local one, which tells the two passes
// through a repeated hour apart.
func (l *layout) findUniversal() {
	if l.date.zoned == 0 && !universalWords.in(l.date.name) {
		l.universal = best(l.where(func(c *column) bool {
			return universalWords.in(c.name) && c.mostly(c.dates) && len(c.times) > 1 && endWords.in(c.name) == endWords.in(l.date.name)
		}))
	}
}

func (l *layout) findPeriod() bool {
	const shortestDay, partsOfHour, mostPeriods, lastClock = 23, 12, 300, 2400
	within := func(lowest, highest int) func(*column) bool {
		return func(c *column) bool {
			return c.mostly(c.periods) && lowest <= c.highestPeriod && c.highestPeriod <= highest && !demandWords.in(c.subject()) && len(unitsIn(c.title())) == 0
		}
	}
	if l.period = l.named(periodWords, within(shortestDay, mostPeriods)); l.period != nil {
		return true
	}
	if len(l.findTimesInHeader()) >= shortestDay { // "Hour 1" heads demand, not hours
		l.period = l.named(hourWords, func(c *column) bool { _, isSlot := l.slotOf(c); return !isSlot && within(2, lastClock)(c) })
		return l.period != nil
	}
	if l.period = cmp.Or(l.named(hourWords, within(2, lastClock)), l.named(periodWords, within(2, lastClock))); l.period != nil {
		if l.minute = l.named(minuteWords, within(0, 59)); l.minute == nil {
			l.part = l.named(periodWords, within(2, partsOfHour))
		}
		return true
	}
	// Under a header in another language, it is the count that follows the date.
	if next := cmp.Or(l.date, l.day).number; next < len(l.columns)-1 && within(shortestDay, mostPeriods)(l.columns[next]) {
		l.period = l.columns[next]
	}
	return l.period != nil
}

func (l *layout) findSlots() bool {
	const fewest = 24
	if slots := l.findTimesInHeader(); len(slots) >= fewest {
		l.slots = slots
	}
	return l.slots != nil
}

func (l *layout) findTimesInHeader() (slots []slot) {
	for _, c := range l.columns {
		if s, ok := l.slotOf(c); ok {
			slots = append(slots, s)
		}
	}
	return slots
}

func (l *layout) slotOf(c *column) (slot, bool) {
	for _, row := range slices.Backward(l.header) {
		cell := row.At(c.number)
		if splits := table.Splits(cell.Text); len(unitsIn(cell.Text)) > 0 && len(splits) > 1 {
			cell.Text = splits[1].Name
		}
		if s, kind := classify(l.book, cell); kind == aClock {
			return slot{c, s.Clock, -1}, true
		}
		if n, ok := periodOf(cell); ok {
			return slot{column: c, period: n}, true
		}
	}
	return slot{}, false
}

func (l *layout) where(test func(*column) bool) []*column { return list.Where(l.columns, test) }

// named returns the first unused column that has one of the words and passes a test.
func (l *layout) named(words vocabulary, test func(*column) bool) *column {
	return list.Find(l.columns, func(c *column) bool { return !l.isTime(c) && len(c.titles) > 0 && words.in(c.name) && test(c) })
}

func (t *timing) timeColumns() []*column {
	all := []*column{t.date, t.year, t.month, t.day, t.clock, t.period, t.minute, t.part, t.count}
	return slices.DeleteFunc(all, func(c *column) bool { return c == nil })
}

func (t *timing) isTime(c *column) bool { return slices.Contains(t.timeColumns(), c) }

// stamps returns the column that has the time of day, if one has.
func (t *timing) stamps() *column {
	if t.period != nil || t.slots != nil {
		return nil
	}
	return cmp.Or(t.clock, t.date)
}
