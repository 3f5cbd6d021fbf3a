package header

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/schema"
)

// suspicion is a kind of unknown title that looks as if it bears on the cost.
type suspicion struct {
	pattern *regexp.Regexp // on the title's words, in lower case
	what    string

	// homes are the columns in which such figures belong. The first that a sheet has counts.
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

// suspicions are tried in order. The first that matches decides, so a sheet with none
// of its homes has no use for the figures.
var suspicions = []suspicion{
	{pattern: regexp.MustCompile(`start|shut ?down cost|ramp|\b(?:so2|sox|nox|ch4|n2o|co|vocs?|part|pm\d*|reg|rsv|lcoe)\b|sul(?:f|ph)ur|maintenance duration|outage duration|capacity factor|mercury|mapping|\bzone\b|round.?trip|charg(?:e|ing) eff|pump`)},
	{regexp.MustCompile(`(?:` + co2Words + `|\bets\b|\beua\b).*(?:\btax|` + moneyWords + `)`), "a price of CO2", []home{{"co2_price", renameIt, false}}},
	{regexp.MustCompile(`reserve|\bmargin\b`), "a reserve margin", []home{{"reserve_margin", renameIt, false}}},
	{regexp.MustCompile(`(?:` + co2Words + `).*(?:cap\b|limit|budget|target)`), "a cap on CO2", []home{{"fleet_co2_cap_t", renameIt, false}, {"co2_cap_t", renameIt, false}}},
	{regexp.MustCompile(co2Words), "emissions of CO2", []home{
		{"co2_per_fuel", "rename it to %s, or to co2_per_mwh if it is for each MWh of output, with its unit in brackets", false},
		{"co2_per_mwh", renameIt, false},
	}},
	{regexp.MustCompile(`lead|(?:construction|build|development) (?:time|period|years)`), "a lead time", []home{{"lead_years", renameIt, false}}},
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
	{regexp.MustCompile(`\bfirm|credit|de-?rat|capacity value`), "a firm share", []home{{"firm_share", "if it is the share that counts towards the reserve, rename it to %s", false}}},
	{regexp.MustCompile(`duration|storage.*(?:hours|[mg] ?wh)|energy capacity`), "the size of a store", []home{{"storage_hours", "enter its MWh divided by its MW as %s", false}}},
	{regexp.MustCompile(`build limit|potential|\bmax (?:cap|build)`), "a limit on building", []home{{"max_mw", "rename it to %s, or to max_mw_a_year, and leave it blank for no limit", false}}},
	{regexp.MustCompile(`^(?:capacity|size|rating)(?:$| ?[(,\[]| [kmg] ?w)`), "the size of a unit", []home{{"unit_mw", renameIt, false}}},
	{regexp.MustCompile(`weight|probability|frequency|occurrence|\bdays\b|(?:share|fraction|%) of (?:the )?(?:year|time)`), "the weight of a row", []home{
		{"hours", "enter the hours of the year that each row stands for as %s", false},
	}},
}

var camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// Words returns a title in lower case, with spaces between its words.
func Words(title string) string {
	return strings.ToLower(strings.ReplaceAll(camelCase.ReplaceAllString(title, "$1 $2"), "_", " "))
}

// Suspect is an unknown title that looks as if its figures belong in a column.
type Suspect struct {
	What   string // that it looks like
	Column *schema.Column
	Advice string
	IsSum  bool // the column may have to include the figures even when it is filled in
}

// Suspect returns where the figures under an unknown title seem to belong, or nil.
func (v *Vocabulary) Suspect(title string) *Suspect {
	words := Words(title)
	i := slices.IndexFunc(suspicions, func(s suspicion) bool { return s.pattern.MatchString(words) })
	if i < 0 {
		return nil
	}
	for _, h := range suspicions[i].homes {
		if column := v.Named(h.column); column != nil && column.Name == h.column {
			return &Suspect{suspicions[i].what, column, fmt.Sprintf(h.advice, h.column), h.isSum}
		}
	}
	return nil
}
