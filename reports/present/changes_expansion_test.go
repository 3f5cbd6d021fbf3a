package present_test

import (
	"strings"
	"testing"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

func TestChangesOfAnExpansionCaseAreSummedUp(t *testing.T) {
	gas := expansion.Technology{Fuel: "Gas", HeatRate: plan.Some(9), FuelPrice: plan.Some(4)}
	base := &expansion.Case{
		FirstYear: 2030, LastYear: 2039, UnservedCost: 1000,
		Candidates: []expansion.Candidate{{Name: "Turbine", CapitalCostPerMW: 9e5, LifeYears: 25, Technology: gas}},
		Futures:    []expansion.Future{{Name: "Mid", Probability: 0.5}, {Name: "High", Probability: 0.5, KnownIn: 2033}},
		Outlook:    []expansion.Trend{{Quantity: expansion.QuantityPeakMW, Figures: []expansion.Figure{{Year: 2030, Value: 100}, {Year: 2037, Value: 130}}}},
		Hours:      expansion.Hours{Load: []float64{100, 50}},
	}
	check := func(after *expansion.Case, want string) {
		t.Helper()
		if got := present.NewDifferenceOf(plan.Version{}, base, plan.Version{}, after).Brief(); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
	for edits, want := range map[string]string{
		"fuel_price[Gas][from=2034]*=1.1":                "Fuel price of Gas up 10% from 2034 on",
		"forecast[future=High]*=1.05":                    "Peak up 5% in High",
		"co2_price[from=2032][to=2035]=40":               "CO2 price up from 0 to 40 in 2032 to 2035",
		"first_year+=1 last_year+=1":                     "First year up from 2030 to 2031. Last year up from 2039 to 2040",
		"discount_rate=7%":                               "Discount rate up from 0 to 0.07",
		"candidates.lead_years=2":                        "Lead time of Turbine up from 0 to 2",
		"orders[Turbine][year=2031].min_mw=50":           "Order Turbine, 2031 added",
		"capital_cost_per_mw[Turbine][year=2031]=450000": "Capital cost of Turbine down 50% in 2031",
	} {
		after := base
		for text := range strings.FieldsSeq(edits) {
			edit, err := expansion.Model.ParseEdit(text)
			if err == nil {
				after, err = schema.Apply(after, edit)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		check(after, want)
	}
	base.Outlook = append(base.Outlook, expansion.Trend{Quantity: expansion.QuantityCO2Price, Figures: []expansion.Figure{{Year: 2030, Value: 20}}})
	base.CO2Price = 20
	after := base.Clone()
	after.CO2Price, after.Outlook[1].Figures[0].Value = 30, 30
	check(after, "CO2 price up 50%")

	after = base.Clone()
	after.Hours = expansion.Hours{Load: []float64{100, 60}, Profiles: []expansion.Profile{{Name: "wind", Values: []float64{0, 1}}}}
	check(after, "Load on Hours changed. Profile wind added")
}
