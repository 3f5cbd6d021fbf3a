package source

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/importer/table"
)

// column is what the header and the first rows show of a column.
type column struct {
	number int
	titles []string // its cells in the header's rows, from the top
	name   string   // those joined

	// How many cells are of each kind.
	dates, clocks, numbers, periods, serials, missing, words int

	times            map[int32]bool // the times of day among its stamps
	zoned, intervals int
	highestPeriod    int
	example          string
	cellUnit         string // as in "1,250 MW", typed or by a number format
}

func (c *column) String() string {
	if c.name == "" {
		return "column " + table.ColumnName(c.number)
	}
	return fmt.Sprintf("column %q", c.name)
}

// title returns the column's own title, without that of its group.
func (c *column) title() string {
	if len(c.titles) == 0 {
		return ""
	}
	return c.titles[len(c.titles)-1]
}

// subject returns the column's own title, or the one above if that is only a unit.
func (c *column) subject() string {
	if n := len(c.titles); n > 1 {
		if _, err := table.ParseUnit(otherScripts.Replace(c.title())); err == nil {
			return c.titles[n-2]
		}
	}
	return c.title()
}

// mostly reports whether a count covers most of the column's filled cells.
func (c *column) mostly(count int) bool { return 2*count > c.dates+c.clocks+c.numbers+c.words }

func (c *column) observe(book *table.Book, cell table.Cell) {
	text := cell.String()
	if n, ok := periodOf(cell); ok {
		c.periods, c.highestPeriod = c.periods+1, max(c.highestPeriod, n)
	}
	s, kind := classify(book, cell)
	switch kind {
	case aDate:
		c.dates++
	case aClock:
		c.clocks++
	case aNumber:
		c.numbers++
		if amount, _ := table.ParseNumber(text, table.DecimalPoint); amount.Unit != "" {
			c.cellUnit = amount.Unit
		}
		if shown := cell.Shown().Unit; len(unitsIn(shown)) > 0 {
			c.cellUnit = shown
		}
		var ok bool
		if s, ok = stampOf(book, cell); ok {
			c.serials++
		}
	case aGap:
		c.missing++
		return
	case aWord:
		c.words++
	}
	if c.example == "" {
		c.example = text
	}
	if s.HasClock {
		c.times[s.Clock] = true
	}
	if s.Interval {
		c.intervals++
	} else if s.Zoned {
		c.zoned++
	}
}

// kind is what a cell looks like on its own.
type kind uint8

const (
	aGap kind = iota
	aWord
	aNumber
	aDate
	aClock
)

func classify(book *table.Book, cell table.Cell) (stamp.Stamp, kind) {
	switch cell.Kind {
	case table.Blank, table.Error:
		return stamp.Stamp{}, aGap
	case table.Number:
		return stamp.Stamp{}, aNumber
	case table.Text:
		amount, err := table.ParseNumber(cell.String(), 0)
		if s, isHour := stamp.Parse(cell.String()); isHour && amount.Unit != "" { // 7時, 7h
			return s, aClock
		} else if !errors.Is(err, table.ErrNotNumber) {
			return stamp.Stamp{}, aNumber
		}
	}
	switch s, ok := stampOf(book, cell); {
	case ok && s.Date.IsZero():
		return s, aClock
	case ok:
		return s, aDate
	case saysMissing(cell.String()):
		return s, aGap
	default:
		return s, aWord
	}
}

func (l *layout) kindOf(cell table.Cell) kind {
	_, kind := classify(l.book, cell)
	return kind
}

// stampOf reads a cell as a date or time, whether it is text, a spreadsheet's
// date, or a bare number that counts days or seconds.
func stampOf(book *table.Book, cell table.Cell) (stamp.Stamp, bool) {
	const firstSerial, lastSerial = 20_000, 80_000 // 1954 and 2119
	number := cell.Number
	if cell.Kind != table.Date {
		text := cell.String()
		if s, ok := stamp.Parse(text); ok {
			return s, true
		}
		amount, err := table.ParseNumber(text, 0)
		if number = amount.Value; err != nil || amount.Unit != "" {
			return stamp.Stamp{}, false
		}
	}
	// A serial may have been rounded when it was saved, and a bare one often was.
	precision := 5 * time.Minute
	if cell.Kind == table.Date {
		precision = time.Minute
	}
	switch {
	case 0 <= number && number <= 1 && cell.Kind == table.Date:
		return stamp.Stamp{Clock: int32(math.Round(number*24*60)) * stamp.Minute, HasClock: true}, true
	case firstSerial <= number && number <= lastSerial:
		return stamp.FromTime(book.Time(number).Round(precision)), true
	default:
		return stamp.FromUnix(number)
	}
}

// clockOf is stampOf for a column of times of day, where a bare 0.5 is noon.
func clockOf(book *table.Book, cell table.Cell) (stamp.Stamp, bool) {
	if s, ok := stampOf(book, cell); ok {
		return s, s.HasClock
	}
	amount, err := table.ParseNumber(cell.String(), 0)
	if err != nil || amount.Value > 1 {
		return stamp.Stamp{}, false
	}
	return stampOf(book, table.Cell{Kind: table.Date, Number: amount.Value})
}

func periodOf(cell table.Cell) (int, bool) {
	if cell.Kind != table.Text && cell.Kind != table.Number {
		return 0, false
	}
	return stamp.Period(strings.TrimRight(cell.String(), "年月日時分时点년월일시"))
}
