package importer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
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
var shapes = map[plan.Unit][]role{
	plan.UnitShare:          {share},
	plan.UnitMW:             {power},
	plan.UnitHours:          {hour, year},
	plan.UnitMWhAYear:       {energy, year},
	plan.UnitFuelPerMWh:     {fuel, energy},
	plan.UnitFuelAnHour:     {fuel, hour},
	plan.UnitFuelAYear:      {fuel, year},
	plan.UnitMoneyAYear:     {money, year},
	plan.UnitMoneyPerMWYear: {money, power, year},
	plan.UnitMoneyPerMWh:    {money, energy},
	plan.UnitMoneyPerFuel:   {money, fuel},
	plan.UnitMoneyPerTonne:  {money, tonnes},
	plan.UnitTonnesAYear:    {tonnes, year},
	plan.UnitTonnesPerMWh:   {tonnes, energy},
	plan.UnitTonnesPerFuel:  {tonnes, fuel},
}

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

func cast(unit table.Unit, column *plan.Column) (casting, bool) {
	shape, result := shapes[column.Unit], casting{factor: unit.Scale}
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

func fits(unit table.Unit, column *plan.Column) bool {
	_, ok := cast(unit, column)
	return ok
}

// namesMeasure reports whether a unit has the term that the column's name ends
// with: the MWh of cost_per_mwh, or the MW of unit_mw.
func namesMeasure(unit table.Unit, column *plan.Column) bool {
	if shape := shapes[column.Unit]; len(shape) > 1 {
		return slices.ContainsFunc(unit.Per, shape[1].takes)
	}
	return len(unit.Of) > 0
}

// declared is the first currency or fuel unit that the file names.
type declared struct {
	table.Term
	where place
	title string
}

func (d declared) String() string {
	return fmt.Sprintf("%s in %s!%s", quote(d.title), d.where.sheet, d.where.cell())
}

// applyUnits sets each field's factor.
func (r *reader) applyUnits(g *grid) {
	// All fuel is counted in the unit that its price is for.
	for _, name := range []string{"fuel_price", "heat_rate"} {
		if f := g.field(name); f != nil && f.hasUnit && r.fuelUnit.Quantity == 0 {
			if c, _ := cast(f.unit, f.column); c.fuel.Quantity != 0 && (name == "fuel_price" || !perSmallUnit(f.unit)) {
				r.fuelUnit = declared{c.fuel, f.header, f.title}
			}
		}
	}
	for _, f := range g.fields {
		if f.factor = 1; !f.hasUnit {
			continue
		}
		factor, err := r.factor(f.unit, f.column, declared{where: f.header, title: f.title}, true)
		if err != nil {
			f.doubt = err.Error()
			r.problems.add(f.header, "%s: %v", quote(f.title), err)
			continue
		}
		f.factor = factor
	}
	if f := g.field(efficiencyColumn.Name); f != nil && f.doubt == "" && r.fuelInMWh() == 0 {
		f.doubt = "it gives a heat rate only if fuel is priced by its heat; name the unit in the price's header, as in \"fuel_price ($/GJ)\" or \"fuel_price (€/MWh_th)\", or give heat_rate instead"
		r.problems.add(f.header, "%s: %s", quote(f.title), f.doubt)
	}
	r.checkBandUnits(g)
	r.checkHeatRateUnits(g)
}

func perSmallUnit(unit table.Unit) bool {
	return slices.ContainsFunc(unit.Per, func(term table.Term) bool { return term.Size != 1 })
}

// factor returns what converts a written unit to the column's own. A header
// may declare the unit of fuel; one cell speaks for its own fuel only.
func (r *reader) factor(unit table.Unit, column *plan.Column, source declared, isHeader bool) (float64, error) {
	c, ok := cast(unit, column)
	if !ok {
		return 0, fmt.Errorf("that is not a unit for %s; enter a plain number", column.Unit)
	}
	if !table.SameCurrency(c.currency, r.currency.Currency) {
		return 0, fmt.Errorf("its currency is not that of %s; convert all money to one currency", r.currency)
	}
	if r.currency.Currency == "" {
		r.currency, r.currency.Currency = source, c.currency
	}
	if c.fuel.Quantity == 0 {
		return c.factor, nil
	}
	switch {
	case c.fuel.Quantity == table.Energy && !r.countsMWhOfFuel(column, source.title):
		forOutput := map[plan.Unit]string{plan.UnitTonnesPerFuel: "; for output, head it co2_per_mwh", plan.UnitMoneyPerFuel: "; for output, add it to vom_per_mwh"}
		return 0, errors.New("this could count MWh of fuel or MWh of output; for fuel, write the unit as MWh_th" + forOutput[column.Unit])
	case r.fuelUnit.Quantity == 0 && column.Unit == plan.UnitFuelPerMWh && perSmallUnit(unit):
		return 0, errors.New("it cannot be converted without the unit that fuel is priced in; name that in its header, as in \"fuel_price ($/MMBtu)\", or give fuel per MWh")
	case r.fuelUnit.Quantity == 0:
		if isHeader {
			r.fuelUnit, r.fuelUnit.Term = source, c.fuel
		}
		return c.factor, nil
	case r.fuelUnit.Quantity != c.fuel.Quantity && inMWh(c.fuel) > 0 && r.fuelInMWh() > 0:
		return table.Convert(c.factor, math.Pow(r.fuelInMWh()/inMWh(c.fuel), c.fuelPower)), nil
	case r.fuelUnit.Quantity != c.fuel.Quantity:
		return 0, fmt.Errorf("it counts fuel in a unit that cannot be converted to that of %s; use one unit", r.fuelUnit)
	case c.fuelPower > 0:
		return table.Convert(c.factor, c.fuel.Size/r.fuelUnit.Size), nil
	default:
		return table.Convert(c.factor, r.fuelUnit.Size/c.fuel.Size), nil
	}
}

// countsMWhOfFuel reports whether the MWh in the title of a column of fuel can be
// trusted to be one of fuel.
func (r *reader) countsMWhOfFuel(column *plan.Column, title string) bool {
	plants := r.grids[plan.SheetPlants]
	switch {
	case column.Name == "heat_rate", thermalEnergy.MatchString(title), strings.Contains(table.Fold(title), "whth"):
		return true
	case plants == nil, electricEnergy.MatchString(title):
		return false
	case plants.field("heat_rate") == nil:
		return column.Name == "fuel_price" && plants.field(efficiencyColumn.Name) != nil
	}
	of := plants.field("heat_rate").unit.Of
	return len(of) == 1 && of[0].Quantity == table.Energy
}

// cellFactor converts a unit typed in a cell, as in "1.2 GW" or "$21.5M".
func (r *reader) cellFactor(f *field, written string, at place) (float64, error) {
	unit, err := table.ParseUnit(written)
	if err != nil {
		return 0, err
	}
	factor, err := r.factor(unit, f.column, declared{where: at, title: written}, false)
	switch {
	case err != nil:
		return 0, err
	case isBareCurrency(unit):
		return f.factor, nil // $40 under "$k" is 40 thousand
	case f.factor != 1 && f.factor != factor:
		return 0, fmt.Errorf("its unit is not that of the header %s; use one of them", quote(f.title))
	default:
		return factor, nil
	}
}

// checkBandUnits refuses a unit that stands over some bands only: it was
// probably meant for them all.
func (r *reader) checkBandUnits(g *grid) {
	scaled := slices.IndexFunc(g.fields, func(f *field) bool { return f.band != plan.Nowhere && f.factor != 1 })
	bare := slices.IndexFunc(g.fields, func(f *field) bool { return f.band != plan.Nowhere && !f.hasUnit })
	if scaled >= 0 && bare >= 0 {
		r.problems.add(g.fields[bare].header, "%s has no unit, but the band in %s has one; give each band's column its unit", quote(g.fields[bare].title), g.fields[scaled].header.cell())
	}
}

// checkHeatRateUnits refuses heat rates without a unit when those on Plants were
// converted: they could be in either unit.
func (r *reader) checkHeatRateUnits(g *grid) {
	plants := r.grids[plan.SheetPlants]
	if g.kind != plan.SheetHeatRates || plants == nil {
		return
	}
	usual := plants.field("heat_rate")
	bare := slices.IndexFunc(g.fields, func(f *field) bool {
		return f.band != plan.Nowhere && !f.hasUnit && g.hasFigures(f)
	})
	if usual != nil && usual.factor != 1 && bare >= 0 {
		g.fields[bare].doubt = "no unit"
		r.problems.add(g.fields[bare].header, "%s has no unit, but the heat rates under %s in %s!%s were converted; give each band's column its unit", quote(g.fields[bare].title), quote(usual.title), plants.Name, usual.header.cell())
	}
}

func (r *reader) checkCurrencySetting() {
	unit, err := table.ParseUnit(r.c.Currency)
	switch {
	case err != nil:
	case unit.Scale != 1 && len(unit.Of) == 1 && strings.ContainsAny(r.c.Currency, "0kKmM千万億"):
		at := r.locate(plan.Fault{Sheet: plan.SheetCase, Band: plan.Nowhere, Column: "currency"})
		r.warnings.addCostly(at, "currency %s is only a label, so every amount must be in it, the prices of fuel and CO2 too", quote(r.c.Currency))
	case len(unit.Of) == 1 && !table.SameCurrency(unit.Of[0].Currency, r.currency.Currency):
		r.warnings.addCostly(r.currency.where, "%s is not in the case's currency, %s; nothing was converted", quote(r.currency.title), quote(r.c.Currency))
	}
}
