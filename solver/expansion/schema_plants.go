package expansion

import (
	"slices"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

var plantsSheet = schema.NewSheet(schema.Sheet{
	Name: "Plants", Noun: "plant", Keys: 1, Aliases: plan.Model.Sheet("Plants").Aliases,
	Help: "The plants that exist or are already committed, one unit a row.",
	Rows: schema.Slice(func(c *Case) *[]Plant { return &c.Plants }),
	Columns: slices.Concat(
		[]*schema.Column{
			like("Plants", "plant", "", schema.Field(func(c *Case, row int) *string { return &c.Plants[row].Name })),
			with(like("Plants", "capacity_mw", "Its full output.", schema.Field(func(c *Case, row int) *float64 { return &c.Plants[row].CapacityMW })),
				func(column *schema.Column) { column.Required = true }),
		},
		technologyColumns(plan.GroupFleet, func(c *Case, row int) *Technology { return &c.Plants[row].Technology }),
		[]*schema.Column{
			like("Plants", "annual_fuel_limit", "", schema.Field(func(c *Case, row int) *plan.Optional { return &c.Plants[row].AnnualFuelLimit })),
			like("Plants", "annual_energy_limit_mwh", "", schema.Field(func(c *Case, row int) *plan.Optional { return &c.Plants[row].AnnualEnergyLimit })),
			{
				Name: "first_year", Unit: schema.UnitYear, Cause: plan.GroupFleet,
				Aliases: []string{"start year", "in service year", "commissioning year", "online year", "運転開始年"},
				Help:    "Its first year in service. Blank: it runs already.",
				Cells:   schema.Field(func(c *Case, row int) *int { return &c.Plants[row].FirstYear }),
			},
			{
				Name: "last_year", Unit: schema.UnitYear, Cause: plan.GroupFleet,
				Aliases: []string{"final year", "last year in service", "最終運転年"},
				Help:    "The last year in which it runs. Blank: it outlasts the plan.",
				Cells:   schema.Field(func(c *Case, row int) *int { return &c.Plants[row].LastYear }),
			},
			{
				Name: "retire_from", Words: "earliest retirement", Unit: schema.UnitYear, Cause: plan.GroupFleet,
				Aliases: []string{"earliest retirement", "earliest retirement year", "may close from", "廃止可能年"},
				Help:    "The plan may close it, whole and for good, in this year or a later one. Blank: it may not.",
				Cells:   schema.Field(func(c *Case, row int) *int { return &c.Plants[row].RetireFrom }),
			},
		}),
})

var candidatesSheet = schema.NewSheet(schema.Sheet{
	Name: "Candidates", Noun: "candidate", Keys: 1, Aliases: plan.Model.Sheet("Candidates").Aliases,
	Help: "The kinds of new plant that the plan may order.",
	Rows: schema.Slice(func(c *Case) *[]Candidate { return &c.Candidates }),
	Columns: slices.Concat(
		[]*schema.Column{
			like("Candidates", "candidate", "", schema.Field(func(c *Case, row int) *string { return &c.Candidates[row].Name })),
			{
				Name: "capital_cost_per_mw", Words: "capital cost", Unit: schema.UnitMoneyPerMW, Required: true, Cause: plan.GroupCandidates,
				Aliases: []string{"capital cost", "overnight cost", "overnight capital cost", "capex", "investment cost", "建設費", "建設単価"},
				Help:    "The overnight cost of building one MW: the whole price, not a yearly share of it.",
				Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Candidates[row].CapitalCostPerMW }),
			},
			{
				Name: "life_years", Words: "life", Unit: schema.UnitYears, Required: true, AboveZero: true, Max: 200, Cause: plan.GroupCandidates,
				Aliases: []string{"life", "lifetime", "economic life", "service life", "耐用年数"},
				Help:    "The years for which it runs, and over which its capital is paid.",
				Cells:   schema.Field(func(c *Case, row int) *int { return &c.Candidates[row].LifeYears }),
			},
			like("Candidates", "unit_mw", "The size of one unit. Blank: any size can be ordered.",
				schema.Field(func(c *Case, row int) *plan.Optional { return &c.Candidates[row].UnitMW })),
			{
				Name: "lead_years", Words: "lead time", Unit: schema.UnitYears, Max: 200, Default: plan.Some(0), Cause: plan.GroupCandidates,
				Aliases: []string{"lead", "lead time", "construction time", "build time", "建設期間", "リードタイム"},
				Help:    "The years from order to service: ordered in 2030 with a lead of 3, it runs from 2033.",
				Cells:   schema.Field(func(c *Case, row int) *int { return &c.Candidates[row].LeadYears }),
			},
		},
		technologyColumns(plan.GroupCandidates, func(c *Case, row int) *Technology { return &c.Candidates[row].Technology }),
		[]*schema.Column{
			{
				Name: "first_year", Unit: schema.UnitYear, Cause: plan.GroupCandidates,
				Aliases: []string{"earliest year", "available from", "first year available", "導入可能年"},
				Help:    "The earliest year in which it can be in service. Blank: as soon as its lead allows.",
				Cells:   schema.Field(func(c *Case, row int) *int { return &c.Candidates[row].FirstYear }),
			},
			{
				Name: "max_mw_a_year", Words: "most ordered in a year", Unit: schema.UnitMWAYear, Cause: plan.GroupCandidates,
				Aliases: []string{"max mw per year", "annual build limit", "年間導入上限"},
				Help:    "The most that may be ordered in one year. Blank: no limit.",
				Cells:   schema.Field(func(c *Case, row int) *plan.Optional { return &c.Candidates[row].MaxMWAYear }),
			},
			{
				Name: "max_mw", Words: "most in service", Unit: schema.UnitMW, Cause: plan.GroupCandidates,
				Aliases: []string{"maximum mw", "max capacity", "maximum capacity", "導入上限"},
				Help:    "The most that may be in service at once. Blank: no limit.",
				Cells:   schema.Field(func(c *Case, row int) *plan.Optional { return &c.Candidates[row].MaxMW }),
			},
		}),
})

// technologyColumns returns the columns that plants and candidates share. All but
// the fuel price count under the given cause.
func technologyColumns(cause plan.Group, of func(*Case, int) *Technology) []*schema.Column {
	columns := []*schema.Column{
		with(like("Plants", "fuel", "What it burns. All on one fuel share its rows on Fuels and the Outlook.", schema.Field(func(c *Case, row int) *string { return &of(c, row).Fuel })),
			func(column *schema.Column) { column.Names = fuelNames }),
		like("Plants", "availability", "The share of its capacity that is in working order, and the chance that a unit is.",
			schema.Field(func(c *Case, row int) *plan.Optional { return &of(c, row).Availability })),
		like("Plants", "heat_rate", "", schema.Field(func(c *Case, row int) *plan.Optional { return &of(c, row).HeatRate })),
		like("Plants", "fuel_price", "The price of the unit of fuel that heat_rate counts. A fuel_price on the Outlook replaces it.",
			schema.Field(func(c *Case, row int) *plan.Optional { return &of(c, row).FuelPrice })),
		like("Plants", "vom_per_mwh", "", schema.Field(func(c *Case, row int) *float64 { return &of(c, row).VOMPerMWh })),
		like("Plants", "co2_per_fuel", "", schema.Field(func(c *Case, row int) *float64 { return &of(c, row).CO2PerFuel })),
		{
			Name: "fom_per_mw", Words: "fixed O&M", Unit: schema.UnitMoneyPerMWYear, Default: plan.Some(0),
			Aliases: []string{"fom", "fixed O&M", "fixed om", "固定運転維持費"},
			Help:    "Fixed operation and maintenance: the yearly cost of each MW in service, whatever its output.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &of(c, row).FOMPerMW }),
		},
		{
			Name: "profile", Names: profileNames,
			Aliases: []string{"output profile", "プロファイル"},
			Help:    "The column of Hours that gives its output, as for wind or solar. Blank: it runs when called on.",
			Cells:   schema.Field(func(c *Case, row int) *string { return &of(c, row).Profile }),
		},
		{
			Name: "storage_hours", Unit: schema.UnitDuration, AboveZero: true, Max: 8784,
			Aliases: []string{"storage duration", "hours of storage", "蓄電時間"},
			Help:    "For storage, how long it can give its full output. Blank: it is not storage.",
			Cells:   schema.Field(func(c *Case, row int) *plan.Optional { return &of(c, row).StorageHours }),
		},
		{
			Name: "firm_share", Unit: schema.UnitShare, Max: 1,
			Aliases: []string{"capacity credit", "elcc", "firm fraction", "調整係数"},
			Help:    "The share of its capacity that counts towards the reserve. Blank: its availability. With a reserve margin, a profile needs it.",
			Cells:   schema.Field(func(c *Case, row int) *plan.Optional { return &of(c, row).FirmShare }),
		},
	}
	for _, column := range columns {
		if column.Cause != plan.GroupFuelPrices {
			column.Cause = cause
		}
	}
	return columns
}
