package present

import (
	"fmt"
	"strings"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// Expansion is an expansion case with its result, which is nil if it is unsolved.
type Expansion struct {
	Case   *expansion.Case
	Result *expansion.Result
}

// Horizon names the years that the case covers: "2027 to 2046".
func (e *Expansion) Horizon() string { return Span(e.Case.FirstYear, e.Case.LastYear) }

// Span names a run of years: "2027 to 2029", or "2027".
func Span(first, last int) string {
	if first == last {
		return fmt.Sprint(first)
	}
	return fmt.Sprintf("%d to %d", first, last)
}

// ExpansionSize says how big a case is: "2027 to 2046, with 78 plants, 7 candidates and 9 futures".
func ExpansionSize(c *expansion.Case) string {
	return Span(c.FirstYear, c.LastYear) + ", with " + words.List([]string{
		words.Count(len(c.Plants), "plant"), words.Count(len(c.Candidates), "candidate"), words.Count(len(c.AllFutures()), "future"),
	})
}

// YearCostParts lists the parts of one year's cost in an expansion plan, always in the same order.
func YearCostParts(c expansion.Costs) []CostPart {
	return []CostPart{
		{Name: "Capital annuities", Amount: c.Capital, Color: NewPlantColor},
		{Name: "Fixed O&M", Amount: c.Fixed, Color: FleetColor},
		{Name: "Fuel", Amount: c.Fuel, Color: "#E9A23B"},
		{Name: "Variable O&M", Amount: c.VOM, Color: "#6CC3B5"},
		{Name: "CO2", Amount: c.CO2, Color: "#8793A0"},
		{Name: "Unburnt take-or-pay", Amount: c.TakeOrPay, Color: "#8C7356"},
		{Name: "Unserved load", Amount: c.Unserved, Color: DemandColor},
	}
}

// eachYear visits every year of every future of the plan, with the future's probability.
func (e *Expansion) eachYear(visit func(y *expansion.Year, probability float64)) {
	for i := range e.Result.Years {
		visit(&e.Result.Years[i], e.Result.Futures[i/e.Case.Years()].Probability)
	}
}

// CostParts splits the plan's present value as YearCostParts splits a year's cost.
func (e *Expansion) CostParts() []CostPart {
	parts := YearCostParts(expansion.Costs{})
	e.eachYear(func(y *expansion.Year, probability float64) {
		for i, part := range YearCostParts(y.Costs) {
			parts[i].Amount += probability * e.Case.Discount(y.Year) * part.Amount
		}
	})
	return parts
}

// LevelisedCost returns the plan's present value for each discounted MWh of demand. It
// is zero without demand.
func (e *Expansion) LevelisedCost() float64 {
	var mwh float64
	e.eachYear(func(y *expansion.Year, probability float64) {
		mwh += probability * e.Case.Discount(y.Year) * y.EnergyMWh
	})
	if mwh == 0 {
		return 0
	}
	return e.Result.ExpectedCost.Value / mwh
}

// NearTerm returns the decisions of the plan that cannot wait.
func (e *Expansion) NearTerm() []expansion.Decision { return e.Case.NearTerm(e.Result.Plan) }

// nearTermWords says on one line what the plan decides in the near term.
func (e *Expansion) nearTermWords() string {
	const most = 6
	decisions := e.NearTerm()
	switch end := e.Case.NearTermEnd(); {
	case end < e.Case.FirstYear:
		return "Each future has its own decisions from the first year"
	case len(decisions) == 0:
		return "Order nothing and close nothing in " + Span(e.Case.FirstYear, end)
	}
	parts := list.Map(list.First(decisions, most), func(d expansion.Decision) string { return fmt.Sprintf("%s in %d", Action(d), d.Year) })
	if len(decisions) > most {
		parts = append(parts, "and "+words.Count(len(decisions)-most, "further decision"))
	}
	return words.Capitalize(strings.Join(parts, "; "))
}

// Action says what to do, without the year: "order 2 × Turbine (100 MW)".
func Action(d expansion.Decision) string {
	lot := Lot(d.Candidate, d.Plant, d.Units, d.MW)
	if d.Plant != "" {
		return "close " + lot
	}
	return "order " + lot
}

// Lot names what is ordered, such as "2 × Turbine (100 MW)", or else the plant that is closed.
func Lot(candidate, plant string, units int, mw float64) string {
	switch {
	case plant != "":
		return fmt.Sprintf("%s (%s)", plant, RoundMW(mw))
	case units > 0:
		return fmt.Sprintf("%d × %s (%s)", units, candidate, RoundMW(mw))
	default:
		return fmt.Sprintf("%s of %s", RoundMW(mw), candidate)
	}
}
