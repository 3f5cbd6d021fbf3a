// Package stamp reads dates and times as system operators write them. It leaves
// open what one cell cannot settle, such as which number of 01/02/23 is the day.
package stamp

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Lengths of time, in seconds.
const (
	Minute = 60
	Hour   = 60 * Minute
	Day    = 24 * Hour
)

// Stamp is a date, a time of day, or both.
type Stamp struct {
	Date     Date
	Clock    int32 // seconds since midnight, up to and including 24:00
	Offset   int32 // seconds ahead of UTC
	HasClock bool

	// Zoned says that there is an Offset, and Interval that the stamp is the
	// start of a "from - to". 04:00-05:00 could be either, and sets both.
	Zoned, Interval bool
}

// Parse reads a whole cell. Marks of a repeated hour, such as DST or an asterisk,
// and the names of time zones are passed over.
func Parse(text string) (Stamp, bool) {
	c := newCursor(text)
	s, ok := c.moment()
	if !ok {
		return Stamp{}, false
	}
	if s.HasClock {
		c.marks(&s)
		c.offset(&s)
		c.marks(&s)
	}
	if s.HasClock && c.intervalMark() {
		end, ok := c.intervalEnd()
		if !ok {
			return Stamp{}, false
		}
		c.offset(&end)
		c.marks(&end)
		s.Interval = true
	}
	if c.skip(" "); c.rest != "" {
		return Stamp{}, false
	}
	return s, true
}

func (c *cursor) moment() (s Stamp, ok bool) {
	start := *c
	if s, ok = c.compact(); ok && s.HasClock {
		return s, true
	}
	if !ok {
		*c = start
		if s.Date, ok = c.date(); !ok {
			*c = start
			s.Clock, s.HasClock = c.clock(false)
			return s, s.HasClock
		}
	}
	c.weekday()
	afterDate := *c
	c.skip(" ,:_-")
	if !c.takeWord(clockLeads) {
		c.take("T")
	}
	c.skip(" ")
	if s.Clock, s.HasClock = c.clock(true); !s.HasClock {
		*c = afterDate
	}
	return s, true
}

func (c *cursor) intervalMark() bool {
	c.skip(" ")
	return c.take("-") || c.take("–") || c.take("—") || c.take("~") || c.take("〜") || c.take("/") || c.takeWord(intervalWords)
}

func (c *cursor) intervalEnd() (Stamp, bool) {
	c.skip(" ")
	start := *c
	if end, ok := c.moment(); ok {
		return end, true
	}
	*c = start
	_, ok := c.clock(true)
	return Stamp{}, ok
}

// Period reads the number of an hour or period within its day: 7, HE07, Hour 7,
// or 2* for the hour that a clock change repeats.
func Period(text string) (int, bool) {
	c := newCursor(text)
	c.takeWord(periodLeads)
	c.skip(" _.")
	n, digits := c.number()
	if c.take(".0") {
		c.skip("0")
	}
	c.marks(&Stamp{})
	c.skip(" ")
	return n, digits > 0 && digits <= 4 && c.rest == ""
}

// cursor is the part of a cell that is yet to be read.
type cursor struct{ rest string }

// newCursor starts to read a cell. Text that is too long to be a time reads as blank.
func newCursor(text string) cursor {
	const longest = 120
	if len(text) > longest {
		return cursor{}
	}
	return cursor{strings.TrimPrefix(strings.TrimSpace(norm.NFKC.String(text)), "'")}
}

func (c *cursor) take(prefix string) (ok bool) {
	c.rest, ok = strings.CutPrefix(c.rest, prefix)
	return ok
}

// skip passes over any of a set of ASCII characters.
func (c *cursor) skip(set string) { c.rest = strings.TrimLeft(c.rest, set) }

func (c *cursor) atDigit() bool { return c.rest != "" && '0' <= c.rest[0] && c.rest[0] <= '9' }

func (c *cursor) number() (n, digits int) {
	const longest = 15
	for c.atDigit() && digits < longest {
		n, digits, c.rest = n*10+int(c.rest[0]-'0'), digits+1, c.rest[1:]
	}
	return n, digits
}

// word returns the letters ahead, without passing them.
func (c *cursor) word() string {
	if end := strings.IndexFunc(c.rest, func(r rune) bool { return !unicode.IsLetter(r) }); end >= 0 {
		return c.rest[:end]
	}
	return c.rest
}

func (c *cursor) takeWord(words map[string]int) bool {
	_, ok := c.lookUp(words)
	return ok
}

func (c *cursor) lookUp(words map[string]int) (int, bool) {
	word := c.word()
	value, ok := words[strings.ToLower(word)]
	if ok {
		c.rest = c.rest[len(word):]
	}
	return value, ok
}
