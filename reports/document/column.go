package document

import (
	"math"
	"strings"
	"time"

	"github.com/capplan/capplan/reports/present"
)

// Kind is what a column holds. It is set by the function that makes the column.
type Kind int

// The kinds of column. Those from NumberKind on hold numbers.
const (
	TextKind Kind = iota
	ProseKind
	DayKind
	MixedKind
	NumberKind
	MoneyKind
	ExactKind
	PercentKind
	QuantityKind
	VerbatimKind
)

// Column describes a column of a table, a key figure or an axis of a chart.
type Column struct {
	Name, Unit string
	Kind       Kind
	Detail     Detail

	summed bool
	signed bool
	format func(float64) string
}

// Text is a column of names or words.
func Text(name string) Column { return Column{Name: name, Kind: TextKind} }

// Prose is a column of sentences, which takes the room that the others leave.
func Prose(name string) Column { return Column{Name: name, Kind: ProseKind} }

// Day is a column of dates, without their time of day.
func Day(name string) Column { return Column{Name: name, Kind: DayKind} }

// Mixed is a column of words, times and numbers, each formatted on its own.
func Mixed(name string) Column { return Column{Name: name, Kind: MixedKind} }

// Year is a column of calendar years, or of other numbers that serve as names.
// They have no thousands separator.
func Year(name string) Column { return Column{Name: name, Kind: TextKind} }

// Number is a column of quantities. They share as many decimals as suit the
// largest, but one that would then look like zero gets more.
func Number(name, unit string) Column { return Column{Name: name, Unit: unit, Kind: NumberKind} }

// Money is a Number column that never has just one decimal.
func Money(name, unit string) Column { return Column{Name: name, Unit: unit, Kind: MoneyKind} }

// Exact is a column of counts or inputs, shown with the decimals they were given.
func Exact(name, unit string) Column { return Column{Name: name, Unit: unit, Kind: ExactKind} }

// Percent is a column of chances or shares, from 0 to 1.
func Percent(name string) Column { return Column{Name: name, Kind: PercentKind} }

// Quantity is a column of numbers in differing units. Each has its own decimals.
func Quantity(name, unit string) Column { return Column{Name: name, Unit: unit, Kind: QuantityKind} }

// Verbatim is a column of numbers that someone will copy, each shown to twelve digits.
func Verbatim(name string) Column { return Column{Name: name, Kind: VerbatimKind} }

// In sets the unit.
func (c Column) In(unit string) Column { c.Unit = unit; return c }

// At sets the level of detail.
func (c Column) At(detail Detail) Column { c.Detail = detail; return c }

// Summed puts the column's sum in a closing Total row.
func (c Column) Summed() Column { c.summed = true; return c }

// Signed marks a column of changes, in which a rise is written with a plus sign.
func (c Column) Signed() Column { c.signed = true; return c }

// WrittenBy sets the function that turns the column's numbers into text. A medium
// that keeps numbers as numbers goes by the column's kind.
func (c Column) WrittenBy(format func(float64) string) Column { c.format = format; return c }

// Label returns the name with the unit: "Peak (MW)".
func (c Column) Label() string {
	if c.Unit == "" {
		return c.Name
	}
	return c.Name + " (" + c.Unit + ")"
}

// IsNumeric reports whether the column holds numbers, and so is set to the right.
func (c Column) IsNumeric() bool { return c.Kind >= NumberKind }

// Format returns the text of a cell. Shared is the column's entry in [Table.Decimals].
func (c Column) Format(cell Cell, shared int) string {
	if cell.Text != "" {
		return cell.Text
	}
	switch v := cell.Value.(type) {
	case string:
		return v
	case time.Time:
		if c.Kind == DayKind {
			return v.Format(time.DateOnly)
		}
		return v.Format("2006-01-02 15:04")
	case float64:
		format := func(v float64) string { return c.formatNumber(v, shared) }
		if c.signed {
			return present.Signed(v, format)
		}
		return format(v)
	default:
		return ""
	}
}

func (c Column) formatNumber(v float64, shared int) string {
	switch {
	case c.format != nil:
		return c.format(v)
	case c.Kind == TextKind:
		return strings.ReplaceAll(present.Exact(v), ",", "")
	case c.Kind == PercentKind && v >= 0 && v <= 1:
		return present.Percent(v)
	case c.Kind == PercentKind:
		return present.Fixed(100*v, 1) + "%"
	case c.Kind == ExactKind:
		return present.Exact(v)
	default:
		return present.Fixed(v, c.Decimals(v, shared))
	}
}

// Decimals returns the decimals to show of v. Shared is as for Format.
func (c Column) Decimals(v float64, shared int) int {
	v = math.Abs(v)
	switch {
	case c.Kind == QuantityKind || c.Kind == VerbatimKind || c.Kind == MixedKind:
		return c.ownDecimals(v)
	case v <= 0.5*math.Pow10(-shared): // A little must not look like nothing.
		return max(shared, present.Decimals(v, 1))
	default:
		return shared
	}
}

// ownDecimals returns the decimals that a number of size v would get on its own.
func (c Column) ownDecimals(v float64) int {
	given := givenDecimals(v)
	most := c.mostDecimals(v)
	if c.Kind == MoneyKind && given > 0 {
		given = max(given, 2)
	}
	return min(given, most)
}

// mostDecimals returns the most decimals that a number of size v is worth.
func (c Column) mostDecimals(v float64) int {
	const all = 12
	switch {
	case c.Kind == VerbatimKind:
		return all
	case c.Kind == ExactKind || c.Kind == MixedKind:
		return max(present.Decimals(v, 6), 2)
	case c.Kind == QuantityKind:
		return present.Decimals(v, 4)
	case c.Kind == MoneyKind && v < 1e4:
		return max(present.Decimals(v, 4), 2)
	case c.Kind == NumberKind && v < 1e5:
		return max(present.Decimals(v, 3), 1)
	default:
		return 0
	}
}

// givenDecimals counts the decimals of v, leaving out the noise in its last digits.
func givenDecimals(v float64) int {
	if v == math.Trunc(v) {
		return 0
	}
	_, fraction, _ := strings.Cut(present.Exact(v), ".")
	return len(fraction)
}
