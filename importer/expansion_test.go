package importer_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
)

// sheets holds the text of each sheet, with a line for each row and bars between its cells.
type sheets map[string]string

var islandSheets = sheets{
	"Case": `setting|value
name|island
first_year|2027
last_year|2036
discount_rate|0.07
unserved_cost|9000
reserve_margin|0.15`,
	"Plants": `plant|fuel|capacity_mw|heat_rate|fuel_price|co2_per_fuel|fom_per_mw|last_year
Quay|Coal|300|10|2|0.1|40000|2031
Hill|Gas|200|8|4|0.05|12000|`,
	"Candidates": `candidate|capital_cost_per_mw|life_years|lead_years|fuel|heat_rate|fuel_price|profile|firm_share
Turbine|900000|30|2|Gas|9|4||
Wind|1500000|25|1||||wind|0.1`,
	"Futures": `future|probability|splits_from|known_in
Average|0.5||
High|0.3||2029
Dear gas|0.2|High|2031`,
	"Outlook": `future|quantity|of|2027|2036
|peak_mw||400|500
High|peak_mw||400|650
Dear gas|fuel_price|Gas|4|6`,
	"Hours": `hours|load|wind
760|400|0.2
5000|300|0.4
3000|200|0`,
	"Orders": `candidate|year|max_mw
Wind|2027|100`,
}

// island is the case on those sheets, typed out.
func island() *expansion.Case {
	burning := func(fuel string, rate, price, co2, fom float64) expansion.Technology {
		return expansion.Technology{Fuel: fuel, HeatRate: plan.Some(rate), FuelPrice: plan.Some(price), CO2PerFuel: co2, FOMPerMW: fom}
	}
	line := func(first, last float64) []expansion.Figure {
		return []expansion.Figure{{Year: 2027, Value: first}, {Year: 2036, Value: last}}
	}
	return &expansion.Case{
		Name: "island", FirstYear: 2027, LastYear: 2036, DiscountRate: 0.07, UnservedCost: 9000, ReserveMargin: plan.Some(0.15),
		Plants: []expansion.Plant{
			{Name: "Quay", CapacityMW: 300, Technology: burning("Coal", 10, 2, 0.1, 40000), LastYear: 2031},
			{Name: "Hill", CapacityMW: 200, Technology: burning("Gas", 8, 4, 0.05, 12000)},
		},
		Candidates: []expansion.Candidate{
			{Name: "Turbine", CapitalCostPerMW: 9e5, LifeYears: 30, LeadYears: 2, Technology: burning("Gas", 9, 4, 0, 0)},
			{Name: "Wind", CapitalCostPerMW: 1.5e6, LifeYears: 25, LeadYears: 1, Technology: expansion.Technology{Profile: "wind", FirmShare: plan.Some(0.1)}},
		},
		Futures: []expansion.Future{
			{Name: "Average", Probability: 0.5}, {Name: "High", Probability: 0.3, KnownIn: 2029},
			{Name: "Dear gas", Probability: 0.2, SplitsFrom: "High", KnownIn: 2031},
		},
		Outlook: []expansion.Trend{
			{Quantity: "peak_mw", Figures: line(400, 500)}, {Future: "High", Quantity: "peak_mw", Figures: line(400, 650)},
			{Future: "Dear gas", Quantity: "fuel_price", Of: "Gas", Figures: line(4, 6)},
		},
		Hours: expansion.Hours{
			Load: []float64{400, 300, 200}, Duration: []float64{760, 5000, 3000},
			Profiles: []expansion.Profile{{Name: "wind", Values: []float64{0.2, 0.4, 0}}},
		},
		Orders: []expansion.OrderLimit{{Candidate: "Wind", Year: 2027, MaxMW: plan.Some(100)}},
	}
}

// with returns the sheets after some changes, each of which is a sheet, a text on
// it and what takes its place. A blank text stands for the whole sheet.
func (s sheets) with(changes ...string) sheets {
	s = maps.Clone(s)
	for change := range slices.Chunk(changes, 3) {
		switch sheet, old, replacement := change[0], change[1], change[2]; {
		case old == "" && replacement == "":
			delete(s, sheet)
		case old == "":
			s[sheet] = replacement
		case !strings.Contains(s[sheet], old):
			panic(sheet + " lacks " + old)
		default:
			s[sheet] = strings.Replace(s[sheet], old, replacement, 1)
		}
	}
	return s
}

func (s sheets) folder(t testing.TB) string {
	folder := t.TempDir()
	for name, text := range s {
		must(t, os.WriteFile(filepath.Join(folder, name+".csv"), []byte(strings.ReplaceAll(text, "|", "\t")+"\n"), 0o600))
	}
	return folder
}

func (s sheets) workbook(t testing.TB) string {
	e := editor{excelize.NewFile(), t}
	for name, text := range s {
		var rows [][]any
		for line := range strings.SplitSeq(text, "\n") {
			var row []any
			for cell := range strings.SplitSeq(line, "|") {
				if v, err := strconv.ParseFloat(cell, 64); err == nil {
					row = append(row, v)
				} else {
					row = append(row, cell)
				}
			}
			rows = append(rows, row)
		}
		e.replace(name, rows...)
	}
	must(t, e.DeleteSheet("Sheet1"))
	return written(t, "case.xlsx", func(w io.Writer) error { return errors.Join(e.Write(w), e.Close()) })
}

// eachForm runs a test on the sheets as a workbook and as a CSV folder.
func (s sheets) eachForm(t *testing.T, name string, test func(*testing.T, importer.File)) {
	t.Run(name+"/workbook", func(t *testing.T) { test(t, importer.File{Path: s.workbook(t)}) })
	t.Run(name+"/folder", func(t *testing.T) { test(t, importer.File{Path: s.folder(t)}) })
}

func readExpansion(t testing.TB, file importer.File) (*expansion.Case, []importer.Problem) {
	t.Helper()
	input, err := file.Read()
	must(t, err)
	return input.Content.(*expansion.Case), input.Warnings
}

// Each of these ways to type the sheets gives the same case, without a warning on its cost.
func TestExpansionHabits(t *testing.T) {
	for name, changes := range map[string][]string{
		"clean":                  {},
		"rates as whole numbers": {"Case", "0.07", "7", "Case", "0.15", "15"},
		"rates with a sign":      {"Case", "0.07", "7%", "Case", "reserve_margin|0.15", "Reserve margin (%)|15"},
		"settings in prose, with units": {"Case", "", "Assumptions\n\nParameter|Value|Unit\nName|island\nStart year|FY2027|year\nEnd year|2036\n" +
			"Discount rate (real)|7|% a year\nValue of lost load|9|$/kWh\nPlanning reserve margin|15|%"},
		"costs per kW": {"Candidates", "capital_cost_per_mw", "Overnight cost ($/kW)", "Candidates", "900000", "900", "Candidates", "1500000", "1500",
			"Plants", "fom_per_mw", "Fixed O&M ($/kW-yr)", "Plants", "40000", "40", "Plants", "12000", "12"},
		"millions per MW, and months": {"Candidates", "capital_cost_per_mw|life_years|lead_years", "Capex ($M/MW)|Life (years)|Lead time (months)",
			"Candidates", "900000|30|2", "0.9|30|24", "Candidates", "1500000|25|1", "1.5|25 years|12"},
		"dashes and words for nothing": {"Plants", "12000|", "12000|n/a", "Candidates", "4||", "4|-|", "Futures", "0.5||", "0.5|-|-",
			"Outlook", "\n|peak_mw||", "\nAll|peak_mw|-|", "Hours", "200|0", "200|-"},
		"the last day of a year":   {"Plants", "2031", "2031-12-31"},
		"percentages, and a total": {"Futures", "", "Scenario|Probability|Parent|Known in\nAverage|50\nHigh|30||2029\nDear gas|20|high|2031\nTotal|100"},
		"years in other forms":     {"Outlook", "2027|2036", "FY2027|2036年度"},
		"years as dates":           {"Outlook", "2027|2036", "2027-01-01|2036-12-31"},
		"years backwards, under a title": {"Outlook", "", "Forecasts\n\nfuture|quantity|of|Year\n|||2036|2027|CAGR (%)|Source\n" +
			"|Peak demand||500|400|2.5|Planning\nhigh|Peak||650|400|5.5\ndear gas|Fuel price|gas|6|4"},
		"units after quantities": {"Outlook", "\n|peak_mw||400|500", "\n|Peak load (GW)||0.4|0.5", "Outlook", "400|650", "0.4 GW|650 MW"},
		"a column of units":      {"Outlook", "", "future|quantity|of|unit|2027|2036\n|Peak||GW|0.4|0.5\nHigh|〃||MW|400|650\nDear gas|fuel_price|Gas|$/MMBtu|4|6"},
		"hours with labels, units and a total": {"Hours", "", "Slice|Duration|Demand|Wind\n|h|GW|%\n" +
			"Max|760|0.4|20\nAverage|5000|0.3|40\nMin|3000|0.2|0\nTotal|8760\n\nSource: meters"},
		"the one year of the hours":         {"Hours", "", "Year|hours|load|wind\n2024|760|400|0.2\n2024|5000|300|0.4\n2024|3000|200|0"},
		"empty one-year columns and sheets": {"Candidates", "firm_share", "firm_share|cost_per_mwh|band", "Bands", "", "band|hours"},
	} {
		islandSheets.with(changes...).eachForm(t, name, func(t *testing.T, file importer.File) {
			got, warnings := readExpansion(t, file)
			got.Hours.Profiles[0].Name, got.Candidates[1].Profile = strings.ToLower(got.Hours.Profiles[0].Name), strings.ToLower(got.Candidates[1].Profile)
			if diff := cmp.Diff(island(), got, cmpopts.EquateEmpty()); diff != "" || len(costly(warnings)) > 0 {
				t.Errorf("got warnings %v, and the case differs (-want +got):\n%s", warnings, diff)
			}
		})
	}
}

// hourly returns an Hours sheet of so many rows.
func hourly(titles string, n int, row func(hour int) string) string {
	var text strings.Builder
	text.WriteString(titles)
	for hour := range n {
		text.WriteString("\n" + row(hour))
	}
	return text.String()
}

func TestExpansionMistakes(t *testing.T) {
	for want, changes := range map[string][]string{
		`Case: there is no setting discount_rate`:                           {"Case", "discount_rate|0.07\n", ""},
		`Case!B4: last_year is blank`:                                       {"Case", "2036", ""},
		`Case!B3: first_year is "2027/28", but the plan counts whole`:       {"Case", "2027", "2027/28"},
		`Case!B4: 2027 to 2236 is 210 years`:                                {"Case", "2036", "2236"},
		`Case!B5: discount_rate is 0.07 under the header`:                   {"Case", "discount_rate", "Discount rate (%)"},
		`Case!B7: reserve_margin is 1.15, which could mean 1.15%, 15% or`:   {"Case", "0.15", "1.15"},
		`Case!A5: there is no setting discount_rate, and "discount_rte"`:    {"Case", "discount_rate", "discount_rte"},
		`Case!A8: only one-year cases have fleet_co2_cap_t`:                 {"Case", "0.15", "0.15\nfleet_co2_cap_t|5"},
		`Bands: only one-year cases have a Bands sheet`:                     {"Bands", "", "band|hours\nBase|8760"},
		`Heat rates: only one-year cases have a Heat rates sheet`:           {"Heat rates", "", "plant|Base\nQuay|9"},
		`Candidates!D1: only one-year cases have cost_per_mwh`:              {"Candidates", "lead_years", "Running cost"},
		`Plants!G1: only one-year cases have hourly_fuel_limit`:             {"Plants", "fom_per_mw", "hourly_fuel_limit"},
		`Plants!H1: "Closure year" looks like a closing date`:               {"Plants", "last_year", "Closure year"},
		`Plants!H1: "Commissioning date" looks like the date from which`:    {"Plants", "last_year", "Commissioning date"},
		`Plants!H2: plant "Quay": last_year is "2031-06-30", but`:           {"Plants", "2031", "2031-06-30"},
		`Plants!G1: "Fixed costs, $/kW" looks like a fixed cost`:            {"Plants", "fom_per_mw", "Fixed costs, $/kW"},
		`Candidates!B1: "Capex ($/kW-yr)": "($/kW-yr)" is not a unit`:       {"Candidates", "capital_cost_per_mw", "Capex ($/kW-yr)"},
		`Candidates!B1: "Capex ($M)": this could be for a whole unit`:       {"Candidates", "capital_cost_per_mw", "Capex ($M)"},
		`Candidates!D2: candidate "Turbine": lead_years is 2.5 but must`:    {"Candidates", "30|2", "30|2.5"},
		`Candidates!H3: candidate "Wind": Hours has no column for the`:      {"Candidates", "|wind|", "|wnd|"},
		`Futures!C3: future "High": it splits from itself`:                  {"Futures", "0.3||", "0.3|High|"},
		`Futures!D3: future "High": known_in is blank`:                      {"Futures", "2029", ""},
		`Futures!B1: the probabilities add up to 0.9`:                       {"Futures", "0.5", "0.4"},
		`Futures!B2: future "Average": probability is "tbd"`:                {"Futures", "0.5", "tbd"},
		`Forecast: there is no sheet Outlook, and "Forecast" looks meant`:   {"Outlook", "", "", "Forecast", "", islandSheets["Outlook"]},
		`Outlook!E1: "2035-36" is not a year`:                               {"Outlook", "2036", "2035-36"},
		`Outlook!E1: the year 36 is far outside the horizon`:                {"Outlook", "2036", "36"},
		`Outlook!E1: "2027" means the same as "2027" in D1`:                 {"Outlook", "2036", "2027"},
		`Outlook!E1: column E holds figures but has no header`:              {"Outlook", "2036", "|2036"},
		`Outlook!B2: quantity "peek_mw": there is no quantity "peek_mw"`:    {"Outlook", "peak_mw", "peek_mw"},
		`Outlook!B2: "Peak (GWh)": "(GWh)" is not a unit for peak_mw`:       {"Outlook", "peak_mw", "Peak (GWh)"},
		`Outlook!E2: quantity "peak_mw": peak_mw is "-", which is not a`:    {"Outlook", "500", "-"},
		`Outlook!E2: quantity "peak_mw": in 2036, peak_mw is -5`:            {"Outlook", "500", "-5"},
		`Outlook!B3: quantity "peak_mw": two rows are for the same thing; `: {"Outlook", "High|peak", "|peak"},
		`Outlook!A1: "Demand in GW" names a unit`:                           {"Outlook", "future|", "Demand in GW\nfuture|", "Outlook", "\n|peak_mw", "\n|peak"},
		`Outlook!B4: "fuel_price" has no unit, but the figures of`:          {"Plants", "fuel_price", "Fuel price (cents/GJ)", "Candidates", "fuel_price", "Fuel price ($/GJ)"},
		`Hours!C3: wind is 40 here and reaches 40, but a profile is a`:      {"Hours", "0.4", "40"},
		`Hours!C1: "Wind (MW)": "(MW)" is not a unit`:                       {"Hours", "wind", "Wind (MW)"},
		`Hours!B3: load is blank`:                                           {"Hours", "300", ""},
		`Hours!A1: "Weight" looks like the weight of a row`:                 {"Hours", "hours", "Weight"},
		`Hours!A1: "hours": it rises to a whole year`:                       {"Hours", "5000", "5760", "Hours", "3000", "8760"},
		`Hours!A1: "Hours": it numbers the rows`:                            {"Hours", "", hourly("Hours|load|wind", 48, func(h int) string { return fmt.Sprint(h%24+1, "|300|0.5") })},
		`Hours!B3: load is blank; enter a number`:                           {"Hours", "", "Hour|load|wind\n1|400|0.2\n2||\n3|200|0", "Candidates", "|wind|", "||", "Hours", "|wind", "|"},
		`Futures: too large: the table is over the limit of 500 rows`:       {"Futures", "", hourly("future|probability", 600, func(s int) string { return fmt.Sprint("F", s, "|0.1") })},
		`Hours!A1: "Year": if each year is one possible weather`:            {"Hours", "", "Year|load|wind\n2027|400|0.2\n2028|420|0.2"},
		`Outlook!A1: there is no column future, and "Case" looks`:           {"Outlook", "future", "Case"},
		`Futures!C1: there is no column splits_from, and "Follows"`:         {"Futures", "splits_from", "Follows", "Futures", "0.3||", "0.3|Average|"},
		`Futures: there is no column future; add it`:                        {"Futures", "future|", "label|"},
		`Outlook!B3: "Peak" has no unit, but the figures of "Peak (GW)"`:    {"Outlook", "peak_mw||400|500", "Peak (GW)||0.4|0.5", "Outlook", "peak_mw", "Peak"},
		`there is no`: {"Hours", "", "", "Candidates", "|wind|", "||"},
	} {
		islandSheets.with(changes...).eachForm(t, want, func(t *testing.T, file importer.File) {
			_, err := file.Read()
			refused, ok := errors.AsType[*importer.RefusedError](err)
			if !ok || len(refused.Problems) != 1 || !strings.HasPrefix(refused.Problems[0].String(), want) {
				t.Errorf("got %v\nwant one problem: %s", err, want)
			}
		})
	}
}

func TestExpansionWarnings(t *testing.T) {
	for want, changes := range map[string][]string{
		`Candidates!B2: candidate "Turbine": capital_cost_per_mw is 70000, which looks like a yearly`: {"Candidates", "900000", "70000", "Case", "0.15", "0.15\ncurrency|USD"},
		`Hours: the rows add up to 5760 hours`:                                                        {"Hours", "5000", "2000"},
		`Futures!D3: future "High": its peak_mw is 600 in 2027`:                                       {"Outlook", "400|650", "600|650", "Futures", "2029", "2031"},
		`Plants!E3: plant "Hill": it burns fuel but pays nothing`:                                     {"Plants", "8|4|0.05", "8|0|0.05"},
		`Plants!D3: plant "Hill": its heat rate of 0.45 looks like an efficiency`:                     {"Plants", "8|4", "0.45|4"},
		`Plants!A4: plant "Old battery": it reads like wind, sun or storage`:                          {"Plants", "12000|", "12000|\nOld battery||50"},
		`Outlook!A3: future is blank, so the row is for every future`:                                 {"Outlook", "", "future|quantity|of|2027\nHigh|peak_mw||400\n|fuel_price|Gas|5\nAverage|peak_mw||390"},
		`Plants: there are no plants`:                                                                 {"Plants", "", "plant|capacity_mw"},
		`Case!A5: the discount rate is nominal`:                                                       {"Case", "discount_rate", "Discount rate (nominal)"},
		`Hours!D1: no plant or candidate has the profile "sun"`:                                       {"Hours", "", "hours|load|wind|sun\n8760|400|0.2|0.3"},
	} {
		islandSheets.with(changes...).eachForm(t, want, func(t *testing.T, file importer.File) {
			if _, got := readExpansion(t, file); len(got) != 1 || !got[0].AffectsCost || !strings.HasPrefix(got[0].String(), want) {
				t.Errorf("got %v\nwant one warning: %s", got, want)
			}
		})
	}
}

func TestPricesOnlyOnTheOutlook(t *testing.T) {
	s := islandSheets.with("Candidates", "", "", "Orders", "", "",
		"Plants", "", "plant|fuel|capacity_mw|Efficiency|co2_per_mwh\nHill|Gas|500|0.5|0.36",
		"Outlook", "", "quantity|of|2027\nFuel price (€/MWh_th)|Gas|36")
	s.eachForm(t, "priced", func(t *testing.T, file importer.File) {
		c, _ := readExpansion(t, file)
		hill := c.Plants[0]
		if cost, co2 := hill.HeatRate.Value*c.Outlook[0].Figures[0].Value, hill.HeatRate.Value*hill.CO2PerFuel; math.Abs(cost-72)+math.Abs(co2-0.36) > 1e-9 {
			t.Errorf("got a fuel cost of %v and %v t a MWh, want 72 and 0.36", cost, co2)
		}
	})
	if _, err := (importer.File{Path: s.with("Outlook", " (€/MWh_th)", "").folder(t)}).Read(); err == nil || !strings.Contains(err.Error(), "names no unit of fuel") {
		t.Errorf("got %v, want a refusal of the price without a unit", err)
	}
}

// The sheet is longer than a batch of rows, and is laid out as a pivot table is.
func TestLongHours(t *testing.T) {
	const n = 2 * 8760
	var want expansion.Hours
	sum := 0.0
	text := hourly("Date|Hour|Weather|Load|Temperature", n, func(h int) string {
		weather := []string{"Average", "Cold"}[h/8760]
		want.Load, want.Weather = append(want.Load, float64(200+h%97)), append(want.Weather, weather)
		sum += want.Load[h]
		if h > 8760 {
			weather = ""
		} else if h%1000 == 1 {
			weather = strings.ToUpper(weather)
		}
		return fmt.Sprintf("2024-01-01|%d|%s|%v|%d", h%24+1, weather, want.Load[h], h%30)
	})
	s := islandSheets.with("Candidates", "|wind|", "||", "Hours", "", text+fmt.Sprintf("\nTotal|||%v\n\nSource: the meters", sum))
	s.eachForm(t, "two weathers", func(t *testing.T, file importer.File) {
		got, warnings := readExpansion(t, file)
		if !cmp.Equal(want, got.Hours) || !strings.Contains(fmt.Sprint(warnings), "row 17522 was skipped as a total") {
			t.Errorf("got %d rows and %v, want %d rows and the total skipped", len(got.Hours.Load), warnings, n)
		}
	})
	_, err := importer.File{Path: s.with("Hours", "\nTotal", "\n2024-12-31|24||oops\nTotal").folder(t)}.Read()
	if err == nil || !strings.Contains(err.Error(), `Hours!D17522: load is "oops"`) {
		t.Errorf("got %v, want the last hour refused", err)
	}
}

func TestOneYearReadRefusesAnExpansionCase(t *testing.T) {
	if got := refusal(t, islandSheets.folder(t)).Error(); !strings.Contains(got, "it is an expansion case") {
		t.Errorf("got %q, want it to say that this is an expansion case", got)
	}
	// A setting that is only worded like last_year does not make one of a one-year case.
	sameCase(t, read(t, edited(t, cleanPath, set("Case", "A5", "End year", 2030))).Case, riverside())
}

func survivesExport(t *testing.T, c *expansion.Case) {
	t.Helper()
	got, _ := readExpansion(t, importer.File{Path: written(t, "export.xlsx", func(w io.Writer) error { return importer.WriteCase(w, c) })})
	if got.Hash() != c.Hash() {
		t.Errorf("%s differs after export (-want +got):\n%s", c.Name, cmp.Diff(c, got, cmpopts.EquateEmpty()))
	}
}

func TestReferenceExpansionCasesAreRead(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("../../shared/expansion/*/*.xlsx")
	if len(paths) == 0 {
		t.Skip("the reference cases are not in ../shared")
	}
	for _, path := range paths {
		c, warnings := readExpansion(t, importer.File{Path: path})
		if strings.HasPrefix(filepath.Base(path), "rts") && len(costly(warnings)) > 0 {
			t.Errorf("%s: got warnings %v, want none on the cost", path, warnings)
		}
		survivesExport(t, c)
	}
}

func BenchmarkFortyWeathers(b *testing.B) {
	c := expansiontest.Shape{Years: 20, Futures: 3, Weathers: 40, Plants: 50}.Full(1)
	file := importer.File{Path: written(b, "forty.xlsx", func(w io.Writer) error { return importer.WriteCase(w, c) })}
	b.ReportAllocs()
	for b.Loop() {
		readExpansion(b, file)
	}
}

// These habits are those of a spreadsheet: merged cells, formats and formulas.
func TestExpansionWorkbookAsAnAnalystLaysItOut(t *testing.T) {
	path := edited(t, islandSheets.workbook(t), all(
		formatted("Case", "B5", "0.0%", 0.07),
		formatted("Candidates", "B2", `"$"#,##0"/kW"`, 900),
		formatted("Plants", "H2", "yyyy", 2031),
		func(e editor) {
			e.replace("Outlook", []any{"Planning assumptions, March"}, nil,
				[]any{"Scenario", "Parameter", "Of", "Calendar year"},
				[]any{nil, nil, nil, time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC), 2036},
				[]any{"All futures", "Peak demand (MW)", nil, 400, 500},
				[]any{"High", nil, nil, 400},
				[]any{"Dear gas", "Fuel price", "Gas", 4, 6}, nil, []any{"Source: the board's paper"})
			e.formula("Outlook", "E6", "E5*1.3")
			must(t, e.MergeCell("Outlook", "A3", "A4"), e.MergeCell("Outlook", "B3", "B4"), e.MergeCell("Outlook", "C3", "C4"),
				e.MergeCell("Outlook", "D3", "E3"), e.MergeCell("Outlook", "B5", "B6"))
			e.formula("Hours", "B3", "B2-100")
			e.format("Hours", "C2", "C4", excelize.Style{NumFmt: 9})
			titled("Hours", "Load-duration curve")(e)
		}))
	got, warnings := readExpansion(t, importer.File{Path: path})
	if diff := cmp.Diff(island(), got); diff != "" || len(costly(warnings)) > 0 {
		t.Errorf("got warnings %v, and the case differs (-want +got):\n%s", warnings, diff)
	}
}

// FuzzExpansionSheet reads any text as one sheet. What is accepted must survive export.
func FuzzExpansionSheet(f *testing.F) {
	names := slices.Sorted(maps.Keys(islandSheets))
	for i, name := range names {
		f.Add(uint8(i), islandSheets[name])
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		s := islandSheets.with(names[int(which)%len(names)], "", text)
		if input, err := (importer.File{Path: s.folder(t)}).Read(); err == nil {
			survivesExport(t, input.Content.(*expansion.Case))
		}
	})
}
