package expansion

import (
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// Model is the one description of the expansion workbook. Reading, writing,
// validation, edits, differences and the manual all follow it.
var Model = &schema.Model{
	Name:     "expansion",
	Sheets:   sheets,
	New:      func() schema.Case { return &Case{} },
	Clone:    func(c schema.Case) schema.Case { return c.(*Case).Clone() },
	Tidy:     func(c schema.Case) { c.(*Case).tidy() },
	Warnings: func(c schema.Case) []schema.Fault { return c.(*Case).Warnings() },
	Editing:  editing,
}

var sheets = []*schema.Sheet{caseSheet, plantsSheet, candidatesSheet, fuelsSheet, futuresSheet, outlookSheet, hoursSheet, ordersSheet}

// The causes that a cost bridge between expansion cases has beyond those of package plan.
const (
	GroupHorizon      plan.Group = "horizon" // first_year and last_year
	GroupDiscountRate plan.Group = "discount rate"
	GroupFutures      plan.Group = "futures"     // their chances, and when they can be told apart
	GroupReliability  plan.Group = "reliability" // the reserve margin and the cost of unserved load
	GroupProfiles     plan.Group = "profiles"    // of Hours, when its load is the same
	GroupOrders       plan.Group = "orders"      // the Orders sheet
)

// Schema returns Model.
func (c *Case) Schema() *schema.Model { return Model }

// Hash returns the SHA-256 of the case's content, as schema.Hash defines it.
func (c *Case) Hash() string { return schema.Hash(c, sheets...) }

// Clone returns a copy that shares no memory with c, except for the columns of Hours.
func (c *Case) Clone() *Case {
	clone := *c
	clone.Plants = slices.Clone(c.Plants)
	clone.Candidates = slices.Clone(c.Candidates)
	clone.Fuels = slices.Clone(c.Fuels)
	clone.Futures = slices.Clone(c.Futures)
	clone.Orders = slices.Clone(c.Orders)
	clone.Hours.Profiles = slices.Clone(c.Hours.Profiles)
	clone.Outlook = slices.Clone(c.Outlook)
	for row, trend := range c.Outlook {
		clone.Outlook[row].Figures = slices.Clone(trend.Figures)
	}
	return &clone
}

// like returns a column that means what it does in one-year cases. A blank help
// keeps theirs.
func like(sheet, name, help string, cells schema.Cells) *schema.Column {
	column := *plan.Model.Sheet(sheet).Column(name)
	column.Names, column.Cells = nil, cells
	if help != "" {
		column.Help = help
	}
	return &column
}

// with returns a column after a change to it.
func with(column *schema.Column, change func(*schema.Column)) *schema.Column {
	change(column)
	return column
}

// setting is schema.Field for the one row of the Case sheet.
func setting[T string | float64 | int | plan.Optional](field func(*Case) *T) schema.Cells {
	return schema.Field(func(c *Case, _ int) *T { return field(c) })
}

var caseSheet = schema.NewSheet(schema.Sheet{
	Name: "Case", Required: true, Settings: true, Aliases: plan.Model.Sheet("Case").Aliases,
	Help: "Settings of the whole case, one a row. Giving last_year makes it an expansion case.",
	Columns: []*schema.Column{
		like("Case", "name", "", setting(func(c *Case) *string { return &c.Name })),
		like("Case", "description", "", setting(func(c *Case) *string { return &c.Description })),
		like("Case", "currency", "", setting(func(c *Case) *string { return &c.Currency })),
		{
			Name: "first_year", Unit: schema.UnitYear, Required: true, Cause: GroupHorizon,
			Aliases: []string{"start year", "開始年", "初年度"},
			Help:    "The first year of the plan. The first orders are placed in it, and costs are discounted to it.",
			Cells:   setting(func(c *Case) *int { return &c.FirstYear }),
		},
		{
			Name: "last_year", Unit: schema.UnitYear, Required: true, Cause: GroupHorizon,
			Aliases: []string{"end year", "final year", "終了年", "最終年", "最終年度"},
			Help:    "The last year of the plan.",
			Cells:   setting(func(c *Case) *int { return &c.LastYear }),
		},
		{
			Name: "discount_rate", Unit: schema.UnitRate, Required: true, Max: 1, Cause: GroupDiscountRate,
			Aliases: []string{"real discount rate", "wacc", "real wacc", "割引率"},
			Help:    "The real yearly rate, without inflation, such as 7%. It also sets the annuity of new plant.",
			Cells:   setting(func(c *Case) *float64 { return &c.DiscountRate }),
		},
		{
			Name: "unserved_cost", Words: "cost of unserved energy", Unit: schema.UnitMoneyPerMWh, Required: true, AboveZero: true, Cause: GroupReliability,
			Aliases: []string{"value of lost load", "voll", "unserved energy cost", "cost of unserved energy", "停電コスト"},
			Help:    "The cost of each MWh of load that is not served: the value of lost load.",
			Cells:   setting(func(c *Case) *float64 { return &c.UnservedCost }),
		},
		{
			Name: "reserve_margin", Unit: schema.UnitRate, Max: 2, Cause: GroupReliability,
			Aliases: []string{"planning reserve margin", "prm", "予備率", "供給予備率"},
			Help:    "How far firm capacity must exceed each year's peak, such as 15%. Blank: no reserve is required.",
			Cells:   setting(func(c *Case) *plan.Optional { return &c.ReserveMargin }),
		},
		like("Case", "co2_price", "", setting(func(c *Case) *float64 { return &c.CO2Price })),
		{
			Name: "co2_cap_t", Words: "CO2 cap", Unit: schema.UnitTonnesAYear, Cause: plan.GroupLimits,
			Aliases: []string{"co2 cap", "co2 limit", "emission cap", "emissions cap", "CO2上限", "CO2排出上限", "CO2排出量上限"},
			Help:    "The most CO2 that old and new plant may emit together. Blank: no cap.",
			Cells:   setting(func(c *Case) *plan.Optional { return &c.CO2Cap }),
		},
		{
			Name: "storage_efficiency", Unit: schema.UnitShare, AboveZero: true, Max: 1, Default: plan.Some(DefaultStorageEfficiency), Cause: plan.GroupFleet,
			Aliases: []string{"round trip efficiency", "round-trip efficiency", "充放電効率"},
			Help:    "The share of the energy put into storage that comes out again.",
			Cells:   setting(func(c *Case) *plan.Optional { return &c.StorageEfficiency }),
		},
		{
			Name: "lole_target_hours", Words: "loss-of-load target", Unit: schema.UnitHours, Max: 8784,
			Aliases: []string{"lole target", "lolh target", "loss of load target"},
			Help:    "The most hours of lost load that a year should expect. The report measures the plan against it, but it does not bind the plan.",
			Cells:   setting(func(c *Case) *plan.Optional { return &c.LOLETargetHours }),
		},
	},
})

var fuelsSheet = schema.NewSheet(schema.Sheet{
	Name: "Fuels", Noun: "fuel", Keys: 1, Aliases: plan.Model.Sheet("Fuels").Aliases,
	Help:    "Yearly limits that all plants and candidates on a fuel share.",
	Rows:    schema.Slice(func(c *Case) *[]plan.Fuel { return &c.Fuels }),
	Compare: schema.CompareInPlace,
	Columns: []*schema.Column{
		with(like("Fuels", "fuel", "A fuel that some plant or candidate burns.", schema.Field(func(c *Case, row int) *string { return &c.Fuels[row].Name })),
			func(column *schema.Column) { column.Names = fuelNames }),
		like("Fuels", "annual_limit", "The most that old and new plant may burn together. Blank: no limit.",
			schema.Field(func(c *Case, row int) *plan.Optional { return &c.Fuels[row].AnnualLimit })),
		like("Fuels", "annual_minimum", "Take-or-pay: what is left unburnt of this amount is paid for all the same.",
			schema.Field(func(c *Case, row int) *plan.Optional { return &c.Fuels[row].AnnualMinimum })),
	},
})

var futuresSheet = schema.NewSheet(schema.Sheet{
	Name: "Futures", Noun: "future", Keys: 1, Aliases: []string{"Future", "将来像"},
	Help: "The ways in which the years may unfold, and when each can be told from the others. Without rows there is one future.",
	Rows: schema.Slice(func(c *Case) *[]Future { return &c.Futures }),
	Columns: []*schema.Column{
		{
			Name: "future", Required: true,
			Aliases: []string{"future name", "name", "scenario", "scenario name", "シナリオ", "名称"},
			Help:    "The future's name, used once.",
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Futures[row].Name }),
		},
		with(like("Scenarios", "probability", "Its chance. They add up to 1.", schema.Field(func(c *Case, row int) *float64 { return &c.Futures[row].Probability })),
			func(column *schema.Column) { column.Required, column.Cause = true, GroupFutures }),
		{
			Name: "splits_from", Names: futureNames, Cause: GroupFutures,
			Aliases: []string{"split from", "parent", "branches from", "分岐元"},
			Help:    "The future, in an earlier row, that it cannot at first be told from. Blank: the first row.",
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Futures[row].SplitsFrom }),
		},
		{
			Name: "known_in", Words: "year of knowing", Unit: schema.UnitYear, Cause: GroupFutures,
			Aliases: []string{"year known", "known from", "判明年"},
			Help:    "The first year whose decisions may differ from that future's. Every row but the first needs it.",
			Cells:   schema.Field(func(c *Case, row int) *int { return &c.Futures[row].KnownIn }),
		},
	},
})

var ordersSheet = schema.NewSheet(schema.Sheet{
	Name: "Orders", Noun: "order", Keys: 2, Aliases: []string{"Order", "発注"},
	Help: "Orders that the plan must or must not place, in every future.",
	Rows: schema.Slice(func(c *Case) *[]OrderLimit { return &c.Orders }),
	Columns: []*schema.Column{
		with(like("Candidates", "candidate", "A candidate from the Candidates sheet.", schema.Field(func(c *Case, row int) *string { return &c.Orders[row].Candidate })),
			func(column *schema.Column) { column.Names, column.Cause = candidateNames, GroupOrders }),
		{
			Name: "year", Unit: schema.UnitYear, Required: true, Cause: GroupOrders,
			Aliases: []string{"order year", "year ordered", "年", "年度", "発注年"},
			Help:    "The year in which the order is placed, not the year in which it enters service.",
			Cells:   schema.Field(func(c *Case, row int) *int { return &c.Orders[row].Year }),
		},
		{
			Name: "min_mw", Words: "least order", Unit: schema.UnitMW, Cause: GroupOrders,
			Aliases: []string{"min", "minimum", "minimum mw", "at least", "下限"},
			Help:    "The least that must be ordered in that year. Blank: nothing.",
			Cells:   schema.Field(func(c *Case, row int) *plan.Optional { return &c.Orders[row].MinMW }),
		},
		{
			Name: "max_mw", Words: "largest order", Unit: schema.UnitMW, Cause: GroupOrders,
			Aliases: []string{"max", "maximum", "maximum mw", "at most", "上限"},
			Help:    "The most that may be ordered in that year: 0 forbids it. Blank: no limit.",
			Cells:   schema.Field(func(c *Case, row int) *plan.Optional { return &c.Orders[row].MaxMW }),
		},
	},
})

// fuelNames lists the fuels that plants and candidates burn, each once.
func fuelNames(c schema.Case) []string {
	fuels := list.Map(c.(*Case).technologies(), func(t *Technology) string { return t.Fuel })
	return slices.DeleteFunc(list.Unique(fuels), func(fuel string) bool { return fuel == "" })
}

func candidateNames(c schema.Case) []string {
	return list.Map(c.(*Case).Candidates, func(k Candidate) string { return k.Name })
}

func futureNames(c schema.Case) []string {
	return list.Map(c.(*Case).Futures, func(f Future) string { return f.Name })
}

func profileNames(c schema.Case) []string {
	return list.Map(c.(*Case).Hours.Profiles, func(p Profile) string { return p.Name })
}

// tidy respells references and quantities, and scales probabilities that nearly add up.
func (c *Case) tidy() {
	schema.Respell(c)
	for row := range c.Outlook {
		c.tidyTrend(&c.Outlook[row])
	}
	schema.ScaleProbabilities(len(c.Futures), func(s int) *float64 { return &c.Futures[s].Probability })
}
