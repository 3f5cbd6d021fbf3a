package schema

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/words"
)

// Column describes one column of a sheet, or one setting.
type Column struct {
	Sheet    *Sheet
	Name     string
	Aliases  []string
	Words    string // the name as a person would say it, if spaces for underscores will not do
	Help     string
	Required bool

	Unit      Unit
	AboveZero bool     // zero is out of range too
	Max       float64  // zero: no upper end of its own
	Default   Optional // the number that a blank stands for, if any

	// Choices, if set, describe the only texts that the column takes.
	Choices []*Column

	// Names, if set, lists the names that the column's text may refer to.
	Names func(Case) []string

	// Cause is the group of inputs with which a cost bridge changes the column. It
	// is blank if the column cannot bear on the cost.
	Cause Group

	Cells Cells
}

// Group is a set of inputs that a cost bridge changes together.
type Group string

// Cells reaches a column's values in a case. Rows count from 0, and the settings
// are row 0. It is empty for a column of a sheet that has a Layout.
type Cells struct {
	Get func(c Case, row int) Value
	Set func(c Case, row int, v Value)
}

// Field returns the Cells of a column that is kept as a field. A blank is kept
// as zero in a float64 or an int.
func Field[C Case, T string | float64 | int | Optional](field func(c C, row int) *T) Cells {
	return Cells{
		Get: func(c Case, row int) (v Value) {
			switch kept := any(field(c.(C), row)).(type) {
			case *string:
				v.Text = *kept
			case *float64:
				v.Number = Optional{*kept, *kept != 0}
			case *int:
				v.Number = Optional{float64(*kept), *kept != 0}
			case *Optional:
				v.Number = *kept
			}
			return v
		},
		Set: func(c Case, row int, v Value) {
			switch kept := any(field(c.(C), row)).(type) {
			case *string:
				*kept = v.Text
			case *float64:
				*kept = v.Number.Or(0)
			case *int:
				*kept = int(v.Number.Or(0))
			case *Optional:
				*kept = v.Number
			}
		},
	}
}

// Label says the column's name as a person would: "fuel price".
func (col *Column) Label() string { return cmp.Or(col.Words, strings.ReplaceAll(col.Name, "_", " ")) }

// Numeric reports whether the column holds numbers rather than text.
func (col *Column) Numeric() bool { return col.Unit != UnitNone }

// Stored reports whether Value and Set can reach the column.
func (col *Column) Stored() bool { return col.Cells.Get != nil }

// Value returns the column's value in a row as it would stand in a cell. A zero
// that only stands for a blank is blank.
func (col *Column) Value(c Case, row int) Value {
	v := col.Cells.Get(c, row)
	if col.Required && col.Numeric() && !v.Number.Set {
		return Number(0)
	}
	return v
}

// Number returns the number that a cell holds, or that its blank stands for.
func (col *Column) Number(c Case, row int) Optional {
	if n := col.Value(c, row).Number; n.Set {
		return n
	}
	return col.Default
}

// Set changes the column's value in a row. A column of years cannot keep a number
// that is out of its range, and returns the error of Check. Any other column
// keeps it, for validation to find.
func (col *Column) Set(c Case, row int, v Value) error {
	if v.Number.Set && col.Unit.IsWhole() {
		if err := col.Check(v.Number.Value); err != nil {
			return err
		}
	}
	col.Cells.Set(c, row, v)
	return nil
}

// Texts returns a text column's value in every row.
func (col *Column) Texts(c Case) []string {
	texts := make([]string, col.Sheet.Len(c))
	for row := range texts {
		texts[row] = col.Value(c, row).Text
	}
	return texts
}

// Respell gives each reference in a case the spelling of the name it refers to.
func Respell(c Case) {
	for _, sheet := range c.Schema().Sheets {
		for _, column := range sheet.Columns {
			if column.Names == nil {
				continue
			}
			spellings := map[string]string{}
			for _, name := range slices.Backward(column.Names(c)) {
				spellings[words.Fold(name)] = name
			}
			for row, text := range column.Texts(c) {
				if name, found := spellings[words.Fold(text)]; found && text != "" {
					column.Cells.Set(c, row, Value{Text: name})
				}
			}
		}
	}
}

const (
	// Largest is far above any real figure, and keeps the product of a few inputs finite.
	Largest = 1e30

	// LastYear is the latest calendar year. There is no earliest but 1, so that a
	// study may number its years.
	LastYear = 9999
)

// Range says in words which numbers the column takes.
func (col *Column) Range() string {
	var bounds string
	switch {
	case !col.Numeric():
		return ""
	case col.Unit == UnitYear:
		return "a year, such as 2030"
	case col.AboveZero && col.Max > 0:
		bounds = fmt.Sprintf("above 0 and at most %g", col.Max)
	case col.AboveZero:
		bounds = "above 0"
	case col.Max > 0:
		bounds = fmt.Sprintf("from 0 to %g", col.Max)
	default:
		bounds = "0 or more"
	}
	if col.Unit.IsWhole() {
		return "a whole number " + bounds
	}
	return bounds
}

// Check returns nil if a number is in the column's range, and otherwise an error
// that says what is wrong and what to write instead.
func (col *Column) Check(v float64) error {
	inRange := (v > 0 || v == 0 && !col.AboveZero) && v <= cmp.Or(col.Max, Largest)
	if col.Unit == UnitYear {
		inRange = 1 <= v && v <= LastYear
	}
	switch {
	case inRange && (v == math.Trunc(v) || !col.Unit.IsWhole()):
		return nil
	case math.IsNaN(v) || math.IsInf(v, 0):
		return fmt.Errorf("%s is not a finite number", col.Name)
	case math.Abs(v) > Largest:
		return fmt.Errorf("%s is %g, which is too large to be meant; for no limit, leave a limit blank", col.Name, v)
	case col.Unit.IsFraction() && v > 1 && v <= 100:
		return fmt.Errorf("%s is %s but must be %s; for a percentage, write %[2]s%% or %[4]s", col.Name, words.Typed(v), col.Range(), words.Typed(v/100))
	default:
		return fmt.Errorf("%s is %s but must be %s", col.Name, words.Typed(v), col.Range())
	}
}
