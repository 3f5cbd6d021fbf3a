package stamp

import (
	"math"
	"time"
)

// Order is a set of ways to read the three numbers of a date.
type Order uint8

// The orders.
const (
	DayFirst Order = 1 << iota
	MonthFirst
	YearFirst
)

// Orders lists each single order.
var Orders = []Order{DayFirst, MonthFirst, YearFirst}

// The years that a history can lie in.
const firstYear, lastYear = 1950, 2149

// Date is three numbers as they were written. The zero value is no date.
type Date struct {
	fields [3]int16
	Orders Order // those in which the numbers make a day of the calendar
}

// NewDate returns a date that has one reading, or none if there is no such day.
func NewDate(year, month, day int) Date { return newDate([3]int{year, month, day}, YearFirst) }

func newDate(fields [3]int, allowed Order) (d Date) {
	for i, field := range fields {
		if field < 0 || field > lastYear {
			return Date{}
		}
		d.fields[i] = int16(field)
	}
	for _, order := range Orders {
		if allowed&order != 0 && isDay(d.in(order)) {
			d.Orders |= order
		}
	}
	return d
}

func isDay(year, month, day int) bool {
	const shortestMonth = 28
	return firstYear <= year && year <= lastYear && 1 <= month && month <= 12 && 1 <= day &&
		(day <= shortestMonth || day <= time.Date(year, time.Month(month)+1, 0, 0, 0, 0, 0, time.UTC).Day())
}

// IsZero reports whether there is no date.
func (d Date) IsZero() bool { return d.Orders == 0 }

// IsOpen reports whether the date has more than one reading.
func (d Date) IsOpen() bool { return d.Orders&(d.Orders-1) != 0 }

func (d Date) in(order Order) (year, month, day int) {
	a, b, c := int(d.fields[0]), int(d.fields[1]), int(d.fields[2])
	switch order {
	case DayFirst:
		year, month, day = c, b, a
	case MonthFirst:
		year, month, day = c, a, b
	default:
		year, month, day = a, b, c
	}
	const pivot = 70 // as in Unix: 69 is 2069 and 70 is 1970
	if year < pivot {
		year += 2000
	} else if year < 100 {
		year += 1900
	}
	return year, month, day
}

// Midnight returns the start of the day in Unix seconds, as if it were in UTC.
// The order counts only for a date that IsOpen.
func (d Date) Midnight(order Order) int64 {
	if !d.IsOpen() {
		order = d.Orders
	}
	year, month, day := d.in(order)
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Unix()
}

// FromTime returns the stamp of a moment's wall clock.
func FromTime(t time.Time) Stamp {
	hour, minute, second := t.Clock()
	return Stamp{Date: NewDate(t.Year(), int(t.Month()), t.Day()), Clock: int32(hour*Hour + minute*Minute + second), HasClock: true}
}

// FromUnix reads a count of seconds or milliseconds since 1970.
func FromUnix(count float64) (Stamp, bool) {
	// Later counts cannot be told from a compact stamp such as 1990010100.
	const from, to = 6e8, 1.95e9
	if count > to {
		count /= 1000
	}
	if count < from || count > to || count != math.Trunc(count) {
		return Stamp{}, false
	}
	s := FromTime(time.Unix(int64(count), 0).UTC())
	s.Zoned = true
	return s, true
}

// compact reads 20230131, and the same with hours, minutes and seconds.
func (c *cursor) compact() (s Stamp, ok bool) {
	const dateDigits = 8
	n, digits := c.number()
	if digits < dateDigits || digits%2 != 0 {
		return s, false
	}
	scale := int(math.Pow10(digits - dateDigits))
	if day := n / scale; day/10000 >= firstYear {
		s.Date = NewDate(day/10000, day/100%100, day%100)
	}
	if digits > dateDigits {
		if s.Clock, s.HasClock = packedClock(n%scale, digits-dateDigits); !s.HasClock {
			return Stamp{}, false
		}
	}
	return s, !s.Date.IsZero()
}

func (c *cursor) date() (Date, bool) {
	if start := *c; c.weekday() {
		c.skip(" ,.")
		if d, ok := c.dateFields(); ok {
			return d, true
		}
		*c = start // "mar" is a month, and Tuesday too
	}
	return c.dateFields()
}

func (c *cursor) dateFields() (Date, bool) {
	var fields [3]int
	allowed, named := DayFirst|MonthFirst|YearFirst, false
	for i := range fields {
		n, digits := c.number()
		switch {
		case digits == 0 && i < 2 && !named:
			if n, named = c.lookUp(months); !named {
				return Date{}, false
			}
			allowed &= [...]Order{MonthFirst, DayFirst | YearFirst}[i]
		case digits == 4 && i != 1 && n >= firstYear:
			allowed &= [...]Order{YearFirst, 0, DayFirst | MonthFirst}[i]
		case digits == 0 || digits > 2:
			return Date{}, false
		case digits == 1: // a year has two digits or four
			allowed &^= [...]Order{YearFirst, 0, DayFirst | MonthFirst}[i]
		}
		if fields[i] = n; c.take([...]string{"年", "月", "日"}[i]) || c.take([...]string{"년", "월", "일"}[i]) {
			allowed &= YearFirst
		}
		if i < 2 {
			c.dateSeparator()
		}
	}
	d := newDate(fields, allowed)
	if named && !d.IsZero() && !d.IsOpen() { // so that it says nothing of how bare numbers are ordered
		d = NewDate(d.in(d.Orders))
	}
	return d, !d.IsZero()
}

func (c *cursor) dateSeparator() {
	c.skip("-/., _")
	if !c.atDigit() && c.takeWord(dateFillers) {
		c.skip("-/., ")
	}
}

// weekday passes over the name of a day, bare or in brackets.
func (c *cursor) weekday() bool {
	start := *c
	c.skip(" ,(")
	if !c.atDigit() && c.takeWord(weekdays) {
		c.skip(").")
		return true
	}
	*c = start
	return false
}
