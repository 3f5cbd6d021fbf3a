package reports

import (
	"fmt"
	"math"
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

func yearCost(y *expansion.Year) float64       { return y.Cost }
func capitalOrdered(y *expansion.Year) float64 { return y.CapitalOrdered }

func costPerMWh(y *expansion.Year) float64 { return orNaN(ratio(y.Cost, y.EnergyMWh)) }

func (r *expansionReport) addCost() {
	currency, perMWh := r.c.Currency, moneyPer(r.c.Currency, "MWh")
	var stack []doc.Series
	var parts []yearColumn
	for i, part := range present.YearCostParts(expansion.Costs{}) {
		amount := func(y *expansion.Year) float64 { return present.YearCostParts(y.Costs)[i].Amount }
		if r.occurs(amount) {
			stack = append(stack, r.shown.series(part.Name, part.Color, "", amount))
			parts = append(parts, yearColumn{doc.Money(part.Name, currency).At(doc.Exhaustive), amount})
		}
	}
	unitCost := r.yearChart(r.titled("Cost for each MWh"), doc.Money("Cost of demand", perMWh), r.shown.series("", present.FleetColor, "", costPerMWh))
	if r.isAverage() {
		unitCost = r.yearChart("Cost for each MWh, in each future", doc.Money("Cost of demand", perMWh), r.byFuture(costPerMWh)...)
	}
	r.addYearlyPage(costTopic, "Cost").Add(
		r.yearChart(r.titled("Yearly cost"), doc.Money("Cost, not discounted", currency), stack...),
		r.yearChart(r.titled("Capital ordered"), doc.Money("Overnight cost", currency), r.shown.series("", present.NewPlantColor, "", capitalOrdered)),
		unitCost, r.futureCostChart())
	r.addFutures()
	r.AddTable("Present value", r.presentValueTable(parts)).Under(costTopic, doc.Supporting)
	r.addYearTable(costTopic, "Cost by year", "No figure is discounted. Capital ordered is paid for by the annuities, so it is not a part of the cost.",
		append(parts,
			yearColumn{doc.Money("Cost", currency), yearCost},
			yearColumn{doc.Money("Cost for each MWh", perMWh), costPerMWh},
			yearColumn{doc.Money("Capital ordered", currency), capitalOrdered}))
}

// presentValueTable shows how the yearly costs add up to the objective.
func (r *expansionReport) presentValueTable(parts []yearColumn) *doc.Table {
	t := doc.NewTable("value", "From yearly cost to present value")
	t.Note = "Each cost is the average over the futures, weighted by probability. Times the discount factor, the years add up to the plan's present value."
	t.Noun, t.PageSize, t.Ordered = "year", r.c.Years(), true
	add := func(column doc.Column, figure yearly) { doc.AddColumn(t, column, r.average.values(figure)) }
	add(doc.Year("Year"), func(y *expansion.Year) float64 { return float64(y.Year) })
	for _, part := range parts {
		add(part.At(doc.Supporting), part.figure)
	}
	add(doc.Money("Cost", r.c.Currency), yearCost)
	add(doc.Quantity("Discount factor", ""), func(y *expansion.Year) float64 { return r.c.Discount(y.Year) })
	add(doc.Money("Present value", r.c.Currency).Summed(), func(y *expansion.Year) float64 { return r.c.Discount(y.Year) * y.Cost })
	return t
}

func (r *expansionReport) addFutures() {
	if len(r.futures) == 1 {
		return
	}
	t := doc.NewTable("futures", "How the plan fares in each future", doc.Text("Future"), doc.Percent("Probability").Summed(),
		doc.Year("Known in").At(doc.Supporting), doc.Year("First year of need"),
		doc.Number(fmt.Sprintf("New plant in %d", r.c.LastYear), "MW").At(doc.Supporting), doc.Number("CO2 in all", "t").At(doc.Supporting),
		doc.Money("Present value", r.c.Currency), doc.Money("Value × probability", r.c.Currency).Summed())
	t.Note, t.Noun = "The last column adds up to the plan's present value.", "future"
	for s, future := range r.result.Futures {
		p, need := r.paths[s], math.NaN()
		if year := p.firstNeed(); year != nil {
			need = float64(year.Year)
		}
		emitted := list.Sum(p.years, func(y expansion.Year) float64 { return y.CO2 })
		t.Row(future.Future, future.Probability, unlessZero(float64(r.futures[s].KnownIn)), need,
			supplied(isNew, capacityMW)(&p.years[len(p.years)-1]), emitted, future.Cost, future.Probability*future.Cost)
	}
	r.AddTable("Futures", t).Under(costTopic, doc.Supporting)
}

// futureCostChart has a bar for each future or, of many, the chance of each cost.
// It is nil if there is only one.
func (r *expansionReport) futureCostChart() *doc.Chart {
	const mostBars = 12
	value := doc.Money("Present value", r.c.Currency)
	if len(r.futures) == 1 {
		return nil
	}
	if len(r.futures) <= mostBars {
		chart := barChart("Present value in each future", doc.Text("Future"), value)
		for _, future := range r.result.Futures {
			addBar(chart, future.Future, future.Cost, present.FleetColor)
		}
		return chart
	}
	var quantiles []plan.Quantile
	var chance float64
	for _, future := range slices.SortedFunc(slices.Values(r.result.Futures), byFutureCost) {
		chance = min(1, chance+future.Probability)
		quantiles = append(quantiles, plan.Quantile{Cost: future.Cost, Probability: chance})
	}
	return spreadChart("The spread of the present value", value, quantiles)
}
