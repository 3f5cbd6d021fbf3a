package importer_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/solver/plan"
)

// Each of these edits leaves the case as it was.
var harmless = map[string]func(editor){
	"Btu per kWh, priced per MMBtu": func(e editor) {
		e.col("Plants", "E1", "Heat rate (Btu/kWh)", 9850, 6750, 10600, 11200)
		e.row("Plants", "F1", "Fuel price ($/MMBtu)")
		e.col("Plants", "H1", "CO2 (kg/MMBtu)", 95, 53, 53, 74)
		e.col("Fuels", "B1", "Annual limit (million MMBtu)", 42)
	},
	"units in the names": func(e editor) {
		e.col("Candidates", "C1", "cost_per_kwh", 0.0685, 0.0415)
		e.col("Candidates", "D1", "unit_gw", 0.24, 0.6)
		e.col("Candidates", "B1", "Fixed cost, $'000", 21500, 74000)
	},
	"Japanese units": func(e editor) {
		e.col("Plants", "C1", "設備容量（万ｋＷ）", 125.05, 142, 38, 24)
		e.col("Candidates", "B1", "固定費(百万円/年)", 21.5, 74)
		e.col("Candidates", "C1", "発電費用 円/kWh", 0.0685, 0.0415)
	},
	"units in cells": func(e editor) {
		e.col("Plants", "C2", "1.2505 GW", "1420MW")
		e.col("Candidates", "B2", "$21.5M", "74 million")
	},
	"percent format under a percent header": func(e editor) {
		e.row("Plants", "D1", "Availability (%)")
		e.format("Plants", "D2", "D5", excelize.Style{NumFmt: 9})
	},
	"fractions under a percent header of probabilities": set("Scenarios", "C1", "Probability %"),
	"a comma settled by another column":                 set("Plants", "C3", "1,420", "0.95"),
	"a point settled by another column":                 set("Plants", "C3", "1.420", "0,95"),
	"a unit column among the settings": func(e editor) {
		e.col("Case", "C1", "Unit", nil, "$/kg")
		e.row("Case", "B3", 0.02)
	},
	"settings without a header": func(e editor) { must(e.t, e.RemoveRow("Case", 1)) },
	"a row of units": func(e editor) {
		e.insertRow("Candidates", 2)
		e.row("Candidates", "A2", "-", "$000", "[$/MWh]", "MW")
		e.col("Candidates", "B3", 21500, 74000)
	},
	"a row of units above the header": func(e editor) {
		e.insertRow("Candidates", 1)
		e.row("Candidates", "B1", "$k", "$/MWh", "MW")
		e.col("Candidates", "B3", 21500, 74000)
	},
	"groups over the header": func(e editor) {
		e.insertRow("Plants", 1)
		e.row("Plants", "A1", "Identity", nil, "Technical", nil, nil, "Costs")
		must(e.t, e.MergeCell("Plants", "A1", "B1"), e.MergeCell("Plants", "C1", "E1"), e.MergeCell("Plants", "F1", "G1"))
	},
	"titles broken over two rows": func(e editor) {
		e.insertRow("Plants", 1)
		e.row("Plants", "A1", "Plant", "Fuel", "Capacity", "Availability", "Heat", "Fuel", "VOM", "CO2")
		e.row("Plants", "A2", nil, nil, "MW", nil, "rate", "price", "per MWh", "per fuel")
		must(e.t, e.MergeCell("Plants", "A1", "A2"))
	},
	"the header in two languages": func(e editor) {
		e.insertRow("Bands", 1)
		e.row("Bands", "A1", "需要帯域", "持続時間")
	},
	"a merged title": func(e editor) {
		e.insertRow("Plants", 1)
		e.row("Plants", "A1", "Plant")
		must(e.t, e.MergeCell("Plants", "A1", "H1"))
	},
	"a title and a date": func(e editor) {
		e.insertRow("Fuels", 1)
		e.row("Fuels", "A1", "Fuel", "as of May")
	},
	"a heading within the table": func(e editor) {
		e.insertRow("Plants", 2)
		e.row("Plants", "A2", "Thermal units")
		must(e.t, e.MergeCell("Plants", "A2", "H2"))
	},
	"footnotes": func(e editor) {
		e.row("Plants", "C1", "Capacity (MW)¹")
		e.row("Plants", "A6", "¹ Net of station use")
		e.row("Bands", "A6", "Checked")
	},
	"the header again": func(e editor) {
		e.insertRow("Scenarios", 5)
		e.row("Scenarios", "A5", "band", "demand_mw", "probability")
	},
	"subtotals": func(e editor) {
		e.insertRow("Scenarios", 5)
		e.row("Scenarios", "A5", "Base total", nil, 1)
		e.row("Scenarios", "A12", "Total", nil, 3)
	},
	"a total by formula, then an average": func(e editor) {
		e.row("Plants", "A6", "合計")
		e.formula("Plants", "C6", "SUM(C2:C5)")
		e.row("Plants", "A7", "Average", nil, nil, 0.875)
	},
	"subtotals of one row and of two": func(e editor) {
		e.insertRow("Plants", 3)
		e.row("Plants", "B3", "Coal Total", 1250.5)
		e.insertRow("Plants", 6)
		e.row("Plants", "B6", "Gas Total", 1800)
		e.row("Plants", "B8", "Oil Total", 240)
		e.row("Plants", "B9", "Grand Total", 3290.5)
	},
	"a ditto mark":                    set("Plants", "B4", "〃"),
	"a source in two cells":           set("Plants", "A7", "Source:", "Annual report"),
	"all for every band":              func(e editor) { e.col("Candidates", "E1", "band", "All", "all bands") },
	"a total called Fleet":            set("Plants", "A6", "Fleet", nil, 3290.5),
	"a total with a unit":             set("Plants", "A6", "合計(MW)", nil, 3290.5),
	"a total of all fuels":            set("Plants", "A6", "Total", "All", 3290.5, 0.875),
	"a total with a count":            set("Plants", "A6", "Totale", 4, 3290.5),
	"a total with words for its fuel": set("Plants", "A6", "Total", "mixed", 3290.5),
	"the largest and the smallest": func(e editor) {
		e.row("Plants", "A6", "Max", nil, 1420, 0.95)
		e.row("Plants", "A7", "Min", nil, 240, 0.8)
	},
	"a unit beside a setting": set("Case", "B3", 0.02, "$/kg"),
	"a setting above the header": func(e editor) {
		e.replace("Case", []any{"co2_price", 20}, []any{"setting", "value"}, []any{"name", "riverside"})
	},
	"titles that end like units": func(e editor) {
		titled("Candidates", "Gas CT")(e)
		titled("Plants", "Converted from kW")(e)
		e.row("Scenarios", "B1", "Demand")
		titled("Scenarios", "With data centres of 2 GW")(e)
	},
	"a total without a label":  set("Plants", "C6", 3290.5),
	"a total with mean values": set("Plants", "A6", "Total", nil, 3291, 0.875, 9.6),
	"a total of the rows that a filter shows": func(e editor) {
		must(e.t, e.SetRowVisible("Plants", 3, false))
		e.row("Plants", "A6", "Total", nil, 1870.5)
	},
	"bands named once": func(e editor) {
		e.col("Scenarios", "A2", "Base", nil, nil, "Middle", nil, nil, "Peak", nil, nil)
	},
	"side notes and sums": func(e editor) {
		e.row("Plants", "K3", "peak", 3790)
		e.row("Plants", "K9", "reserve", 0.15)
	},
	"other columns that start like known ones": func(e editor) {
		e.row("Plants", "I1", "Plant type", "Capacity factor", "Fuel supplier", "Capacity (old)", "Name")
		e.row("Plants", "I2", "steam", 0.6, "Acme", 1300, "R1")
	},
	"a chain of formulas over sheets and names": func(e editor) {
		e.replace("Growth rates", []any{2, 750})
		must(e.t, e.SetDefinedName(&excelize.DefinedName{Name: "growth", RefersTo: "'Growth rates'!$A$1"}))
		e.formula("Scenarios", "B2", "B3-150")
		e.formula("Scenarios", "B3", "growth*'Growth rates'!B1+150")
		e.formula("Scenarios", "A3", "Bands!A2")
		e.formula("Plants", "F3", `VLOOKUP(B3,B4:F5,5,FALSE)`)
	},
	"a sign-off in two cells":           set("Bands", "A6", "Prepared by", "Planning"),
	"a label and its words":             set("Candidates", "A5", "Checked:", "in May", "agreed"),
	"a title that ends in a state":      titled("Candidates", "Northern Power, MN"),
	"a line of labels above the header": titled("Scenarios", "Scenario:", "reference", "Band:", "all"),
	"a header with colons":              set("Bands", "A1", "Band:", "Hours:"),
	"a side table beside heat rates":    heatRates([]any{"plant", "Base", nil, "Assumption", "Figure"}, []any{"Quay", nil, nil, "Wear", 0.02}),
	"an exponent after three decimals":  set("Scenarios", "B2", "1.500E+03"),
	"a total whose SUM passes over text": func(e editor) {
		e.row("Plants", "C2", "1,250.5")
		e.row("Plants", "A6", "Total")
		e.formula("Plants", "C6", "SUM(C2:C5)")
	},
	"INDEX along a row, and down a column": func(e editor) {
		e.formula("Scenarios", "B2", "INDEX(Bands!A2:B2,2)-7260")
		e.formula("Scenarios", "B5", `INDEX(Bands!B:B,MATCH("Peak",Bands!A:A,0))+250`)
	},
	"another name in another unit":     func(e editor) { e.col("Candidates", "D1", "Size (GW)", 0.24, 0.6) },
	"a title with an item of a list":   titled("Candidates", "Option (b)"),
	"an error beside the table":        func(e editor) { e.formula("Plants", "K2", "1/0") },
	"a settings sheet of another kind": func(e editor) { e.replace("Settings", []any{"Printer", "upstairs"}) },
}

func TestHarmlessHabits(t *testing.T) {
	for name, change := range harmless {
		t.Run(name, func(t *testing.T) { sameCase(t, read(t, edited(t, cleanPath, change)).Case, riverside()) })
	}
}

func set(sheet, cell string, values ...any) func(editor) {
	return func(e editor) { e.row(sheet, cell, values...) }
}

func titled(sheet string, title ...any) func(editor) {
	return func(e editor) {
		e.insertRow(sheet, 1)
		e.row(sheet, "A1", title...)
	}
}

func joint(header ...any) func(editor) {
	return func(e editor) {
		e.replace("Scenarios", header, []any{"Low", 1500, 700, 420, 9}[:len(header)], []any{"High", 1900, 1100, 790, 9}[:len(header)])
	}
}

func heatRates(rows ...[]any) func(editor) {
	return func(e editor) { e.replace("Heat rates", rows...) }
}

func TestMistakes(t *testing.T) {
	for _, test := range []struct {
		want   string // the start of the first problem
		says   string
		change func(editor)
	}{
		{"Plants!C2", "thousands or decimals", set("Plants", "C2", "1,250")},
		{"Plants!C2", "not a number", set("Plants", "C2", "1200-1300")},
		{"Plants!C2", "not a unit", set("Plants", "C2", "90%")},
		{"Plants!C2", "not a number", set("Plants", "C2", true)},
		{"Plants!C2", "not a number", set("Plants", "C2", "NaN")},
		{"Plants!D2", "write 90% or 0.9", set("Plants", "D2", 90)},
		{"Plants!D2", "could mean", set("Plants", "D1", "Availability (%)")},
		{"Plants!C1", "not a known unit", set("Plants", "C1", "Capacity (hp)")},
		{"Plants!C1", "not a unit for capacity_mw", set("Plants", "C1", "Capacity (MWh)")},
		{"Plants!E1", "unit that fuel is priced in", set("Plants", "E1", "Heat rate (Btu/kWh)")},
		{"Plants!E1", "cannot be converted", set("Plants", "E1", "Heat rate (GJ/MWh)", "Fuel price ($/t)")},
		{"Plants!H1", "MWh of fuel or MWh of output", set("Plants", "H1", "Emission factor (t/MWh)")},
		{"Plants!G1", "one currency", set("Plants", "F1", "Fuel price ($)", "VOM (€/MWh)")},
		{"Plants!D1", "looks meant for it", set("Plants", "D1", "Summer availability")},
		{"Plants!D1", "looks meant for it", set("Plants", "D1", "Availabikity (%)")},
		{"Plants!D1", "looks meant for it", set("Plants", "D1", "Avail.")},
		{"Plants!C6", "neither capacity_mw", set("Plants", "A6", "Weir")},
		{"Plants!A6", "reads like a total", set("Plants", "A6", "Total", nil, 2900)},
		{"Plants!A6", "reads like a total", set("Plants", "A6", "Total fleet", nil, 2900)},
		{"Plants!A6", "reads like a total", set("Plants", "A6", "Installed capacity", nil, 3290.5)},
		{"Plants!A2", "reads like a total", func(e editor) {
			e.insertRow("Plants", 2)
			e.row("Plants", "A2", "Total", nil, 3290.5)
		}},
		{"Plants!A6", "could be a name", set("Plants", "A6", "Total Energy Park", nil, 3290.5)},
		{"Plants!A6", "reads like a total", set("Plants", "A6", "Average", nil, 700, 0.9)},
		{"Heat rates!D1", `did you mean "Peak"`, heatRates([]any{"plant", "Base", nil, "Peek"}, []any{"Quay", 9, nil, 12})},
		{"Scenarios!B2", "#REF!", func(e editor) { e.formula("Scenarios", "B2", "INDEX(Bands!B2:B4,4)") }},
		{"Candidates!D1", "looks meant for it", set("Candidates", "D1", "Unit (hp)")},
		{"Plants!A1", "above the header", titled("Plants", "Abbey", "Gas", 400, 0.9, 7, 4.35)},
		{"Candidates!A1", "names a unit", titled("Candidates", "Costs: $ million")},
		{"Candidates!A1", "names a unit", titled("Candidates", "金額は百万円")},
		{"Candidates!G2", "names a unit", set("Candidates", "G2", "All costs in $k")},
		{"Scenarios!A1", "names a unit", func(e editor) {
			e.row("Scenarios", "B1", "Demand")
			titled("Scenarios", "Demand – GW")(e)
		}},
		{"Scenarios!C1", "add up like one", set("Scenarios", "C1", "Weight")},
		{"Plants!H1", "rename it to co2_per_fuel", set("Plants", "H1", "CO2")},
		{"Scenarios!A4", "sum up the rows above", func(e editor) {
			joint("scenario", "Base", "Middle", "Peak")(e)
			e.row("Scenarios", "A4", "Average", 1700, 900, 605)
		}},
		{"Heat rates!B1", "has no unit", func(e editor) {
			e.row("Plants", "E1", "Heat rate (Btu/kWh)", "Fuel price ($/MMBtu)")
			heatRates([]any{"plant", "Peak"}, []any{"Quay", 12})(e)
		}},
		{"Plants!A3", "plant is blank", set("Plants", "A3", nil)},
		{"Candidates!B1", "not a unit for fixed_cost", set("Candidates", "B1", "Fixed cost ($/kW-yr)")},
		{"Candidates:", "no column cost_per_mwh", set("Candidates", "C1", "Remarks")},
		{"Candidates!D2", "above 0", set("Candidates", "D2", 0)},
		{"Candidates!D1", "has no header", set("Candidates", "D1", nil)},
		{"Fuels!B2", "not a number", set("Fuels", "B2", "-")},
		{"Fuels!B1", "looks meant for it", set("Fuels", "B1", "Limit")},
		{"Case!A3", "looks meant for it", set("Case", "A3", "co2_prise")},
		{"Case!A4", "already set", set("Case", "A4", "CO2 price", 30)},
		{"Scenarios!C3", "probability is blank", set("Scenarios", "C3", nil)},
		{"Scenarios!A3", "band is blank", set("Scenarios", "A3", nil)},
		{"Bands!A5", "no demand", set("Bands", "A5", "Needle", 20)},
		{"Scenarios!D1", `did you mean "Peak"`, joint("scenario", "Base", "Middle", "Peek")},
		{"Scenarios!E1", "not on the Bands sheet", joint("scenario", "Base", "Middle", "Peak", "Needle")},
		{"Scenarios:", `no column for band "Peak"`, joint("scenario", "Base", "Middle")},
		{"Scenarios!C1", "has no unit", joint("scenario", "Base (GW)", "Middle", "Peak")},
		{"Heat rates!A2", "not on the Plants sheet", heatRates([]any{"plant", "Base"}, []any{"Key", 9})},
		{"Heat rates!A3", "already has row 2", heatRates([]any{"plant", "Base"}, []any{"Quay", 9}, []any{"QUAY", 8})},
		{"Heat rates!B2", "0 or more", heatRates([]any{"plant", "Peak"}, []any{"Quay", -9})},
		{"Heat rates!B1", "not on the Bands sheet", heatRates([]any{"plant", "Night"}, []any{"Quay", "x"})},
		{"Fuel supply:", "looks meant for it", func(e editor) { must(e.t, e.SetSheetName("Fuels", "Fuel supply")) }},
		{"Case settings:", "looks meant for it", func(e editor) { must(e.t, e.SetSheetName("Case", "Case settings")) }},
		{"Fuels (2):", "looks meant for it", func(e editor) { must(e.t, e.SetSheetName("Fuels", "Fuels (2)")) }},
		{"Candidates!A1", "names a unit", func(e editor) {
			e.insertRow("Candidates", 1)
			e.row("Candidates", "A1", "All costs in $k unless stated")
		}},
		{"Candidates!A5", "names a unit", set("Candidates", "A5", "(単位：千円)")},
		{"Fuels!C2", "names a unit", func(e editor) { e.col("Fuels", "C1", "Unit", "million MMBtu") }},
		{"Scenarios!B2", "circular", func(e editor) {
			e.formula("Scenarios", "B2", "B3+1")
			e.formula("Scenarios", "B3", "SUM(B2:B2)+1")
		}},
		{"Scenarios!B2", "depends on the error", func(e editor) {
			e.formula("Plants", "K2", "1/0")
			e.formula("Scenarios", "B2", "1500+Plants!K2")
		}},
		{"Scenarios!B2", "not a range of this workbook", func(e editor) { e.formula("Scenarios", "B2", "[1]Load!A1") }},
		{"Scenarios!B2", "only Excel", func(e editor) { e.formula("Scenarios", "B2", `LEN(REPT("a",1E9))`) }},
	} {
		t.Run(test.want+" "+test.says, func(t *testing.T) {
			refused := refusal(t, edited(t, cleanPath, test.change))
			if got := refused.Problems[0].String(); !strings.HasPrefix(got, test.want) || !strings.Contains(got, test.says) {
				t.Errorf("got %v\nwant a problem at %s that says %q", refused, test.want, test.says)
			}
		})
	}
}

func TestWarnings(t *testing.T) {
	for want, change := range map[string]func(editor){
		`Plants!E4 plant "Hill GT": its heat rate is 10600`:   set("Plants", "E4", 10600),
		`Plants!E5 plant "Quay": its heat rate and fuel`:      set("Plants", "E5", 11200),
		`Plants!C1 the fleet can supply`:                      set("Plants", "C2", 1250500*3),
		`Bands!B1 the hours add up to a year`:                 set("Bands", "B2", 4410),
		`Scenarios!C2 band "Base": the probabilities add`:     set("Scenarios", "C2", 0.247),
		`Plants!I2 plant "Rivière 1": annual_fuel_limit is 0`: func(e editor) { e.col("Plants", "I1", "annual_fuel_limit", 0) },
		`Plants!I3 annual_fuel_limit is merged`: func(e editor) {
			e.col("Plants", "I1", "annual_fuel_limit", nil, 3e7)
			must(e.t, e.MergeCell("Plants", "I3", "I4"))
		},
		`Plants!C3 "1,420" was read as 1.42`:               set("Plants", "C3", "1,420", "0,95"),
		`Plants!B4 plant "Hill GT": its fuel is blank`:     set("Plants", "B4", nil),
		`Bands!B1 no band lasts over a day`:                func(e editor) { e.col("Bands", "B2", 1, 0.445, 0.05) },
		`Fuels!A1 row 1 was skipped: it stands above`:      titled("Fuels", "Coal", 9e7),
		`Plants!A6 "Max" was read as a name`:               set("Plants", "A6", "Max", nil, 1500),
		`Plants!A6 "Hydro 1" has no fuel and the capacity`: set("Plants", "A6", "Hydro 1", nil, 3290.5),
		`Plants!A5 row 5 is struck`: func(e editor) {
			e.format("Plants", "A5", "H5", excelize.Style{Font: &excelize.Font{Strike: true}})
		},
		`Plants!D1 column "availability" is hidden`: func(e editor) { must(e.t, e.SetColVisible("Plants", "D", false)) },
		`! the workbook is set to manual`: func(e editor) {
			must(e.t, e.SetCalcProps(&excelize.CalcPropsOptions{CalcMode: new("manual")}))
		},
	} {
		t.Run(want, func(t *testing.T) {
			got := read(t, edited(t, cleanPath, change)).Warnings
			if len(got) != 1 || !strings.HasPrefix(fmt.Sprintf("%s!%s %s", got[0].Sheet, got[0].Cell, got[0].Message), want) {
				t.Errorf("got %v, want one warning: %s", got, want)
			}
		})
	}
}

func TestUnitOverAllBands(t *testing.T) {
	got := read(t, edited(t, cleanPath, func(e editor) {
		e.replace("Scenarios", []any{"Scenario", "Demand (GW)"}, []any{nil, "Base", "Middle", "Peak", "Total"},
			[]any{"Low", 1.5, 0.7, 0.42, 2.62}, []any{"Average", 1.9, 1.1, 0.79, 3.79})
		must(t, e.MergeCell("Scenarios", "B1", "E1"))
	})).Case
	want := riverside()
	want.Scenarios = []plan.Scenario{
		{Name: "Low", Probability: 0.5, DemandMW: []float64{1500, 700, 420}},
		{Name: "Average", Probability: 0.5, DemandMW: []float64{1900, 1100, 790}},
	}
	for j := range want.Bands {
		want.Bands[j].Levels = nil
	}
	sameCase(t, got, want)
}

func TestPlantsNamedLikeTotals(t *testing.T) {
	got := read(t, edited(t, cleanPath, func(e editor) {
		e.row("Plants", "A6", "Total Energies 1", nil, 50, nil, "n/a", "-", "-")
		e.row("Plants", "A7", "Total", "Oil", 3340.5, 0.8, 11, 9)
	})).Case
	want := riverside()
	want.Plants = append(want.Plants, plan.Plant{Name: "Total Energies 1", CapacityMW: plan.Some(50)}, plan.Plant{
		Name: "Total", Fuel: "Oil", CapacityMW: plan.Some(3340.5), Availability: plan.Some(0.8), HeatRate: plan.Some(11), FuelPrice: plan.Some(9),
	})
	sameCase(t, got, want)
}

func TestExpectedDemandUnderScenariosIsSkipped(t *testing.T) {
	got := read(t, edited(t, cleanPath, func(e editor) {
		e.replace("Scenarios", []any{"scenario", "probability", "Base", "Middle", "Peak"},
			[]any{"Min", 0.25, 1500, 700, 400}, []any{"Max", 0.75, 1900, 1100, 800}, []any{"Expected", nil, 1800, 1000, 700})
	})).Case.Scenarios
	if len(got) != 2 || got[1].Name != "Max" || got[1].Probability != 0.75 {
		t.Errorf("got %v, want Min and Max", got)
	}
}

func TestPlantAsLargeAsTheRestSurvivesExport(t *testing.T) {
	want := riverside()
	want.Plants = append(want.Plants, plan.Plant{Name: "Great Dam", CapacityMW: plan.Some(3290.5)})
	sameCase(t, read(t, exported(t, want)).Case, want)
}
