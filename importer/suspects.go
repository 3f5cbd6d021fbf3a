package importer

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// suspicion is a kind of unknown title that looks as if it bears on the cost.
type suspicion struct {
	pattern *regexp.Regexp // on the title's words, in lower case
	what    string

	// homes are the columns in which such figures belong. The first that the sheet
	// has counts, and a sheet with none of them has no use for the figures.
	homes []home
}

type home struct {
	column string
	advice string // on how to get the figures into the column

	// isSum marks a column that may have to include the figures even when it is filled in.
	isSum bool
}

const (
	moneyWords = `cost|price|opex|\bo ?& ?m\b|\bom\b|[$€£¥₹₩円]|\b(?:usd|eur|gbp|aud|cad|jpy|cny|inr)\b|費|価格|単価|kosten|preis|coût|prix|precio`
	co2Words   = `co2|carbon|emission|\bghg\b|排出`
	renameIt   = "rename it to %s, with its unit in brackets"
)

var wholeRunningCost = home{"cost_per_mwh", "%s is the whole running cost, so make it heat rate × fuel price + variable O&M", true}

// suspicions are tried in order. The first holds what neither model has a place for.
var suspicions = []suspicion{
	{pattern: regexp.MustCompile(`start|shut ?down cost|ramp|\b(?:so2|sox|nox|ch4|n2o|co|vocs?|part|pm\d*|reg|rsv|lcoe)\b|sul(?:f|ph)ur|mercury|mapping|\bzone\b|round.?trip|charg(?:e|ing) eff|pump`)},
	{regexp.MustCompile(`(?:` + co2Words + `|\bets\b|\beua\b).*(?:\btax|` + moneyWords + `)`), "a price of CO2", []home{{"co2_price", renameIt, false}}},
	{regexp.MustCompile(`(?:` + co2Words + `).*(?:cap\b|limit|budget|target)`), "a cap on CO2", []home{{"fleet_co2_cap_t", renameIt, false}, {"co2_cap_t", renameIt, false}}},
	{regexp.MustCompile(co2Words), "emissions of CO2", []home{
		{"co2_per_fuel", "rename it to %s, or to co2_per_mwh if it is for each MWh of output, with its unit in brackets", false},
		{"co2_per_mwh", renameIt, false},
	}},
	{regexp.MustCompile(`capex|capital cost|overnight|invest|\binv cost|(?:build|construction) cost|annuity|建設`), "a capital cost", []home{
		{"capital_cost_per_mw", "if it is the overnight cost and not a yearly one, " + renameIt, false},
		{"cost_per_mw", "%s is a yearly cost, so make it the annuity on the capital plus the fixed O&M", true},
	}},
	{regexp.MustCompile(`\bfom\b|fix.*(?:` + moneyWords + `)|(?:` + moneyWords + `).*(?:/|per) ?[km] ?w(?:\b|y)`), "a fixed cost", []home{
		{"fom_per_mw", renameIt, false},
		{"cost_per_mw", "%s is a yearly cost, so make it the annuity on the capital plus the fixed O&M", true},
	}},
	{regexp.MustCompile(`(?:fuel|燃料).*(?:` + moneyWords + `)|(?:gas|coal|oil) (?:price|cost)|(?:` + moneyWords + `).*(?:btu|gj|therm\b)`), "a cost of fuel", []home{
		{"fuel_price", "if it is for each unit of fuel, " + renameIt + "; if it is for each MWh of output, add it to vom_per_mwh", false},
		wholeRunningCost,
	}},
	{regexp.MustCompile(`heat ?rate|^hr\b|efficien|fuel (?:use|consum|burn)|(?:btu|[kmg] ?j) ?(?:/|per) ?[km] ?wh|熱効率|wirkungsgrad`), "a heat rate or an efficiency", []home{
		{"heat_rate", "rename it to %s or to efficiency, with its unit in brackets", false},
		wholeRunningCost,
	}},
	{regexp.MustCompile(`srmc|(?:marginal|running|var|variable|dispatch|generation) cost`), "a running cost", []home{
		{"vom_per_mwh", "rename it to %s, and if it includes the fuel, leave heat_rate and fuel_price blank", false},
		{"cost_per_mwh", "if it includes the fuel, " + renameIt, false},
	}},
	{regexp.MustCompile(`\bvom\b|` + moneyWords), "money", []home{
		{"vom_per_mwh", "if it is paid for each MWh, make it part of %s", true},
		wholeRunningCost,
	}},
	{regexp.MustCompile(`forced outage|outage rate|\beford?\b`), "a rate of outage", []home{
		{"availability", "rename it to forced_outage_rate, or enter the share that is left as %s", false},
	}},
}

var (
	// skipMark is how a user says that a column or a setting is not to be read.
	skipMark = regexp.MustCompile(`(?i)[(\[]\s*(?:skip|skipped|ignored?|unused|not used)\s*[)\]]`)

	camelCase    = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	closingTitle = regexp.MustCompile(`retire|clos(?:ure|ing|e[ds]?\b)|decommission|shut ?down|\b(?:end|last|final) (?:year|date)|date out|廃止`)
	closedStatus = regexp.MustCompile(`(?i)^(?:retired|decommissioned|closed|shut ?down|mothballed|cancell?ed|withdrawn|廃止)$`)
	yearInText   = regexp.MustCompile(`\b(?:19|20|21)\d\d\b`)
)

const orSkipIt = `to leave it out, add "(skip)" to its title`

func wordsOf(title string) string {
	return strings.ToLower(strings.ReplaceAll(camelCase.ReplaceAllString(title, "$1 $2"), "_", " "))
}

// suspect returns what an unknown title over figures looks like, and where that belongs on a sheet.
func suspect(title string, sheet plan.Sheet) (what string, where home, found bool) {
	words := wordsOf(title)
	i := slices.IndexFunc(suspicions, func(s suspicion) bool { return s.pattern.MatchString(words) })
	if i < 0 {
		return "", home{}, false
	}
	for _, h := range suspicions[i].homes {
		if column := sheet.Column(h.column); column != nil && column.Name == h.column {
			h.advice = fmt.Sprintf(h.advice, h.column)
			return suspicions[i].what, h, true
		}
	}
	return "", home{}, false
}

// reviewSuspect refuses an unknown column that looks as if it bears on the cost,
// while the column in which it belongs is absent or empty. It reports whether it
// has said anything.
func (r *reader) reviewSuspect(g *grid, t title, body []table.Row) bool {
	at := place{g.Name, t.row, int(t.Column)}
	holds := func(test func(table.Cell) bool) bool {
		return slices.ContainsFunc(body, func(row table.Row) bool { return test(row.At(at.column)) })
	}
	isDate := func(cell table.Cell) bool { return cell.Kind == table.Date || yearInText.MatchString(cell.String()) }
	isClosed := func(cell table.Cell) bool { return closedStatus.MatchString(table.Trim(cell.Text)) }
	if g.kind == plan.SheetPlants && (closingTitle.MatchString(wordsOf(t.Text)) && holds(isDate) || holds(isClosed)) {
		r.problems.add(at, `%s looks as if it says which plants close, but every plant listed is run; delete the rows of those that are closed in the year that you study, and add "(skip)" to the title`, quote(t.Text))
		return true
	}
	if !holds(isNonZero) {
		return false
	}
	owner := g
	if g.kind == plan.SheetFuels && r.grids[plan.SheetPlants] != nil {
		owner = r.grids[plan.SheetPlants]
	}
	what, where, found := suspect(t.Text, owner.kind)
	switch {
	case !found:
		return false
	case owner != g && !owner.gives(where.column):
		r.problems.add(at, "%s looks like %s, which is read from %s only; enter it there for each plant, or, %s", quote(t.Text), what, owner.kind, orSkipIt)
	case !g.gives(where.column) && owner == g:
		r.problems.add(at, "%s looks like %s, and %s is missing; %s; %s", quote(t.Text), what, where.column, where.advice, orSkipIt)
		if g.field(where.column) == nil {
			g.fields = append(g.fields, &field{column: g.kind.Column(where.column), band: plan.Nowhere, at: at.column, header: at, title: t.Text, doubt: "suspect"})
		}
	case where.isSum && owner == g:
		r.warnings.addCostly(at, `column %s was skipped, but looks like %s; %s; if that is done, add "(skip)" to its title`, quote(t.Text), what, where.advice)
	default:
		return false
	}
	return true
}

// gives reports whether the table has figures for a column, or for a substitute.
func (g *grid) gives(name string) bool {
	return slices.ContainsFunc(g.fields, func(f *field) bool {
		standsFor := f.column.Name == name || slices.Contains(substitutes, substitute{f.column, name})
		return standsFor && f.doubt == "" && g.hasFigures(f)
	})
}

func (g *grid) hasFigures(f *field) bool {
	return slices.ContainsFunc(g.Rows, func(row table.Row) bool { return row.Number > f.header.row && isFigure(row.At(f.at)) })
}

func isNonZero(cell table.Cell) bool {
	return isFigure(cell) && strings.ContainsAny(cell.String(), "123456789")
}
