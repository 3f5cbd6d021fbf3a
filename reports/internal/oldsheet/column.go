package sheet

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

type kind int

const (
	textKind kind = iota
	numberKind
	moneyKind
	exactKind
	percentKind
	quantityKind
	verbatimKind
	dayKind
	anyKind
)

const (
	dayFormat  = "yyyy-mm-dd"
	timeFormat = dayFormat + " hh:mm"
)

// Column describes one column of a table.
type Column struct {
	name, unit string
	kind       kind
	summed     bool
	span       int
}

// Text is a column of names or words.
func Text(name string) Column { return Column{name: name, kind: textKind} }

// Number is a column of quantities. They share as many decimals as suit the
// largest, but one that would then look like zero gets more.
func Number(name, unit string) Column { return Column{name: name, unit: unit, kind: numberKind} }

// Money is a Number column that never has just one decimal.
func Money(name, unit string) Column { return Column{name: name, unit: unit, kind: moneyKind} }

// Exact is a column of counts or inputs, shown with the decimals they were given
// (up to six digits in all, or two decimals).
func Exact(name, unit string) Column { return Column{name: name, unit: unit, kind: exactKind} }

// Percent is a column of chances or shares, from 0 to 1. It reads as
// present.Percent does near 0% and 100%.
func Percent(name string) Column { return Column{name: name, kind: percentKind} }

// Quantity is a column of numbers in differing units. Each has its own decimals.
func Quantity(name, unit string) Column { return Column{name: name, unit: unit, kind: quantityKind} }

// Verbatim is a column of numbers that someone will copy, each shown to twelve digits.
func Verbatim(name string) Column { return Column{name: name, kind: verbatimKind} }

// Day is a left-aligned column of dates, without their time of day.
func Day(name string) Column { return Column{name: name, kind: dayKind} }

// Mixed is a left-aligned column of text, dates and numbers, each formatted on its own.
func Mixed(name string) Column { return Column{name: name, kind: anyKind} }

// Summed puts the column's sum in a closing Total row.
func (c Column) Summed() Column { c.summed = true; return c }

// Span sets how many of a Page's twelve columns this one takes.
func (c Column) Span(n int) Column { c.span = n; return c }

// In sets the unit.
func (c Column) In(unit string) Column { c.unit = unit; return c }

func (c Column) header() string {
	if c.unit == "" {
		return c.name
	}
	return c.name + "\n(" + c.unit + ")"
}

// aligned sets a column of words to the left and one of numbers to the right.
func (c Column) aligned(st style) style {
	if c.kind == textKind || c.kind == dayKind || c.kind == anyKind {
		return st
	}
	st.align = "right"
	if st.format != "" {
		// LibreOffice drops the right indent of some numbers, so they get a
		// blank as wide as a W from their format instead.
		st.indent, st.format = 0, strings.ReplaceAll(st.format, ";", "_W;")+"_W"
	}
	return st
}

// decimalsFor returns the decimals that suit a column whose largest size is v.
func (c Column) decimalsFor(v float64) int {
	switch c.kind {
	case moneyKind:
		if decimals := moneyDecimals(v); decimals <= 2 {
			return decimals
		}
		return min(moneyDecimals(v), max(givenDecimals(v), 2))
	case exactKind, anyKind:
		return min(givenDecimals(v), max(present.Decimals(v, 6), 2))
	case quantityKind:
		return min(givenDecimals(v), present.Decimals(v, 4))
	case verbatimKind:
		return givenDecimals(v)
	default:
		if v >= 1e5 || v == 0 {
			return 0
		}
		return max(present.Decimals(v, 3), 1)
	}
}

// moneyDecimals returns the most decimals that an amount of size v is worth.
func moneyDecimals(v float64) int {
	if v >= 1e4 || v == 0 {
		return 0
	}
	return max(present.Decimals(v, 4), 2)
}

// givenDecimals counts the decimals of v, leaving out the noise in its last digits.
func givenDecimals(v float64) int {
	if v == math.Trunc(v) {
		return 0
	}
	_, fraction, _ := strings.Cut(present.Fixed(v, present.Decimals(v, 12)), ".")
	return len(strings.TrimRight(fraction, "0"))
}

// format returns the number format of a cell in a column with the given decimals.
func (c Column) format(value any, decimals int) string {
	switch v := value.(type) {
	case time.Time:
		if c.kind == dayKind {
			return dayFormat
		}
		return timeFormat
	case float64:
		if c.kind == percentKind {
			return percentFormat(v)
		}
		return fixedFormat(c.cellDecimals(v, decimals))
	default:
		return ""
	}
}

func (c Column) cellDecimals(v float64, decimals int) int {
	if c.kind == quantityKind || c.kind == verbatimKind || c.kind == anyKind {
		return c.decimalsFor(math.Abs(v))
	}
	if math.Abs(v) <= 0.5*math.Pow10(-decimals) {
		return max(decimals, present.Decimals(v, 1))
	}
	return decimals
}

// shown returns text as wide as what the cell will show.
func (c Column) shown(value any, decimals int) string {
	switch v := value.(type) {
	case string:
		return v
	case time.Time:
		return "0000-00-00 00:00"[:len(c.format(v, 0))]
	case float64:
		if c.kind == percentKind {
			return ">" + present.Fixed(100*v, 1) + "%"
		}
		return present.Fixed(v, c.cellDecimals(v, decimals))
	default:
		return ""
	}
}

func fixedFormat(decimals int) string {
	if decimals == 0 {
		return "#,##0"
	}
	return "#,##0." + strings.Repeat("0", decimals)
}

func percentFormat(p float64) string {
	if p >= 0 && p <= 1 {
		switch present.Percent(p)[0] {
		case '<':
			return `[<0.001]"<0.1%";0.0%`
		case '>':
			return `[>0.999]">99.9%";0.0%`
		}
	}
	return "0.0%"
}

// normalize reduces a cell to nil, a string, a finite float64 or a time in UTC.
func normalize(value any) any {
	switch v := value.(type) {
	case nil:
		return nil
	case string:
		if v == "" {
			return nil
		}
		return value
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil
		}
		return value
	case int:
		return float64(v)
	case int64:
		return float64(v)
	case plan.Optional:
		if !v.Set {
			return nil
		}
		return normalize(v.Value)
	case time.Time:
		if v.IsZero() {
			return nil
		}
		return v.UTC()
	default:
		return normalize(fmt.Sprint(v))
	}
}

func magnitude(value any) float64 {
	v, _ := value.(float64)
	return math.Abs(v)
}
