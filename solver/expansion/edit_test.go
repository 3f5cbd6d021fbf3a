package expansion_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

func edit(c *expansion.Case, texts ...string) (*expansion.Case, error) {
	var edits []schema.Edit
	for _, text := range texts {
		e, err := expansion.Model.ParseEdit(text)
		if err != nil {
			return nil, err
		}
		// What is stored is the edit's own text, so that is what must work.
		if e, err = expansion.Model.ParseEdit(e.String()); err != nil {
			return nil, err
		}
		edits = append(edits, e)
	}
	return schema.Apply(c, edits...)
}

func Example_edit() {
	c := island()
	e, _ := expansion.Model.ParseEdit("fuel_price[Gas][from=2034]*=1.1")
	dearer, _ := schema.Apply(c, e)
	for _, change := range plan.Changes(c, dearer) {
		fmt.Println(change.Column, "of", change.Name, "in", change.Band, "from", change.Old, "to", change.New)
	}
	// Output:
	// fuel_price of Gas in 2034 from 5.5 to 6.05
	// fuel_price of Gas in 2036 from 6 to 6.6
}

// someYearsAndFutures returns the conditions of an edit, and what they should reach.
func someYearsAndFutures(random *rand.Rand, c *expansion.Case) (text string, reaches func(future string, year int) bool) {
	from, to := 0, 9999
	if random.IntN(2) == 0 {
		from = 2029 + random.IntN(8)
		text += fmt.Sprintf("[from=%d]", from)
	}
	if random.IntN(3) == 0 {
		to = max(from, 2030) + random.IntN(4)
		text += fmt.Sprintf("[to=%d]", to)
	}
	way, name := random.IntN(3), c.Futures[random.IntN(3)].Name
	if way < 2 {
		text += "[future" + []string{"=", "!="}[way] + name + "]"
	}
	return text, func(future string, year int) bool {
		return from <= year && year <= to && (way == 2 || (future == name) == (way == 0))
	}
}

// Edits pile up on one case, so that each meets the rows that the others added.
func TestAnEditOfTheOutlookChangesJustItsYearsAndFutures(t *testing.T) {
	type N = expansion.Conditions
	figures := map[string]func(*expansion.Case, *N) float64{
		"peak_mw":                   func(_ *expansion.Case, n *N) float64 { return n.PeakMW },
		"fuel_price[Gas]":           func(c *expansion.Case, n *N) float64 { return n.FuelPrice(&c.Candidates[0].Technology) },
		"fuel_price[Coal]":          func(c *expansion.Case, n *N) float64 { return n.FuelPrice(&c.Plants[1].Technology) },
		"co2_price":                 func(_ *expansion.Case, n *N) float64 { return n.CO2Price },
		"annual_limit[Coal]":        func(_ *expansion.Case, n *N) float64 { return n.Fuels[0].AnnualLimit.Value },
		"capital_cost_per_mw[Wind]": func(_ *expansion.Case, n *N) float64 { return n.CapitalCost[1] },
	}
	heads := []string{"peak_mw", "fuel_price[Gas]", "fuel_price[Coal]", "co2_price", "annual_limit[Coal]", "capital_cost_per_mw[Wind]"}
	ops := []string{"*=1.5", "+=2", "=77"}
	for seed := range uint64(150) {
		random, c := rand.New(rand.NewPCG(seed, 1)), island()
		if seed%2 == 0 { // the peak comes from the weathers alone
			c.Hours.Weather = []string{"a", "b", "b"}
			c.Outlook[0] = expansion.Trend{Future: "Boom", Quantity: expansion.QuantityWeather, Figures: []expansion.Figure{{Year: 2030, Weather: "a"}, {Year: 2034, Weather: "b"}}}
			c.Outlook = append(c.Outlook[:1], c.Outlook[2])
		}
		for range 8 {
			head, op := heads[random.IntN(len(heads))], random.IntN(len(ops))
			conditions, reaches := someYearsAndFutures(random, c)
			text := head + conditions
			edited, err := edit(c, text+ops[op])
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			before, _ := c.Timeline()
			after, _ := edited.Timeline()
			for s, future := range c.Futures {
				for y := range c.Years() {
					for name, figure := range figures {
						want, year := figure(c, &before.Conditions[s][y]), c.FirstYear+y
						if name == head && reaches(future.Name, year) {
							want = []float64{want * 1.5, want + 2, 77}[op]
						}
						if got := figure(edited, &after.Conditions[s][y]); math.Abs(got-want) > 1e-12*want {
							t.Fatalf("seed %d: after %s, %s in %d of %s is %v, want %v", seed, text+ops[op], name, year, future.Name, got, want)
						}
					}
				}
			}
			c = edited
		}
	}
}

func TestEdits(t *testing.T) {
	type C = expansion.Case
	figures := func(year int, value float64) []expansion.Figure {
		return []expansion.Figure{{Year: year, Value: value}}
	}
	for text, change := range map[string]func(*C){
		"discount_rate=5%":                 func(c *C) { c.DiscountRate = 0.05 },
		"case.co2_price=30":                func(c *C) { c.CO2Price = 30 },
		"plants[quay].last_year=2033":      func(c *C) { c.Plants[0].LastYear = 2033 },
		"plants[Mill].fuel_price*=2":       func(c *C) { c.Plants[1].FuelPrice = plan.Some(4) },
		"candidates[Wind].lead_years+=1":   func(c *C) { c.Candidates[1].LeadYears = 1 },
		"futures[Boom].known_in=2036":      func(c *C) { c.Futures[2].KnownIn = 2036 },
		"fuels[Gas].annual_minimum=5":      func(c *C) { c.Fuels = append(c.Fuels, plan.Fuel{Name: "Gas", AnnualMinimum: plan.Some(5)}) },
		"capital_limit=5e7":                trend(expansion.QuantityCapitalLimit, "", figures(2030, 5e7)...),
		"co2_cap_t[future=Boom]=9":         func(c *C) { trend(expansion.QuantityCO2Cap, "", figures(2030, 9)...)(c); c.Outlook[3].Future = "Boom" },
		"orders[Wind][year=2030].max_mw=7": func(c *C) { c.Orders[0].MaxMW = plan.Some(7) },
		"orders[turbine][year=2031].min_mw=20": func(c *C) {
			c.Orders = append(c.Orders, expansion.OrderLimit{Candidate: "Turbine", Year: 2031, MinMW: plan.Some(20)})
		},
	} {
		want, base := island(), island()
		change(want)
		got, err := edit(base, text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", text, err, diff)
		}
		if base.Hash() != island().Hash() {
			t.Errorf("%s changed the case that it was applied to", text)
		}
	}
}

func TestScalingTheForecastKeepsTheShapeOfTheLoad(t *testing.T) {
	c := island()
	c.Outlook = []expansion.Trend{{Quantity: expansion.QuantityEnergyGWh, Figures: []expansion.Figure{{Year: 2030, Value: 500}}}}
	edited, err := edit(c, "forecast[from=2033]*=1.1")
	if err != nil {
		t.Fatal(err)
	}
	timeline, _ := edited.Timeline()
	for y, want := range map[int]float64{2: 1, 3: 1.1} {
		if n := timeline.Conditions[2][y]; math.Abs(n.PeakMW-100*want) > 1e-9 || math.Abs(n.EnergyMWh-500_000*want) > 1e-6 {
			t.Errorf("year %d has a peak of %v and %v MWh", y, n.PeakMW, n.EnergyMWh)
		}
	}
}

func TestAColumnTakesItsOutlookAlong(t *testing.T) {
	c, err := edit(island(), "capital_cost_per_mw[Wind][from=2035]=1e6", "candidates[Wind].capital_cost_per_mw*=0.5")
	if err != nil {
		t.Fatal(err)
	}
	timeline, _ := c.Timeline()
	if early, late := timeline.Conditions[0][0].CapitalCost[1], timeline.Conditions[0][7].CapitalCost[1]; early != 700_000 || late != 500_000 {
		t.Errorf("wind costs %v and then %v", early, late)
	}
}

func TestEditsThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"plants[fuel=Gas].fuel_price*=1.2":    "write fuel_price[Gas]",
		"fuel_price[Gaz]*=2":                  `did you mean "Gas"`,
		"fuel_price[from=2050]*=2":            "no year of the horizon",
		"fuel_price[future!=Hihg]*=2":         `did you mean "High"`,
		"fuel_price[from=soon]*=2":            "choose years like",
		"co2_cap_t[from=2035]=5":              "first give it a value for all",
		"co2_cap_t[future=High]=5":            "first give it a value for all",
		"co2_cap_t*=2":                        "blank wherever",
		"forecast+=5":                         "can only be scaled",
		"candidates[Wind].life_years*=1.1":    "27.5 but must be a whole number",
		"candidates[Wind][from=2033].max_mw=": "only figures of the Outlook",
		"orders[Turbine][year=2037].min_mw=1": "no such order",
		"outlook[Gas]*=2":                     "start with the quantity",
		"hours.load*=2":                       "forecast*=",
		"futures[High].probability=0.9":       "add up to 1.6",
	} {
		if _, err := edit(island(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestDiff(t *testing.T) {
	before, after := island(), island()
	after.Plants[0], after.Plants[1] = after.Plants[1], after.Plants[0]
	after.StorageEfficiency = plan.Some(0.85)
	after.Outlook[0].Figures = []expansion.Figure{{Year: 2030, Value: 100}, {Year: 2033, Value: 106}, {Year: 2040, Value: 120}}
	if changes := plan.Changes(before, after); len(changes) > 0 {
		t.Errorf("the same case, written differently, has changes: %v", changes)
	}
	after.Outlook[1].Figures[1].Value = 160
	after.Hours.Profiles[0].Values[0] = 0.6
	after.Orders[0].Year = 2031
	var got []string
	for _, c := range plan.Changes(before, after) {
		got = append(got, fmt.Sprintf("%s %s|%s|%s|%s: %v > %v", c.Kind, c.Sheet, c.Name, c.Band, c.Column, c.Old, c.New))
	}
	want := []string{
		"changed Outlook|High|2040|peak_mw: 150 > 160",
		"changed Hours|||wind: 3 rows, highest 0.5, mean 0.37397 > 3 rows, highest 0.6, mean 0.41735 (1 row changed)",
		"added Orders|Wind, 2031||max_mw:  > 0",
		"removed Orders|Wind, 2030||max_mw: 0 > ",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
