package importer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// oneYearReader reads the sheets of a one-year case.
type oneYearReader struct {
	*reader
	c     *plan.Case
	bands map[string]int // by folded name
}

func readOneYear(common *reader) {
	r := oneYearReader{reader: common, c: common.c.(*plan.Case)}
	r.readSettings()
	r.readList(r.layoutOf(plantsSheet, totals.Fleet))
	r.readBands()
	if g := r.readList(r.layoutOf(candidatesSheet, totals.Candidates)); g != nil {
		r.warnOfOvernightCosts(g)
	}
	r.readFuels(r.layoutOf(fuelsSheet, totals.Other))
	r.readScenarios()
	r.readHeatRates()
	r.unifyFuels()
	schema.Respell(r.c)
}

// indexOf returns the first row of each name, folded.
func indexOf(names []string) map[string]int {
	rows := map[string]int{}
	for i, name := range slices.Backward(names) {
		rows[words.Fold(name)] = i
	}
	return rows
}

// isIn returns a totals.Table's IsName for the names that indexOf has listed.
func isIn(names map[string]int) func(string, bool) bool {
	return func(label string, _ bool) bool {
		_, found := names[words.Fold(label)]
		return found && label != ""
	}
}

// readFuels reads the Fuels sheet, on which a row named like a total is a fuel if some plant burns it.
func (r *reader) readFuels(lay layout) {
	lay.totals.IsName = isIn(indexOf(r.model.Sheet(plantsSheet).Column("fuel").Texts(r.c)))
	r.readList(lay)
}

func (r *oneYearReader) readBands() {
	// Scenarios may have a total of its own, so it does not speak for a row that adds up.
	lay, labels := r.layoutOf(bandsSheet, totals.Other), sync.OnceValue(r.labelsOnScenarios)
	lay.totals.IsName = func(label string, addsUp bool) bool { return !addsUp && labels()[typed.BareLabel(label)] }
	r.readList(lay)
	r.bands = indexOf(lay.kind.Columns[0].Texts(r.c))
}

// labelsOnScenarios returns the bare texts of that sheet that read like totals.
func (r *oneYearReader) labelsOnScenarios() map[string]bool {
	labels := map[string]bool{}
	for _, i := range r.sheets[scenariosSheet] {
		sheet, err := r.book.Load(i)
		if err != nil { // reported when the sheet is read
			continue
		}
		for _, row := range sheet.Rows {
			for _, cell := range row.Cells {
				if totals.LooksLikeLabel(cell.Text) {
					labels[typed.BareLabel(cell.Text)] = true
				}
			}
		}
	}
	return labels
}

// byBand returns the layout of a sheet that may have a column of figures for each band.
func (r *oneYearReader) byBand(name string, figures *schema.Column) layout {
	lay := r.layoutOf(name, totals.Other)
	lay.words.Group, lay.claim = figures, r.claimBand
	lay.words.Across = func(name string) (int, *schema.Column) {
		if j, found := r.bands[words.Fold(name)]; found {
			return j, figures
		}
		return 0, nil
	}
	return lay
}

// claimBand refuses figures under a title that can only be meant for a band.
func (r *oneYearReader) claimBand(g *grid, t header.Title) bool {
	if g.words.Across == nil || !r.knowsBands() || !g.isMostlyFigures(t) || g.words.NearMiss(t.Text, true, g.lacks) != nil {
		return false
	}
	// Demand adds up to a peak, but heat rates do not.
	isBandsOwn := g.is(heatRatesSheet) && strings.HasPrefix(table.Fold(t.Text), "peak")
	j := r.nearestBand(t.Text)
	isSlip := j >= 0 && g.across(j) == nil
	if isSideTitle(t.Text) && !isBandsOwn || g.isSetOff(t) && !isSlip {
		return false
	}
	r.problems.add(g.placeOf(t), "%s", r.unknownBand(t.Text))
	if isSlip {
		g.fields = append(g.fields, g.newField(header.Match{Column: g.words.Group, Across: j}, t))
	}
	return true
}

// knowsBands reports whether references to bands can be judged at all.
func (r *oneYearReader) knowsBands() bool {
	g := r.grids[bandsSheet]
	return g != nil && g.key() != nil && len(g.rows) > 0
}

// nearestBand returns the band that a name is a slip for, or −1.
func (r *oneYearReader) nearestBand(name string) int {
	const mostCompared = 300
	return slices.IndexFunc(list.First(r.c.Bands, mostCompared), func(band plan.Band) bool {
		return len(r.problems.list) < maxFindings && words.IsSlip(table.Fold(name), table.Fold(band.Name))
	})
}

func (r *oneYearReader) unknownBand(name string) string {
	remedy := "use a name from there, or add the band"
	if j := r.nearestBand(name); j >= 0 {
		remedy = "did you mean " + typed.Quote(r.c.Bands[j].Name) + "?"
	}
	return "band " + typed.Quote(name) + " is not on the Bands sheet; " + remedy
}

// unifyFuels gives each fuel its commonest spelling on Plants.
func (r *oneYearReader) unifyFuels() {
	uses, spelling := map[string]int{}, map[string]string{}
	for _, plant := range r.c.Plants {
		uses[plant.Fuel] += 2
	}
	for _, fuel := range r.c.Fuels {
		uses[fuel.Name]++ // breaks a tie
	}
	for _, plant := range r.c.Plants {
		folded := words.Fold(plant.Fuel)
		if best, found := spelling[folded]; !found || uses[plant.Fuel] > uses[best] {
			spelling[folded] = plant.Fuel
		}
	}
	for i, plant := range r.c.Plants {
		r.c.Plants[i].Fuel = spelling[words.Fold(plant.Fuel)]
	}
	for f, fuel := range r.c.Fuels {
		r.c.Fuels[f].Name = cmp.Or(spelling[words.Fold(fuel.Name)], fuel.Name)
	}
}

var saysYearly = regexp.MustCompile(`annu|year|yr|年`)

// warnOfOvernightCosts finds a candidate whose yearly cost is as high as the whole
// price of building it.
func (r *oneYearReader) warnOfOvernightCosts(g *grid) {
	// In dollars and their like, only a plant that is cheap to run, such as a
	// reactor, costs more than the first figure a year. None costs the second.
	const highPerMW, impossiblePerMW, cheapPerMWh = 500e3, 1.5e6, 30
	isLikeDollar := r.isLikeDollar()
	for k, candidate := range r.c.Candidates {
		perMW, column := candidate.CostPerMW, "cost_per_mw"
		if perUnit := candidate.FixedCost / candidate.UnitMW.Or(1); candidate.UnitMW.Set && perUnit > perMW {
			perMW, column = perUnit, "fixed_cost"
		}
		f := g.field(column)
		if perMW < highPerMW || f.HasUnit && saysYearly.MatchString(strings.ToLower(f.Title)) {
			continue
		}
		lacksYear := column == "cost_per_mw" && f.HasUnit
		if lacksYear || isLikeDollar && (candidate.CostPerMWh > cheapPerMWh || perMW >= impossiblePerMW) {
			r.warnings.addCostly(g.place(g.rows[k], f.at), "candidate %s: %s is read as a yearly cost, and %.0f a kW looks like the overnight cost; enter the annuity on it plus the fixed O&M, or if it is yearly, put (a year) in the title", typed.Quote(candidate.Name), column, perMW/1000)
		}
	}
}

// isLikeDollar reports whether the case is known to count money in a unit worth about a dollar.
func (r *oneYearReader) isLikeDollar() bool {
	currency := r.units.Currency.Currency
	if unit, err := table.ParseUnit(r.c.Currency); err == nil && len(unit.Of) == 1 {
		currency = unit.Of[0].Currency
	}
	return slices.Contains(strings.Fields("$ € £ USD EUR GBP CHF CAD AUD NZD SGD"), currency)
}
