package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// Difference is how the inputs of two versions differ.
type Difference struct {
	From, To plan.Version
	Changes  []plan.Change

	// Summary has a phrase for each kind of change, however many cells it took:
	// "Fuel price of 37 NG plants up 20%". It is empty only if Changes is.
	Summary []string

	after schema.Case // nil in a Difference that was put together by hand
}

// NoChanges stands in for an empty Summary.
const NoChanges = "No input differs"

// NewDifference is NewDifferenceOf for one-year cases.
func NewDifference(from plan.Version, before *plan.Case, to plan.Version, after *plan.Case) Difference {
	return NewDifferenceOf(from, before, to, after)
}

// NewDifferenceOf compares the content of two versions of the same model.
func NewDifferenceOf(from plan.Version, before schema.Case, to plan.Version, after schema.Case) Difference {
	changes := plan.Changes(before, after)
	s := summary{before: before, after: after, phrases: []string{}}
	for _, sheet := range list.GroupBy(withoutEchoes(changes), func(c plan.Change) plan.Sheet { return c.Sheet }) {
		s.addSheet(sheet)
	}
	return Difference{from, to, changes, s.phrases, after}
}

// Unit returns the unit of a changed cell, or a blank if it has none.
func (d Difference) Unit(c plan.Change) string {
	if d.after == nil {
		return ""
	}
	column := columnOf(d.after.Schema().Sheet(string(c.Sheet)), c.Column)
	if column == nil {
		return ""
	}
	return column.Unit.In(schema.Setting(d.after, "currency").Text)
}

// columnOf finds a column of a sheet, or a quantity of the Outlook. It returns nil for any other name.
func columnOf(sheet *schema.Sheet, name string) *schema.Column {
	columns := slices.Clone(sheet.Columns)
	for _, column := range sheet.Columns {
		columns = append(columns, column.Choices...)
	}
	return schema.Find(columns, name)
}

// Across names what the Band of a change holds: "Band", or "Year" in an expansion case.
func (d Difference) Across() string {
	if d.after != nil && d.after.Schema() == expansion.Model {
		return "Year"
	}
	return "Band"
}

// Sentences returns the summary as sentences. There is always at least one.
func (d Difference) Sentences() []string {
	if len(d.Summary) == 0 {
		return []string{NoChanges + "."}
	}
	return list.Map(d.Summary, func(phrase string) string { return phrase + "." })
}

// Brief returns the summary on one line, counting the phrases after the first few.
func (d Difference) Brief() string {
	return cmp.Or(strings.Join(words.Abridge(d.Summary, mostNamed, "And %s", "other change"), ". "), NoChanges)
}

// Place names the row, and the band if there is one, that a change is in.
func Place(c plan.Change) string {
	if c.Band == "" || c.Name == "" {
		return c.Name + c.Band
	}
	return c.Name + ", " + c.Band
}

// IsYear reports whether a change is of a calendar year, which is written without
// a thousands separator and grows by no share.
func IsYear(c plan.Change) bool {
	sheet := expansion.Model.Sheet(string(c.Sheet))
	return sheet != nil && sheet.Column(c.Column) != nil && sheet.Column(c.Column).Unit == schema.UnitYear
}

// RelativeChange returns the share by which a number grew. It is blank unless the
// cell held a number other than zero, and still holds one.
func RelativeChange(c plan.Change) plan.Optional {
	if c.Old.Number.Value == 0 || !c.New.Number.Set || IsYear(c) {
		return plan.Optional{}
	}
	return plan.Some(c.New.Number.Value/c.Old.Number.Value - 1)
}

// Cell formats an input with all the digits that someone may have typed.
func Cell(v plan.Value) string {
	switch {
	case !v.Number.Set:
		return v.Text
	case v.Number.Value != 0 && math.Abs(v.Number.Value) < 1e-4:
		return fmt.Sprintf("%.12g", v.Number.Value)
	default:
		return trimmed(v.Number.Value, 12)
	}
}

// Growth formats a relative change with its sign: "+20%" or "-0.004%".
func Growth(share float64) string {
	return Signed(share, func(v float64) string { return trimmed(100*v, 3) + "%" })
}

// Signed formats a change, with a plus sign if it is a rise.
func Signed(v float64, format func(float64) string) string {
	if v > 0 && format(v) != format(0) {
		return "+" + format(v)
	}
	return format(v)
}

func rowNames(changes []plan.Change) []string {
	rows := list.GroupBy(changes, func(c plan.Change) string { return c.Name })
	return list.Map(rows, func(row []plan.Change) string { return row[0].Name })
}
