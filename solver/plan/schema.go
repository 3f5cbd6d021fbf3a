package plan

import (
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

// Model is the one description of the one-year workbook. Reading, writing,
// validation, edits, differences and the manual all follow it.
var Model = &schema.Model{
	Name:     "one-year",
	Sheets:   sheets,
	New:      func() schema.Case { return &Case{} },
	Clone:    func(c schema.Case) schema.Case { return c.(*Case).Clone() },
	Tidy:     func(c schema.Case) { c.(*Case).tidy() },
	Warnings: func(c schema.Case) []schema.Fault { return c.(*Case).warnings() },
	Editing:  editing,
}

var sheets = []*schema.Sheet{caseSheet, plantsSheet, bandsSheet, candidatesSheet, scenariosSheet, heatRatesSheet, fuelsSheet}

// Schema returns Model.
func (c *Case) Schema() *schema.Model { return Model }

// Hash returns the SHA-256 of the case's content, as schema.Hash defines it.
func (c *Case) Hash() string { return schema.Hash(c, sheets...) }

func burntFuels(c schema.Case) []string {
	return list.Map(c.(*Case).Plants, func(p Plant) string { return p.Fuel })
}

var caseSheet = schema.NewSheet(schema.Sheet{
	Name: "Case", Settings: true, Aliases: []string{"Settings", "ケース", "設定"},
	Help: "Settings of the whole case, one a row.",
	Columns: []*schema.Column{
		{
			Name:    "name",
			Aliases: []string{"case", "case name", "ケース名", "名前", "名称"},
			Help:    "The name under which versions are kept. Blank: the file's name.",
			Cells:   schema.Field(func(c *Case, _ int) *string { return &c.Name }),
		},
		{
			Name:    "description",
			Aliases: []string{"説明", "概要"},
			Help:    "A line about the case, for reports.",
			Cells:   schema.Field(func(c *Case, _ int) *string { return &c.Description }),
		},
		{
			Name:    "currency",
			Aliases: []string{"通貨"},
			Help:    "The one currency of all money, such as USD. It is a label: nothing is converted.",
			Cells:   schema.Field(func(c *Case, _ int) *string { return &c.Currency }),
		},
		{
			Name: "co2_price", Words: "CO2 price", Unit: schema.UnitMoneyPerTonne, Default: Some(0), Cause: GroupCO2Price,
			Aliases: []string{"carbon price", "carbon tax", "co2 tax", "CO2価格", "炭素価格"},
			Help:    "The price of emitting CO2, for existing and new plant.",
			Cells:   schema.Field(func(c *Case, _ int) *float64 { return &c.CO2Price }),
		},
		{
			Name: "fleet_co2_cap_t", Words: "fleet CO2 cap", Unit: schema.UnitTonnesAYear, Cause: GroupLimits,
			Aliases: []string{"fleet co2 cap", "co2 cap", "CO2上限", "CO2排出上限", "CO2排出量上限"},
			Help:    "The most CO2 that the existing plants may emit. Blank: no cap.",
			Cells:   schema.Field(func(c *Case, _ int) *Optional { return &c.FleetCO2Cap }),
		},
	},
})

var plantsSheet = schema.NewSheet(schema.Sheet{
	Name: "Plants", Required: true, Noun: "plant", Keys: 1, Aliases: []string{"Plant", "設備", "既設設備"},
	Help: "The existing fleet, one plant a row.",
	Rows: schema.Slice(func(c *Case) *[]Plant { return &c.Plants }),
	Columns: []*schema.Column{
		{
			Name: "plant", Required: true, Cause: GroupFleet,
			Aliases: []string{"plant name", "name", "設備名", "設備", "発電所", "発電所名", "名称"},
			Help:    "The plant's name, used once.",
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Plants[row].Name }),
		},
		{
			Name: "fuel", Cause: GroupFleet,
			Aliases: []string{"fuel type", "fuel name", "燃料", "燃料名", "燃料種別", "燃種"},
			Help:    "What it burns. Plants on one fuel share that fuel's row on Fuels.",
			Names:   burntFuels,
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Plants[row].Fuel }),
		},
		{
			Name: "capacity_mw", Words: "capacity", Unit: schema.UnitMW, Cause: GroupFleet,
			Aliases: []string{"capacity", "installed capacity", "設備容量", "容量", "定格出力"},
			Help:    "Its full output. A plant needs this or hourly_fuel_limit.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Plants[row].CapacityMW }),
		},
		{
			Name: "availability", Unit: schema.UnitShare, Max: 1, Default: Some(1), Cause: GroupFleet,
			Aliases: []string{"availability factor", "稼働率"},
			Help:    "The share of capacity that can be counted on.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Plants[row].Availability }),
		},
		{
			Name: "heat_rate", Unit: schema.UnitFuelPerMWh, Cause: GroupFleet,
			Aliases: []string{"燃料消費率", "熱消費率"},
			Help:    "Fuel burnt for each MWh. Give it with fuel_price, or leave both blank (hydro, a contract).",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Plants[row].HeatRate }),
		},
		{
			Name: "fuel_price", Unit: schema.UnitMoneyPerFuel, Cause: GroupFuelPrices,
			Aliases: []string{"燃料費", "燃料価格", "燃料単価"},
			Help:    "The price of the unit of fuel that heat_rate counts.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Plants[row].FuelPrice }),
		},
		{
			Name: "vom_per_mwh", Words: "variable O&M", Unit: schema.UnitMoneyPerMWh, Default: Some(0), Cause: GroupFleet,
			Aliases: []string{"vom", "variable O&M", "variable om", "変動費"},
			Help:    "Variable operation and maintenance: the running cost other than fuel and CO2.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Plants[row].VOMPerMWh }),
		},
		{
			Name: "co2_per_fuel", Words: "CO2 factor", Unit: schema.UnitTonnesPerFuel, Default: Some(0), Cause: GroupFleet,
			Aliases: []string{"co2 factor", "emission factor", "co2 emission factor", "CO2排出係数", "排出係数"},
			Help:    "CO2 emitted by burning one unit of fuel.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Plants[row].CO2PerFuel }),
		},
		{
			Name: "hourly_fuel_limit", Unit: schema.UnitFuelAnHour, Cause: GroupLimits,
			Aliases: []string{"時間燃料上限", "毎時燃料上限", "燃料消費上限"},
			Help:    "The most fuel it can burn in an hour. Blank: no limit.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Plants[row].HourlyFuelLimit }),
		},
		{
			Name: "annual_fuel_limit", Unit: schema.UnitFuelAYear, Cause: GroupLimits,
			Aliases: []string{"年間燃料上限", "年間燃料消費上限"},
			Help:    "The most fuel it may burn in a year. Blank: no limit.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Plants[row].AnnualFuelLimit }),
		},
		{
			Name: "annual_energy_limit_mwh", Words: "annual energy limit", Unit: schema.UnitMWhAYear, Cause: GroupLimits,
			Aliases: []string{"annual energy limit", "年間発電量上限", "年間電力量上限"},
			Help:    "The most it may generate in a year, as for hydro. Blank: no limit.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Plants[row].AnnualEnergyLimit }),
		},
	},
})

var bandsSheet = schema.NewSheet(schema.Sheet{
	Name: "Bands", Required: true, Noun: "band", Keys: 1, Aliases: []string{"Band", "Load bands", "需要帯域", "帯域"},
	Help: "Horizontal layers of the load-duration curve. They stack up to the peak, so their hours do not add up to a year.",
	Rows: schema.Slice(func(c *Case) *[]Band { return &c.Bands }),
	Columns: []*schema.Column{
		{
			Name: "band", Required: true, Cause: GroupDemand,
			Aliases: []string{"band name", "load band", "demand band", "需要帯域", "帯域", "帯域名", "name", "名称"},
			Help:    "The band's name, used once.",
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Bands[row].Name }),
		},
		{
			Name: "hours", Unit: schema.UnitHours, Required: true, AboveZero: true, Max: 8784, Cause: GroupDemand,
			Aliases: []string{"duration", "持続時間", "継続時間", "時間"},
			Help:    "How long this layer of load is needed. The base layer has the whole year.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Bands[row].Hours }),
		},
		{
			Name: "max_build_probability", Words: "allowed chance of building", Unit: schema.UnitShare, Max: 1, Cause: GroupLimits,
			Aliases: []string{"新設確率上限", "最大新設確率"},
			Help:    "The highest acceptable chance that the band needs new plant. Blank: no limit.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Bands[row].MaxBuildProbability }),
		},
	},
})

var candidatesSheet = schema.NewSheet(schema.Sheet{
	Name: "Candidates", Required: true, Noun: "candidate", Keys: 1, Aliases: []string{"Candidate", "新設候補"},
	Help: "The kinds of new plant that can be built once demand is known.",
	Rows: schema.Slice(func(c *Case) *[]Candidate { return &c.Candidates }),
	Columns: []*schema.Column{
		{
			Name: "candidate", Required: true, Cause: GroupCandidates,
			Aliases: []string{"candidate name", "name", "新設候補", "新設候補名", "候補", "候補名", "名称"},
			Help:    "The name of this kind of new plant, used once.",
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Candidates[row].Name }),
		},
		{
			Name: "band", Cause: GroupCandidates,
			Aliases: []string{"band name", "load band", "demand band", "需要帯域", "帯域", "帯域名"},
			Help:    "The one band it can be built for. Blank: every band.",
			Names:   bandsSheet.Columns[0].Texts,
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Candidates[row].Band }),
		},
		{
			Name: "fixed_cost", Unit: schema.UnitMoneyAYear, Required: true, Cause: GroupCandidates,
			Aliases: []string{"annual fixed cost", "固定費", "導入費用"},
			Help:    "The yearly cost of each unit built, whatever its output.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Candidates[row].FixedCost }),
		},
		{
			Name: "cost_per_mw", Words: "cost per MW", Unit: schema.UnitMoneyPerMWYear, Default: Some(0), Cause: GroupCandidates,
			Aliases: []string{"capacity cost", "容量費用", "容量単価"},
			Help:    "The yearly cost of each MW it supplies.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Candidates[row].CostPerMW }),
		},
		{
			Name: "cost_per_mwh", Words: "cost per MWh", Unit: schema.UnitMoneyPerMWh, Required: true, Cause: GroupCandidates,
			Aliases: []string{"energy cost", "running cost", "variable cost", "発電費用", "発電単価"},
			Help:    "Its running cost, fuel included, before the CO2 price.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Candidates[row].CostPerMWh }),
		},
		{
			Name: "unit_mw", Words: "unit size", Unit: schema.UnitMW, AboveZero: true, Cause: GroupCandidates,
			Aliases: []string{"unit size", "size mw", "unit capacity", "単機容量"},
			Help:    "The size of one unit. Blank: one plant of any size.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Candidates[row].UnitMW }),
		},
		{
			Name: "co2_per_mwh", Words: "CO2 per MWh", Unit: schema.UnitTonnesPerMWh, Default: Some(0), Cause: GroupCandidates,
			Aliases: []string{"co2 intensity", "co2 factor", "emission factor", "CO2排出係数", "CO2排出原単位", "排出係数"},
			Help:    "CO2 emitted for each MWh.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Candidates[row].CO2PerMWh }),
		},
	},
})

var scenariosSheet = schema.NewSheet(schema.Sheet{
	Name: "Scenarios", Required: true, Noun: "scenario", Aliases: []string{"Scenario", "Demand scenarios", "シナリオ", "需要シナリオ"},
	Help: "Possible demand: a row for each level of each band, or a row for each scenario with a column of MW for each band.",
	Columns: []*schema.Column{
		{
			Name: "band", Required: true, Cause: GroupDemand,
			Aliases: []string{"band name", "load band", "demand band", "需要帯域", "帯域", "帯域名"},
			Help:    "The band that this level of demand belongs to.",
		},
		{
			Name: "demand_mw", Words: "demand", Unit: schema.UnitMW, Required: true, Cause: GroupDemand,
			Aliases: []string{"demand", "load", "需要", "需要量"},
			Help:    "The band's own thickness, not the total load up to it.",
		},
		{
			Name: "probability", Unit: schema.UnitShare, Max: 1, Cause: GroupDemand,
			Aliases: []string{"prob", "likelihood", "chance", "確率", "発生確率"},
			Help:    "Its chance. Without this column, all are equally likely.",
		},
		{
			Name: "scenario", Words: "label",
			Aliases: []string{"scenario name", "シナリオ", "シナリオ名"},
			Help:    "The scenario's name: a label by band, and required in the joint form.",
		},
	},
})

var heatRatesSheet = schema.NewSheet(schema.Sheet{
	Name: "Heat rates", Noun: "plant", Aliases: []string{"Heat rate", "燃料消費率"},
	Help: "Heat rates that differ by band, with a column for each band. Blank: the plant's heat_rate. x: the plant cannot serve the band.",
	Columns: []*schema.Column{
		{
			Name: "plant", Required: true,
			Aliases: []string{"plant name", "name", "設備名", "設備", "発電所", "発電所名", "名称"},
			Help:    "A plant from the Plants sheet.",
		},
	},
})

var fuelsSheet = schema.NewSheet(schema.Sheet{
	Name: "Fuels", Noun: "fuel", Keys: 1, Aliases: []string{"Fuel", "Fuel limits", "燃料"},
	Help:    "Yearly limits that all plants on a fuel share.",
	Rows:    schema.Slice(func(c *Case) *[]Fuel { return &c.Fuels }),
	Compare: schema.CompareInPlace,
	Columns: []*schema.Column{
		{
			Name: "fuel", Required: true,
			Aliases: []string{"fuel name", "fuel type", "name", "燃料", "燃料名", "燃料種別", "燃種"},
			Help:    "A fuel that some plant burns.",
			Names:   burntFuels,
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Fuels[row].Name }),
		},
		{
			Name: "annual_limit", Words: "fuel supply", Unit: schema.UnitFuelAYear, Cause: GroupLimits,
			Aliases: []string{"annual maximum", "annual max", "annual fuel limit", "年間上限"},
			Help:    "The most that its plants may burn together. Blank: no limit.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Fuels[row].AnnualLimit }),
		},
		{
			Name: "annual_minimum", Words: "fuel minimum", Unit: schema.UnitFuelAYear, Cause: GroupLimits,
			Aliases: []string{"annual min", "年間下限", "年間最低量", "年間最低消費量"},
			Help:    "The least that its plants must burn together, as under take-or-pay.",
			Cells:   schema.Field(func(c *Case, row int) *Optional { return &c.Fuels[row].AnnualMinimum }),
		},
	},
})
