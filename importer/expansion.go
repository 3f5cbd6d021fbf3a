package importer

import (
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// holdsExpansion reports whether the book is an expansion case. It is if its Case
// sheet gives last_year. A book that has no Bands is one on less: it is half filled
// in, or words the setting otherwise.
func (r *reader) holdsExpansion() bool {
	lacksBands := !slices.ContainsFunc(r.book.Sheets(), func(name string) bool { return sheetNamed(plan.Model, name, r.book) == plan.Model.Sheet(bandsSheet) })
	lastYear := r.model.Sheet(caseSheet).Column("last_year")
	words := header.NewVocabulary(r.model.Sheet(caseSheet).Columns)
	for _, i := range r.sheets[caseSheet] {
		sheet, err := r.book.Load(i)
		if err != nil { // reported when the sheet is read
			continue
		}
		found := findSettings(sheet, words)
		for _, row := range list.First(sheet.Rows, maxSettingRows) {
			title := row.At(found.name).String()
			isGiven := table.Fold(title) == table.Fold(lastYear.Name) && isFilled(row.At(found.value))
			if m := words.Match(title); isGiven || lacksBands && m != nil && m.Column == lastYear {
				return true
			}
		}
	}
	return lacksBands && len(r.sheets[hoursSheet]) > 0
}

// expansionReader reads the sheets of an expansion case.
type expansionReader struct {
	*reader
	c *expansion.Case
}

func readExpansion(common *reader) {
	r := expansionReader{common, common.c.(*expansion.Case)}
	r.readSettings()
	if g := r.readList(r.list(plantsSheet, totals.Fleet, expansion.MaxPlants)); g != nil && len(g.rows) == 0 {
		r.warnings.addCostly(place{sheet: g.Name}, "there are no plants, so new plant must meet all demand; if that is meant, delete the sheet")
	}
	if g := r.readList(r.list(candidatesSheet, totals.Candidates, expansion.MaxCandidates)); g != nil && g.field(header.Intensity.Name) != nil {
		r.warnings.add(g.field(header.Intensity.Name).header, "co2_per_fuel takes the place of co2_per_mwh in an expansion case, so each figure was divided by its heat_rate")
	}
	r.readFuels(r.list(fuelsSheet, totals.Other, expansion.MaxPlants))
	r.readFutures()
	r.readOutlook()
	r.readHours()
	r.readList(r.list(ordersSheet, totals.Other, expansion.MaxCandidates*expansion.MaxYears))
	if g := r.grids[caseSheet]; g != nil && g.field("discount_rate") != nil && strings.Contains(table.Fold(g.field("discount_rate").Title), "nominal") {
		r.warnings.addCostly(g.field("discount_rate").header, "the discount rate is nominal, but is used as a real one, on costs that do not rise with inflation; take inflation out of it")
	}
}

// list returns the layout of a sheet that is a plain list of at most so many rows.
func (r *expansionReader) list(name string, kind totals.Kind, mostRows int) layout {
	lay := r.layoutOf(name, kind)
	lay.mostRows = mostRows
	if oneYear := plan.Model.Sheet(name); oneYear != nil {
		words := header.NewVocabulary(oneYear.Columns)
		lay.claim = func(g *grid, t header.Title) bool { return r.claimOneYearColumn(g, t, words.Match(t.Text)) }
	}
	return lay
}

// replacements say what an expansion case has in place of each sheet, column and
// setting that only one-year cases have.
var replacements = map[string]string{
	bandsSheet:          "the load goes on Hours, hour by hour or as slices of the year",
	scenariosSheet:      "futures go on Futures, and each one's peak_mw on Outlook",
	heatRatesSheet:      "each plant has one heat_rate, on Plants",
	"fleet_co2_cap_t":   "co2_cap_t takes its place, and covers new plant too",
	"hourly_fuel_limit": "divide it by the heat rate, and make capacity_mw no more than that",
	"band":              "a unit serves the whole load, and max_mw or the Orders sheet can limit it",
	"fixed_cost":        "give the overnight capital_cost_per_mw with life_years, and the yearly fom_per_mw",
	"cost_per_mw":       "give the overnight capital_cost_per_mw with life_years, and the yearly fom_per_mw",
	"cost_per_mwh":      "give heat_rate, fuel_price and vom_per_mwh, or the whole running cost as vom_per_mwh",
}

const onlyOneYear = "only one-year cases have %s; in an expansion case, %s; then delete it, or add \"(skip)\" to its name"

// claimOneYearColumn refuses a filled column that only one-year cases have.
func (r *expansionReader) claimOneYearColumn(g *grid, t header.Title, m *header.Match) bool {
	if m == nil || replacements[m.Column.Name] == "" {
		return false
	}
	if g.holds(int(t.Column), func(cell table.Cell) bool { return isNonZero(cell) || isFilled(cell) && !m.Column.Numeric() }) {
		r.problems.add(g.placeOf(t), onlyOneYear, m.Column.Name, replacements[m.Column.Name])
	}
	return true
}

// claimReferences refuses an unknown column that holds the names of futures, if the column for those is absent.
func (r *expansionReader) claimReferences(g *grid, t header.Title, name string, rows []table.Row, futures []string) bool {
	known := indexOf(futures)
	if g.field(name) != nil || !slices.ContainsFunc(rows, func(row table.Row) bool { return isIn(known)(row.At(int(t.Column)).String(), false) }) {
		return false
	}
	r.problems.add(g.placeOf(t), looksMeant, "column", name, typed.Quote(t.Text))
	g.holdPlace(g.kind.Column(name), t)
	return true
}

func (r *expansionReader) readFutures() {
	lay := r.list(futuresSheet, totals.Scenarios, expansion.MaxFutures)
	lay.claim = func(g *grid, t header.Title) bool {
		// A column that names the first future below its own row says what the others split from.
		return g.key() != nil && len(g.body()) > 0 && r.claimReferences(g, t, "splits_from", g.body()[1:], []string{g.body()[0].At(g.key().at).String()})
	}
	g := r.readList(lay)
	if g == nil || len(g.rows) == 0 {
		return
	}
	chances := r.probabilityField(g)
	if chances != nil && slices.ContainsFunc(g.rows, func(row table.Row) bool { return g.unread[g.place(row, chances.at)] }) {
		chances = nil
	}
	r.scaleProbabilities(chances, "", g.numbers, func(s int) *float64 { return &r.c.Futures[s].Probability })
}
