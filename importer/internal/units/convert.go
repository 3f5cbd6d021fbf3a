package units

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// Source is the text that names a unit, and its place.
type Source struct{ Text, Sheet, Cell string }

func (s Source) String() string {
	return fmt.Sprintf("%s in %s!%s", typed.Quote(s.Text), s.Sheet, s.Cell)
}

// Declared is the first currency or unit of fuel that a file names.
type Declared struct {
	table.Term
	Source
}

// Converter brings all of a file's money to one currency, and its fuel to one unit.
type Converter struct {
	Currency, Fuel Declared

	// MWhIsFuel lists the units of columns in whose titles a bare MWh can be trusted
	// to be one of fuel, and not of output.
	MWhIsFuel []schema.Unit
}

// DeclareFuel takes the unit of fuel from a header, unless one is known. A heat rate
// in Btu per kWh declares none, since no fuel is priced by the Btu.
func (v *Converter) DeclareFuel(unit table.Unit, own schema.Unit, source Source) {
	c, _ := cast(unit, own)
	if v.Fuel.Quantity == 0 && c.fuel.Quantity != 0 && (own != schema.UnitFuelPerMWh || !isPerSmallUnit(unit)) {
		v.Fuel = Declared{c.fuel, source}
	}
}

func isPerSmallUnit(unit table.Unit) bool {
	return slices.ContainsFunc(unit.Per, func(term table.Term) bool { return term.Size != 1 })
}

// Factor returns what converts a written unit to a column's own. While no unit of
// fuel is declared, the one that is written is taken to be its fuel's own.
func (v *Converter) Factor(unit table.Unit, own schema.Unit, source Source) (float64, error) {
	c, ok := cast(unit, own)
	if !ok {
		return 0, fmt.Errorf("that is not a unit for %s; enter a plain number", own)
	}
	if !table.SameCurrency(c.currency, v.Currency.Currency) {
		return 0, fmt.Errorf("its currency is not that of %s; convert all money to one currency", v.Currency.Source)
	}
	if v.Currency.Currency == "" {
		v.Currency = Declared{table.Term{Currency: c.currency}, source}
	}
	switch {
	case c.fuel.Quantity == 0:
		return c.factor, nil
	case c.fuel.Quantity == table.Energy && !v.countsMWhOfFuel(own, source.Text):
		forOutput := map[schema.Unit]string{schema.UnitTonnesPerFuel: "; for output, head it co2_per_mwh", schema.UnitMoneyPerFuel: "; for output, add it to vom_per_mwh"}
		return 0, errors.New("this could count MWh of fuel or MWh of output; for fuel, write the unit as MWh_th" + forOutput[own])
	case v.Fuel.Quantity == 0 && own == schema.UnitFuelPerMWh && isPerSmallUnit(unit):
		return 0, errors.New(`it cannot be converted without the unit that fuel is priced in; name that in its header, as in "fuel_price ($/MMBtu)", or give fuel per MWh`)
	case v.Fuel.Quantity == 0:
		return c.factor, nil
	case v.Fuel.Quantity == c.fuel.Quantity:
		return table.Convert(c.factor, math.Pow(c.fuel.Size/v.Fuel.Size, c.fuelPower)), nil
	case inMWh(c.fuel) > 0 && v.FuelInMWh() > 0:
		return table.Convert(c.factor, math.Pow(v.FuelInMWh()/inMWh(c.fuel), c.fuelPower)), nil
	default:
		return 0, fmt.Errorf("it counts fuel in a unit that cannot be converted to that of %s; use one unit", v.Fuel.Source)
	}
}

func (v *Converter) countsMWhOfFuel(own schema.Unit, title string) bool {
	isThermal := own == schema.UnitFuelPerMWh || IsPerMWhOfFuel(title) || strings.Contains(table.Fold(title), "whth")
	return isThermal || slices.Contains(v.MWhIsFuel, own) && !IsPerMWhOfOutput(title)
}

// FuelIn reports whether a written unit names a unit of fuel, and whether that is
// another than the declared one. Btu per kWh goes with MMBtu, and kJ per kWh with GJ.
func (v *Converter) FuelIn(unit table.Unit, own schema.Unit) (isNamed, isOther bool) {
	c, _ := cast(unit, own)
	if c.fuel.Quantity == 0 {
		return false, false
	}
	ratio := table.Convert(c.fuel.Size, 1/v.Fuel.Size)
	isPart := own == schema.UnitFuelPerMWh && isPerSmallUnit(unit) && (math.Abs(ratio/1e-6-1) < 1e-9 || math.Abs(ratio/1e-3-1) < 1e-9)
	return true, c.fuel.Quantity != v.Fuel.Quantity || c.fuel.Size != v.Fuel.Size && !isPart
}

// FuelInMWh returns how many of the declared unit of fuel hold one MWh of heat, or
// zero if fuel is not known to be counted by its heat.
func (v *Converter) FuelInMWh() float64 { return inMWh(v.Fuel.Term) }

func inMWh(fuel table.Term) float64 {
	const gigajoulesInMWh = 3.6
	switch fuel.Quantity {
	case table.Heat:
		return gigajoulesInMWh / fuel.Size
	case table.Energy:
		return 1 / fuel.Size
	default:
		return 0
	}
}
