// Package units converts the units that people write in headers, cells and notes
// to those of a schema's columns.
package units

import (
	"regexp"
	"slices"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// role is the part that a term plays in a column's unit.
type role struct {
	quantity table.Quantity // zero for fuel, which may be counted in many ways
	size     float64        // of the column's own term
}

var (
	money  = role{table.Money, 1}
	power  = role{table.Power, 1}
	energy = role{table.Energy, 1}
	tonnes = role{table.Mass, 1}
	share  = role{table.Share, 1}
	hour   = role{table.Time, 1}
	year   = role{table.Time, table.HoursInYear}
	fuel   = role{}
)

// shapes spells out each unit: what it counts, and then what per.
var shapes = map[schema.Unit][]role{
	schema.UnitShare:          {share},
	schema.UnitRate:           {share, year},
	schema.UnitYear:           {year},
	schema.UnitYears:          {year},
	schema.UnitDuration:       {hour},
	schema.UnitHours:          {hour, year},
	schema.UnitMW:             {power},
	schema.UnitMWAYear:        {power, year},
	schema.UnitMWhAYear:       {energy, year},
	schema.UnitGWhAYear:       {{table.Energy, 1000}, year},
	schema.UnitFuelPerMWh:     {fuel, energy},
	schema.UnitFuelAnHour:     {fuel, hour},
	schema.UnitFuelAYear:      {fuel, year},
	schema.UnitMoneyAYear:     {money, year},
	schema.UnitMoneyPerMW:     {money, power},
	schema.UnitMoneyPerMWYear: {money, power, year},
	schema.UnitMoneyPerMWh:    {money, energy},
	schema.UnitMoneyPerFuel:   {money, fuel},
	schema.UnitMoneyPerTonne:  {money, tonnes},
	schema.UnitTonnesAYear:    {tonnes, year},
	schema.UnitTonnesPerMWh:   {tonnes, energy},
	schema.UnitTonnesPerFuel:  {tonnes, fuel},
}

// Counts returns what a column's unit counts: Money for money per MWh. It is zero for fuel.
func Counts(own schema.Unit) table.Quantity {
	if len(shapes[own]) == 0 {
		return 0
	}
	return shapes[own][0].quantity
}

// HasFuel reports whether a column's figures depend on the unit in which fuel is counted.
func HasFuel(own schema.Unit) bool { return slices.Contains(shapes[own], fuel) }

func (ro role) takes(term table.Term) bool {
	switch ro {
	case fuel:
		return slices.Contains([]table.Quantity{table.Heat, table.Energy, table.Mass, table.Volume}, term.Quantity)
	case year: // a year has 12 months, but no set number of running hours
		return term.Quantity == table.Time && term.Size >= table.HoursInYear/12
	case hour:
		return term.Quantity == table.Time && term.Size <= 24
	default:
		return term.Quantity == ro.quantity
	}
}

// casting is a written unit set against a column's. A term left out is taken
// to be the column's own: "$k" will do for money a year.
type casting struct {
	factor    float64 // apart from the fuel
	currency  string
	fuel      table.Term // zero if none is named
	fuelPower float64    // 1 when fuel is counted, −1 when it is "per"
}

func cast(unit table.Unit, own schema.Unit) (casting, bool) {
	shape, result := shapes[own], casting{factor: unit.Scale}
	place := func(terms []table.Term, roles []role, exponent float64) bool {
		roles = slices.Clone(roles)
		for _, term := range terms {
			i := slices.IndexFunc(roles, func(ro role) bool { return ro.takes(term) })
			switch {
			case i < 0:
				return false
			case roles[i] == fuel:
				result.fuel, result.fuelPower = term, exponent
			case exponent > 0:
				result.factor, result.currency = result.factor*term.Size/roles[i].size, term.Currency
			default:
				result.factor *= roles[i].size / term.Size
			}
			roles = slices.Delete(roles, i, i+1)
		}
		return true
	}
	ok := len(shape) > 0 && place(unit.Of, shape[:1], 1) && place(unit.Per, shape[1:], -1)
	result.factor = table.Convert(1, result.factor)
	return result, ok
}

// Fits reports whether a written unit can be converted to a column's own.
func Fits(unit table.Unit, own schema.Unit) bool {
	_, ok := cast(unit, own)
	return ok
}

// NamesMeasure reports whether a unit has the term that the column's name ends
// with: the MWh of cost_per_mwh, or the MW of unit_mw.
func NamesMeasure(unit table.Unit, own schema.Unit) bool {
	if shape := shapes[own]; len(shape) > 1 {
		return slices.ContainsFunc(unit.Per, shape[1].takes)
	}
	return len(unit.Of) > 0
}

// IsBareCurrency reports whether a unit is a currency and nothing more.
func IsBareCurrency(unit table.Unit) bool {
	factor, isMoney := unit.In(table.Money)
	return isMoney && factor == 1
}

// IsPer reports whether a unit is for each of some quantity.
func IsPer(unit table.Unit, quantity table.Quantity) bool {
	return slices.ContainsFunc(unit.Per, func(term table.Term) bool { return term.Quantity == quantity })
}

// These report whether a title says that its MWh is one of fuel, or one of output.
var (
	IsPerMWhOfFuel   = regexp.MustCompile(`(?i)(?:/|per)[\s_]*[kmg]wh[\s_,(-]*(?:th|(?:of )?fuel|[hl]hv)`).MatchString
	IsPerMWhOfOutput = regexp.MustCompile(`(?i)(?:/|per)[\s_]*[kmg]wh[\s_,(-]*(?:e\b|el|sent|as.gen|of output)`).MatchString
)
