package present

import (
	"cmp"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// releasedNames are the one-year inputs that a sweep does not call by their label.
// These names head columns of its workbook and appear in its JSON, so they stay.
var releasedNames = map[string]string{
	"vom_per_mwh":  "Fleet operating cost",
	"co2_per_fuel": "CO2 content of fuel",
	"unit_mw":      "Unit size",
	"co2_per_mwh":  "New plant CO2",
}

// InputName names what a range varies: "Fuel price (NG)".
func InputName(r plan.Range) string {
	name := words.Capitalize(r.Column().Label())
	if r.Column().Sheet.Noun == "candidate" {
		name = "New plant " + r.Column().Label()
	}
	if slices.Contains(plan.Model.Sheets, r.Column().Sheet) {
		name = cmp.Or(releasedNames[r.Column().Name], name)
	}
	if rows := r.Target.Rows(); len(rows) > 0 {
		name += " (" + strings.Join(rows, ", ") + ")"
	}
	return name
}

// InputUnit says what a range's values are: "factor", "USD per tonne" or "MW added".
func InputUnit(r plan.Range, currency string) string {
	unit := r.Column().Unit.In(currency)
	return map[plan.Op]string{
		plan.OpSet: unit, plan.OpAdd: unit + " added", plan.OpSubtract: unit + " taken off", plan.OpMultiply: "factor", plan.OpDivide: "divisor",
	}[r.Op]
}

// InputValue writes one value of a range with what it does: "60" or "× 1.2".
func InputValue(r plan.Range, value float64) string {
	sign := map[plan.Op]string{plan.OpAdd: "+ ", plan.OpSubtract: "− ", plan.OpMultiply: "× ", plan.OpDivide: "÷ "}[r.Op]
	if r.Column().Unit == schema.UnitYear {
		return sign + words.Typed(value)
	}
	return sign + Exact(value)
}

// Exact formats a number with all the digits that were meant.
func Exact(v float64) string { return trimmed(v, 12) }
