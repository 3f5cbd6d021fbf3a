package schema

import (
	"cmp"
	"strings"
)

// Unit is what a column's numbers measure.
type Unit string

// The units. "Money" is the case's currency, and "fuel" a fuel's own unit.
const (
	UnitNone           Unit = "" // text
	UnitShare          Unit = "0 to 1"
	UnitRate           Unit = "rate" // a share far below 1, so that 7 can only mean 7%
	UnitYear           Unit = "year" // of the calendar
	UnitYears          Unit = "years"
	UnitDuration       Unit = "hours"
	UnitHours          Unit = "hours a year"
	UnitMW             Unit = "MW"
	UnitMWAYear        Unit = "MW a year"
	UnitMWhAYear       Unit = "MWh a year"
	UnitGWhAYear       Unit = "GWh a year"
	UnitFuelPerMWh     Unit = "fuel per MWh"
	UnitFuelAnHour     Unit = "fuel an hour"
	UnitFuelAYear      Unit = "fuel a year"
	UnitMoneyAYear     Unit = "money a year"
	UnitMoneyPerMW     Unit = "money per MW"
	UnitMoneyPerMWYear Unit = "money per MW a year"
	UnitMoneyPerMWh    Unit = "money per MWh"
	UnitMoneyPerFuel   Unit = "money per unit of fuel"
	UnitMoneyPerTonne  Unit = "money per tonne"
	UnitTonnesAYear    Unit = "tonnes a year"
	UnitTonnesPerMWh   Unit = "tonnes per MWh"
	UnitTonnesPerFuel  Unit = "tonnes per unit of fuel"
	UnitOfRow          Unit = "the row's own unit" // see Across.Meaning
)

// In names the unit in a currency: "USD per MWh".
func (u Unit) In(currency string) string {
	return strings.Replace(string(u), "money", cmp.Or(currency, "money"), 1)
}

// IsFraction reports whether a number of this unit may be written as a percentage.
func (u Unit) IsFraction() bool { return u == UnitShare || u == UnitRate }

// IsWhole reports whether the unit counts whole years.
func (u Unit) IsWhole() bool { return u == UnitYear || u == UnitYears }

// IsAmount reports whether figures of this unit add up over rows, as capacities
// do and prices do not.
func (u Unit) IsAmount() bool {
	switch u {
	case UnitMW, UnitMWAYear, UnitMWhAYear, UnitGWhAYear, UnitFuelAnHour, UnitFuelAYear, UnitMoneyAYear, UnitTonnesAYear:
		return true
	default:
		return false
	}
}
