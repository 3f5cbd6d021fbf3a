package expansion_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// island returns a valid case without warnings that has a row on every sheet.
func island() *expansion.Case {
	some := plan.Some
	gas := expansion.Technology{Fuel: "Gas", HeatRate: some(9), FuelPrice: some(4), CO2PerFuel: 0.05, FOMPerMW: 10_000}
	return &expansion.Case{
		Name: "island", Currency: "USD", FirstYear: 2030, LastYear: 2037, DiscountRate: 0.07, UnservedCost: 5000, ReserveMargin: some(0.15),
		Plants: []expansion.Plant{
			{Name: "Quay", CapacityMW: 80, Technology: gas, RetireFrom: 2032},
			{Name: "Mill", CapacityMW: 40, Technology: expansion.Technology{Fuel: "Coal", HeatRate: some(10), FuelPrice: some(2)}},
		},
		Candidates: []expansion.Candidate{
			{Name: "Turbine", CapitalCostPerMW: 900_000, LifeYears: 25, Technology: gas, UnitMW: some(20), LeadYears: 2},
			{Name: "Wind", CapitalCostPerMW: 1_400_000, LifeYears: 25, Technology: expansion.Technology{Profile: "wind", FirmShare: some(0.1)}},
		},
		Fuels: []plan.Fuel{{Name: "Coal", AnnualLimit: some(3e6)}},
		Futures: []expansion.Future{
			{Name: "Mid", Probability: 0.5}, {Name: "High", Probability: 0.3, KnownIn: 2033},
			{Name: "Boom", Probability: 0.2, SplitsFrom: "High", KnownIn: 2035},
		},
		Outlook: []expansion.Trend{
			{Quantity: expansion.QuantityPeakMW, Figures: []expansion.Figure{{Year: 2030, Value: 100}, {Year: 2040, Value: 120}}},
			{Future: "High", Quantity: expansion.QuantityPeakMW, Figures: []expansion.Figure{{Year: 2030, Value: 100}, {Year: 2040, Value: 150}}},
			{Quantity: expansion.QuantityFuelPrice, Of: "Gas", Figures: []expansion.Figure{{Year: 2028, Value: 4}, {Year: 2036, Value: 6}}},
		},
		Hours: expansion.Hours{
			Load: []float64{100, 70, 50}, Duration: []float64{760, 4000, 4000},
			Profiles: []expansion.Profile{{Name: "wind", Values: []float64{0.1, 0.3, 0.5}}},
		},
		Orders: []expansion.OrderLimit{{Candidate: "Wind", Year: 2030, MaxMW: some(0)}},
	}
}

type finding struct {
	change func(c *expansion.Case)
	place  string // sheet, row and column
	says   string
}

func (f finding) check(t *testing.T, faults []schema.Fault) {
	t.Helper()
	if len(faults) != 1 || fmt.Sprint(faults[0].Sheet, " ", faults[0].Row, " ", faults[0].Column) != f.place || !strings.Contains(faults[0].Message, f.says) {
		t.Errorf("want one finding at %q that says %q, got %#v", f.place, f.says, faults)
	}
}

func trend(quantity expansion.Quantity, of string, figures ...expansion.Figure) func(*expansion.Case) {
	return func(c *expansion.Case) {
		c.Outlook = append(c.Outlook, expansion.Trend{Quantity: quantity, Of: of, Figures: figures})
	}
}

func TestValidateLocatesEachFault(t *testing.T) {
	type C = expansion.Case
	one := expansion.Figure{Year: 2030, Value: 1}
	for _, f := range []finding{
		{func(c *C) { c.LastYear = 2029 }, "Case 0 last_year", "before first_year"},
		{func(c *C) { c.LastYear = 2130 }, "Case 0 last_year", "101 years"},
		{func(c *C) { c.DiscountRate = 7 }, "Case 0 discount_rate", "write 7% or 0.07"},
		{func(c *C) { c.UnservedCost = 0 }, "Case 0 unserved_cost", "above 0"},
		{func(c *C) { c.Plants[1].Name = "QUAY" }, "Plants 1 plant", "two rows have this name"},
		{func(c *C) { c.Plants[1].FuelPrice = plan.Optional{} }, "Plants 1 fuel_price", "no fuel_price"},
		{func(c *C) { c.Plants[1].HeatRate = plan.Optional{} }, "Plants 1 heat_rate", "no heat_rate"},
		{func(c *C) { c.Plants[0].FirstYear, c.Plants[0].LastYear = 2035, 2034 }, "Plants 0 last_year", "before its first_year"},
		{func(c *C) { c.Candidates[0].Fuel = "gas" }, "Candidates 0 fuel", "one spelling"},
		{func(c *C) { c.Candidates[0].LifeYears = 0 }, "Candidates 0 life_years", "a whole number above 0"},
		{func(c *C) { c.Candidates[1].Profile = "wnid" }, "Candidates 1 profile", `did you mean "wind"`},
		{func(c *C) { c.Candidates[1].FirmShare = plan.Optional{} }, "Candidates 1 firm_share", "no firm_share"},
		{func(c *C) { c.Candidates[1].StorageHours, c.Hours.Duration = plan.Some(4), nil }, "Candidates 1 profile", "storage has no profile"},
		{func(c *C) { c.Candidates[1].Technology = expansion.Technology{StorageHours: plan.Some(4)} }, "Hours 0 hours", "rows of one hour"},
		{func(c *C) { c.Fuels[0].Name = "Oil" }, "Fuels 0 fuel", "no plant or candidate"},
		{func(c *C) { c.Futures[1].SplitsFrom = "High" }, "Futures 1 splits_from", "itself"},
		{func(c *C) { c.Futures[1].SplitsFrom = "Boom" }, "Futures 1 splits_from", "later row"},
		{func(c *C) { c.Futures[0].SplitsFrom = "High" }, "Futures 0 splits_from", "splits from nothing"},
		{func(c *C) { c.Futures[2].KnownIn = 0 }, "Futures 2 known_in", "blank"},
		{func(c *C) { c.Futures[2].Probability = 0.1 }, "Futures -1 probability", "add up to 0.9"},
		{func(c *C) { c.Outlook[1].Future = "Hihg" }, "Outlook 1 future", `did you mean "High"`},
		{func(c *C) { c.Outlook[1].Future = "" }, "Outlook 1 ", "the same thing"},
		{func(c *C) { c.Outlook[2].Figures[1].Value = -1 }, "Outlook 2 2036", "0 or more"},
		{trend("co2_prize", "", one), "Outlook 3 quantity", `did you mean "co2_price"`},
		{trend(expansion.QuantityCO2Price, "Gas", one), "Outlook 3 of", "whole system"},
		{trend(expansion.QuantityCapitalCost, "", one), "Outlook 3 of", "name the candidate"},
		{trend(expansion.QuantityWeather, "", expansion.Figure{Year: 2030, Weather: "dry"}), "Outlook 3 2030", `no weather "dry"`},
		{trend(expansion.QuantityEnergyGWh, "", expansion.Figure{Year: 2030, Value: 1000}), "Outlook 3 2030", "above its peak"},
		{func(c *C) { c.Hours.Profiles[0].Values[2] = 50 }, "Hours 2 wind", "from 0 to 1"},
		{func(c *C) { c.Hours.Profiles[0].Values = nil }, "Hours -1 wind", "0 rows"},
		{func(c *C) { c.Hours.Weather = []string{"wet", "", ""} }, "Hours 1 weather", "blank"},
		{func(c *C) { c.Orders[0].MinMW = plan.Some(5) }, "Orders 0 min_mw", "above max_mw"},
		{func(c *C) { c.Futures = make([]expansion.Future, 501) }, "Futures -1 ", "501 futures"},
		{func(c *C) { grow(c, 100, 200, 1000, 3); c.Hours.Duration = nil }, "Case -1 ", "decisions"},
		{func(c *C) { grow(c, 50, 200, 2, 30_000) }, "Hours -1 ", "may dispatch"},
	} {
		c := island()
		f.change(c)
		invalid, ok := errors.AsType[*schema.InvalidError](c.Validate())
		if !ok {
			t.Errorf("no fault where %q should say %q", f.place, f.says)
			continue
		}
		f.check(t, invalid.Faults)
	}
}

// grow gives the island so many years, futures, plants that may close, and rows of Hours.
func grow(c *expansion.Case, years, futures, plants, rows int) {
	c.LastYear = c.FirstYear + years - 1
	for len(c.Futures) < futures {
		c.Futures = append(c.Futures, expansion.Future{Name: fmt.Sprint("F", len(c.Futures)), KnownIn: 2035})
	}
	for len(c.Plants) < plants {
		c.Plants = append(c.Plants, c.Plants[0])
		c.Plants[len(c.Plants)-1].Name = fmt.Sprint("P", len(c.Plants))
	}
	expansion.Model.Sheet("Hours").Rows.Resize(c, rows)
}

func TestEachStatedSizeIsAccepted(t *testing.T) {
	for _, size := range [][4]int{{50, 200, 2, 8784}, {20, 9, 1000, 8784}, {20, 9, 100, 40 * 8784}} {
		c := island()
		grow(c, size[0], size[1], size[2], size[3])
		if err := c.Validate(); err != nil {
			t.Errorf("%v: %v", size, err)
		}
	}
}

func TestWarnings(t *testing.T) {
	type C = expansion.Case
	if warnings := island().Warnings(); len(warnings) > 0 {
		t.Fatalf("the sound case has warnings: %v", warnings)
	}
	for _, f := range []finding{
		{func(c *C) { c.Candidates[0].CapitalCostPerMW = 77_000 }, "Candidates 0 capital_cost_per_mw", "yearly cost"},
		{func(c *C) { c.Candidates[0].CapitalCostPerMW, c.Currency = 77_000, "" }, "Candidates 0 capital_cost_per_mw", "yearly cost"},
		{func(c *C) { c.Candidates[1].CapitalCostPerMW = 1400 }, "Candidates 1 capital_cost_per_mw", "per kW"},
		{trend(expansion.QuantityCapitalCost, "Wind", expansion.Figure{Year: 2031, Value: 120_000}), "Outlook 3 2031", "yearly cost"},
		{func(c *C) { c.Hours.Duration = []float64{380, 2000, 2000} }, "Hours -1 ", "4380 hours"},
		{func(c *C) { c.Hours.Duration = []float64{8760, 4380, 4380} }, "Hours -1 ", "several years"},
		{func(c *C) { c.Outlook[1].Figures[0].Value = 130 }, "Futures 1 known_in", `peak_mw is 130 in 2030 and that of "Mid" is 100`},
		{func(c *C) { c.Futures[1].KnownIn = 3 }, "Futures 1 known_in", "calendar year"},
		{func(c *C) { c.Plants[1].HeatRate = plan.Some(10_000) }, "Plants 1 heat_rate", "same unit"},
		{func(c *C) { c.Plants[1].Technology = expansion.Technology{Fuel: "Coal"} }, "Plants 1 fuel_price", "pays nothing"},
		{func(c *C) { c.UnservedCost = 5 }, "Case 0 unserved_cost", "shed load"},
		{func(c *C) { c.ReserveMargin = plan.Some(1.15) }, "Case 0 reserve_margin", "2.15 times"},
		{func(c *C) { c.Candidates[0].LeadYears = 8 }, "Candidates 0 ", "never be ordered"},
		{func(c *C) { c.Candidates[0].MaxMW = plan.Some(0) }, "Candidates 0 max_mw", "leave the cell blank"},
		{func(c *C) { c.Outlook[2].Figures[1].Value = 6000; c.Outlook[2].Figures[0].Year = 2030 }, "Outlook 2 2036", "check the unit"},
		{func(c *C) { c.Candidates = c.Candidates[:1]; c.Orders = nil }, "Hours -1 wind", "no effect"},
		{func(c *C) { c.Orders[0] = expansion.OrderLimit{Candidate: "Wind", Year: 2029, MinMW: plan.Some(5)} }, "Orders 0 year", "on Plants"},
		{func(c *C) { c.Orders[0].Year = 2050 }, "Orders 0 year", "outside the horizon"},
	} {
		c := island()
		f.change(c)
		if err := c.Validate(); err != nil {
			t.Fatal(err)
		}
		f.check(t, c.Warnings())
	}
}

// refill builds a case from its tables alone, as a reader does.
func refill(t *testing.T, c schema.Case) schema.Case {
	filled := c.Schema().New()
	for _, sheet := range c.Schema().Sheets {
		table, row := sheet.Table(c), 0
		for values := range table.Rows {
			if !sheet.Settings {
				sheet.Rows.Resize(filled, row+1)
			}
			for i, column := range table.Columns {
				if err := column.Set(filled, row, values[i]); err != nil {
					t.Fatal(err)
				}
			}
			row++
		}
	}
	c.Schema().Tidy(filled)
	return filled
}

func TestTablesHoldTheWholeCase(t *testing.T) {
	c := island()
	c.Hours.Weather = []string{"2012", "2012", "dry"}
	trend(expansion.QuantityWeather, "", expansion.Figure{Year: 2031, Weather: "2012"})(c)
	if diff := cmp.Diff(c, refill(t, c)); diff != "" {
		t.Error(diff)
	}
}

func TestTidyRespells(t *testing.T) {
	c := island()
	c.Candidates[0].Fuel, c.Candidates[1].Profile, c.Fuels[0].Name = "GAS", "Wind", "coal"
	c.Futures[2].SplitsFrom, c.Orders[0].Candidate = "high", "WIND"
	c.Outlook[1].Future, c.Outlook[1].Quantity, c.Outlook[2].Of = "high", "Peak load", "gas"
	expansion.Model.Tidy(c)
	if diff := cmp.Diff(island(), c); diff != "" {
		t.Error(diff)
	}
}

func TestEveryCellButTheNameCountsInTheHash(t *testing.T) {
	base := island()
	for _, sheet := range expansion.Model.Sheets {
		for _, column := range sheet.Table(base).Columns {
			c := island()
			value := schema.Value{Text: "other"}
			if column.Numeric() {
				value = schema.Number(17)
			}
			if err := column.Set(c, 0, value); err != nil {
				t.Fatal(err)
			}
			if same := c.Hash() == base.Hash(); same != (column.Name == "name") {
				t.Errorf("%s.%s: the hash stays: %v", sheet.Name, column.Name, same)
			}
			free := []string{"name", "description", "currency", "lole_target_hours"}
			if isKey := slices.Index(sheet.Columns[:sheet.Keys], column) >= 0; column.Cause == "" && !isKey && column.Unit != schema.UnitOfRow && !slices.Contains(free, column.Name) {
				t.Errorf("%s.%s has no cause for a cost bridge", sheet.Name, column.Name)
			}
		}
	}
}
