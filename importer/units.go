package importer

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/internal/units"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

func (f *field) source() units.Source {
	return units.Source{Text: f.Title, Sheet: f.header.sheet, Cell: f.header.cell()}
}

// refuseTitle reports a problem with a field's title, after which its cells are passed over.
func (r *reader) refuseTitle(f *field, format string, args ...any) {
	f.Doubt = fmt.Sprintf(format, args...)
	r.problems.add(f.header, "%s: %s", typed.Quote(f.Title), f.Doubt)
}

// applyUnits sets each field's factor.
func (r *reader) applyUnits(g *grid) {
	r.declareFuel(g)
	for _, f := range g.fields {
		r.applyUnit(f)
	}
	if f := g.field(header.Efficiency.Name); f != nil && f.Doubt == "" && r.units.FuelInMWh() == 0 {
		r.refuseTitle(f, `it gives a heat rate only if fuel is priced by its heat; name the unit in the price's header, as in "fuel_price ($/GJ)" or "fuel_price (€/MWh_th)", or give heat_rate instead`)
	}
	// A unit that stands over some bands only was probably meant for them all.
	scaled := g.find(func(f *field) bool { return f.isAcross() && f.factor != 1 })
	bare := g.find(func(f *field) bool { return f.isAcross() && !f.HasUnit && f.Column == g.words.Group })
	if scaled != nil && bare != nil {
		r.problems.add(bare.header, "%s has no unit, but the band in %s has one; give each band's column its unit", typed.Quote(bare.Title), scaled.header.cell())
	}
}

func (r *reader) applyUnit(f *field) {
	f.factor = 1
	if !f.HasUnit {
		return
	}
	factor, err := r.units.Factor(f.Unit, f.Column.Unit, f.source())
	if err != nil {
		r.refuseTitle(f, "%v", err)
		return
	}
	f.factor = factor
}

// declareFuel settles the unit in which all fuel is counted: that of its price, if one is named.
func (r *reader) declareFuel(g *grid) {
	price, rate, efficiency := g.field("fuel_price"), g.field("heat_rate"), g.field(header.Efficiency.Name)
	for _, f := range slices.Concat([]*field{price, rate}, g.fields) {
		if f != nil {
			r.units.DeclareFuel(f.Unit, f.Column.Unit, f.source())
		}
	}
	switch {
	case rate != nil && len(rate.Unit.Of) == 1 && rate.Unit.Of[0].Quantity == table.Energy:
		r.units.MWhIsFuel = []schema.Unit{schema.UnitMoneyPerFuel, schema.UnitTonnesPerFuel, schema.UnitFuelAYear, schema.UnitFuelAnHour}
	case rate == nil && efficiency != nil:
		r.units.MWhIsFuel = append(r.units.MWhIsFuel, schema.UnitMoneyPerFuel)
	}
	// If the prices are all on the Outlook, which is read later, any unit of heat will
	// do, provided that every other figure of fuel names its own.
	needsUnit := cmp.Or(efficiency, rate)
	if r.units.Fuel.Quantity == 0 && needsUnit != nil && (needsUnit.HasUnit || efficiency != nil) && len(r.sheets[outlookSheet]) > 0 && (price == nil || !g.hasFigures(price)) {
		heat := "GJ"
		if strings.Contains(table.Fold(needsUnit.Title), "btu") {
			heat = "MMBtu"
		}
		unit, _ := table.ParseUnit(heat) // both are known
		r.units.DeclareFuel(unit, schema.UnitFuelAYear, needsUnit.source())
		r.isFuelAssumed = true
	}
}

// cellFactor converts a unit typed in a cell, as in "1.2 GW" or "$21.5M".
func (r *reader) cellFactor(f *field, written string, at place) (float64, error) {
	unit, err := table.ParseUnit(written)
	if err != nil {
		return 0, err
	}
	factor, err := r.units.Factor(unit, f.Column.Unit, units.Source{Text: written, Sheet: at.sheet, Cell: at.cell()})
	switch {
	case err != nil:
		return 0, err
	case units.IsBareCurrency(unit):
		return f.factor, nil // $40 under "$k" is 40 thousand
	case f.factor != 1 && f.factor != factor:
		return 0, fmt.Errorf("its unit is not that of the header %s; use one of them", typed.Quote(f.Title))
	default:
		return factor, nil
	}
}

// checkUnitsAgree makes the checks that compare the titles of different sheets.
func (r *reader) checkUnitsAgree() {
	var fields []*field
	for _, sheet := range r.model.Sheets {
		if g := r.grids[sheet.Name]; g != nil {
			isRead := func(f *field) bool { return f.Doubt == "" && (sheet.Settings || g.hasFigures(f)) }
			fields = slices.Concat(fields, list.Where(g.fields, isRead), g.rowFields)
		}
	}
	r.checkHeatingValues(fields)
	r.checkBareTitles(fields)
	r.checkCurrencySetting()
}

// heatingValue finds the basis on which a title counts the heat of fuel.
var heatingValue = regexp.MustCompile(`\b(?:(hhv|gcv|higher heating)|lhv|ncv|lower heating)`)

// checkHeatingValues refuses a file that counts fuel by both its higher and its
// lower heating value. The ratio between them depends on the fuel.
func (r *reader) checkHeatingValues(fields []*field) {
	var first *field
	var firstIsHigher bool
	for _, f := range fields {
		switch found := heatingValue.FindStringSubmatch(header.Words(f.Title)); {
		case found == nil:
		case first == nil:
			first, firstIsHigher = f, found[1] != ""
		case firstIsHigher != (found[1] != ""):
			r.problems.add(f.header, "%s and %s count fuel by different heating values, which are about 11%% apart for gas and 5%% for coal; convert one of them, so that both are HHV or both LHV", typed.Quote(f.Title), first.source())
		}
	}
}

// checkBareTitles refuses a title without a unit where it could be in either of two:
// when the others name two units of fuel, or the same figure was converted elsewhere.
func (r *reader) checkBareTitles(fields []*field) {
	var otherFuel *field
	converted := map[string]*field{}
	for _, f := range slices.Backward(fields) {
		if _, isOther := r.units.FuelIn(f.Unit, f.Column.Unit); isOther && r.units.Fuel.Quantity != 0 {
			otherFuel = f
		}
		if f.factor != 1 && !f.isAcross() && !f.Column.Unit.IsFraction() {
			converted[f.Column.Name] = f
		}
	}
	for _, f := range fields {
		namesFuel, _ := r.units.FuelIn(f.Unit, f.Column.Unit)
		lacksFuel := units.HasFuel(f.Column.Unit) && !namesFuel
		isOwnUnit := !units.HasFuel(f.Column.Unit) && table.Fold(f.Title) == table.Fold(f.Column.Name)
		switch twin, title := converted[f.Column.Name], typed.Quote(f.Title); {
		case !f.HasUnit && twin != nil && !isOwnUnit:
			r.problems.add(f.header, "%s has no unit, but the figures of %s were converted; add its unit to its title", title, twin.source())
		case lacksFuel && r.isFuelAssumed:
			r.problems.add(f.header, "%s names no unit of fuel, which %s needs; add it to the title, as in ($/MMBtu) or (GJ)", title, r.units.Fuel.Source)
		case lacksFuel && otherFuel != nil:
			r.problems.add(f.header, "%s names no unit of fuel, and could be in that of %s or of %s; add its unit to its title", title, r.units.Fuel.Source, otherFuel.source())
		}
	}
}

func (r *reader) checkCurrencySetting() {
	currency, named := schema.Setting(r.c, "currency").Text, r.units.Currency
	at := r.locate(schema.Fault{Sheet: caseSheet, Band: schema.Nowhere, Column: "currency"})
	switch unit, err := table.ParseUnit(currency); {
	case err != nil || len(unit.Of) != 1:
	case unit.Scale != 1 && strings.ContainsAny(currency, "0kKmM千万億"):
		r.warnings.addCostly(at, "currency %s is only a label, so every amount must be in it, the prices of fuel and CO2 too", typed.Quote(currency))
	case !table.SameCurrency(unit.Of[0].Currency, named.Currency):
		r.warnings.addCostly(at, "%s is not in the case's currency, %s; nothing was converted", named.Source, typed.Quote(currency))
	}
}
