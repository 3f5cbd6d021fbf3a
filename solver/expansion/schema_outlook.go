package expansion

import (
	"slices"
	"strconv"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

var outlookSheet = schema.NewSheet(schema.Sheet{
	Name: "Outlook", Noun: "outlook row", Keys: 3, Aliases: []string{"Outlooks", "見通し"},
	Help: "Figures that change over the years, with a column for each year that has one. They run in straight lines between those years, and stay flat beyond them.",
	Rows: schema.Slice(func(c *Case) *[]Trend { return &c.Outlook }),
	Columns: []*schema.Column{
		{
			Name: "future", Names: futureNames,
			Aliases: []string{"future name", "scenario", "シナリオ"},
			Help:    "The future that the row is for, along with those that split from it and have no such row. Blank: every future.",
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Outlook[row].Future }),
		},
		{
			Name: "quantity", Required: true, Choices: quantities,
			Aliases: []string{"variable", "parameter", "項目"},
			Help:    "What the row's figures are.",
			Cells:   schema.Field(func(c *Case, row int) *string { return (*string)(&c.Outlook[row].Quantity) }),
		},
		{
			Name:    "of",
			Aliases: []string{"fuel or candidate", "対象"},
			Help:    "The fuel or the candidate, for a quantity that has one.",
			Cells:   schema.Field(func(c *Case, row int) *string { return &c.Outlook[row].Of }),
		},
	},
	Across: &schema.Across{
		Noun: "year", Headers: outlookYears, Column: yearColumn,
		Meaning: func(c schema.Case, row int) *schema.Column { return c.(*Case).Outlook[row].Quantity.Column() },
	},
	Compare: compareOutlooks,
})

// quantities describe the figures of each Quantity. Names lists what it may be of.
var quantities = []*schema.Column{
	{
		Name: string(QuantityPeakMW), Words: "peak", Unit: schema.UnitMW, Cause: plan.GroupDemand,
		Aliases: []string{"peak", "peak load", "peak demand", "最大電力", "最大需要"},
		Help:    "The forecast peak. The load on Hours is scaled to it.",
	},
	{
		Name: string(QuantityEnergyGWh), Words: "energy", Unit: schema.UnitGWhAYear, Cause: plan.GroupDemand,
		Aliases: []string{"energy", "annual energy", "energy demand", "電力量", "需要電力量"},
		Help:    "The forecast energy. The load on Hours is stretched to meet both it and the peak.",
	},
	{
		Name: string(QuantityWeather), Cause: plan.GroupDemand,
		Aliases: []string{"weather year", "気象"},
		Help:    "The name of the one weather of Hours that applies from that year on. Without it, all are equally likely.",
	},
	trendOf(plantsSheet, QuantityFuelPrice, fuelNames, "Replaces the price of every plant and candidate on a fuel."),
	trendOf(fuelsSheet, QuantityAnnualLimit, fuelNames, "A fuel's yearly limit, in place of that on Fuels."),
	trendOf(fuelsSheet, QuantityAnnualMinimum, fuelNames, "A fuel's take-or-pay amount, in place of that on Fuels."),
	trendOf(caseSheet, QuantityCO2Price, nil, "The CO2 price, in place of that on Case."),
	trendOf(caseSheet, QuantityCO2Cap, nil, "The CO2 cap, in place of that on Case."),
	trendOf(caseSheet, QuantityReserveMargin, nil, "The reserve margin, in place of that on Case."),
	trendOf(candidatesSheet, QuantityCapitalCost, candidateNames, "A candidate's overnight cost, by the year in which the unit enters service."),
	{
		Name: string(QuantityCapitalLimit), Unit: schema.UnitMoneyAYear, Cause: plan.GroupLimits,
		Aliases: []string{"capital budget", "capex limit", "投資上限"},
		Help:    "The most overnight capital that may be ordered in a year.",
	},
}

// trendOf describes a quantity that takes the place of a column of another sheet.
func trendOf(sheet *schema.Sheet, quantity Quantity, of func(schema.Case) []string, help string) *schema.Column {
	column := *sheet.Column(string(quantity))
	column.Names, column.Help, column.Cells = of, help, schema.Cells{}
	return &column
}

func init() {
	for _, quantity := range quantities {
		quantity.Sheet = outlookSheet
	}
}

// Column describes the quantity's figures, or is nil for an unknown quantity. Its
// Names, if set, list the fuels or candidates that a trend may be of.
func (q Quantity) Column() *schema.Column {
	for _, column := range quantities {
		if column.Name == string(q) {
			return column
		}
	}
	return schema.Find(quantities, string(q))
}

// ofNoun says what a trend of the quantity must be of, if of anything.
func (q Quantity) ofNoun() string {
	switch {
	case q == QuantityCapitalCost:
		return "candidate"
	case q.Column().Names != nil:
		return "fuel"
	default:
		return ""
	}
}

func outlookYears(c schema.Case) []string {
	return list.Map(yearsOf(c.(*Case).Outlook...), strconv.Itoa)
}

// yearsOf lists the years in which any of the trends has a figure, in order.
func yearsOf(trends ...Trend) (years []int) {
	for _, trend := range trends {
		for _, figure := range trend.Figures {
			years = append(years, figure.Year)
		}
	}
	slices.Sort(years)
	return slices.Compact(years)
}

// yearColumn reaches the figures of one year. A header that is no whole number is
// taken for the year 0, which validation refuses.
func yearColumn(header string) *schema.Column {
	year, _ := strconv.Atoi(header)
	return &schema.Column{
		Name: header, Unit: schema.UnitOfRow,
		Help: "The row's figure in this year. Blank: on the straight line between its neighbours.",
		Cells: schema.Cells{
			Get: func(c schema.Case, row int) schema.Value { return c.(*Case).Outlook[row].given(year) },
			Set: func(c schema.Case, row int, v schema.Value) { c.(*Case).Outlook[row].give(year, v) },
		},
	}
}

func (t *Trend) find(year int) (i int, found bool) {
	return slices.BinarySearchFunc(t.Figures, year, func(f Figure, year int) int { return f.Year - year })
}

// given returns the trend's cell under a year, which is blank between its figures.
func (t *Trend) given(year int) schema.Value {
	if i, found := t.find(year); found {
		return t.Figures[i].cell()
	}
	return schema.Value{}
}

// give fills or clears the trend's cell under a year.
func (t *Trend) give(year int, v schema.Value) {
	i, found := t.find(year)
	if found {
		t.Figures = slices.Delete(t.Figures, i, i+1)
	}
	if v != (schema.Value{}) {
		t.Figures = slices.Insert(t.Figures, i, Figure{year, v.Number.Value, v.Text})
	}
}

func (f Figure) cell() schema.Value {
	if f.Weather != "" {
		return schema.Value{Text: f.Weather}
	}
	return schema.Number(f.Value)
}

// tidyTrend gives the quantity its own name for an alias, and respells what the
// trend refers to. A weather that was given as a number, such as 2012, becomes a name.
func (c *Case) tidyTrend(t *Trend) {
	column := t.Quantity.Column()
	if column == nil {
		return
	}
	t.Quantity = Quantity(column.Name)
	if column.Names != nil {
		t.Of = words.Spelling(column.Names(c), t.Of)
	}
	if t.Quantity == QuantityWeather {
		weathers := c.Hours.weatherNames()
		for i, figure := range t.Figures {
			t.Figures[i] = Figure{Year: figure.Year, Weather: words.Spelling(weathers, figure.cell().String())}
		}
	}
}
