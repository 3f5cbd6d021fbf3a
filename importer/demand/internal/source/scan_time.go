package source

import (
	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/importer/table"
)

// readTime fills in an entry's date and time, or returns the column that has none.
func (s *scanner) readTime(row table.Row, e *entry) (bad *column) {
	if s.count != nil {
		return s.readCount(row, e)
	}
	if bad = s.readDay(row, e); bad != nil {
		return bad
	}
	if s.clock != nil {
		at, ok := clockOf(s.book, row.At(s.clock.number))
		if e.clock, e.offset = at.Clock, at.Offset; !ok {
			return s.clock
		}
	}
	if s.universal != nil {
		at, ok := stampOf(s.book, row.At(s.universal.number))
		if !ok {
			return s.universal
		}
		const farthestBehind = 10 * stamp.Hour
		e.offset = (e.clock-at.Clock+stamp.Day+farthestBehind)%stamp.Day - farthestBehind
	}
	for _, c := range [...]*column{s.period, s.minute, s.part} {
		if c == nil {
			continue
		}
		switch n, ok := periodOf(row.At(c.number)); {
		case !ok, c != s.period && n > 59, c == s.part && n == 0:
			return c
		case c == s.period:
			e.period, e.clock = int16(n), 0
		case c == s.minute:
			e.clock = int32(n * stamp.Minute)
		default:
			e.part = uint8(n)
		}
	}
	return nil
}

func (s *scanner) readDay(row table.Row, e *entry) (bad *column) {
	if s.date == nil {
		return s.readDayInParts(row, e)
	}
	// A blank goes with the date above, unless it is the time that is blank too.
	if cell := row.At(s.date.number); cell.Kind != table.Blank || s.stamps() == s.date {
		at, ok := stampOf(s.book, cell)
		if e.clock, e.offset = at.Clock, at.Offset; !ok {
			return s.date
		}
		if !at.Date.IsZero() {
			s.lastDate = at.Date
		}
	}
	if e.date = s.lastDate; e.date.IsZero() {
		return s.date
	}
	return nil
}

func (s *scanner) readDayInParts(row table.Row, e *entry) (bad *column) {
	for i, c := range [...]*column{s.year, s.month, s.day} {
		cell := row.At(c.number)
		if cell.Kind == table.Blank {
			continue
		}
		n, ok := periodOf(cell)
		if !ok && c == s.month {
			n, ok = stamp.Month(cell.String())
		}
		if !ok {
			return c
		}
		s.lastDay[i] = n
	}
	if e.date = stamp.NewDate(s.lastDay[0], s.lastDay[1], s.lastDay[2]); e.date.IsZero() {
		return s.day
	}
	return nil
}
