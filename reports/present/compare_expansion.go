package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/words"
)

// HorizonMoved reports whether the first run and the last cover different years.
func (c *Comparison) HorizonMoved() bool {
	return c.IsExpansion() && c.First().Expansion.Horizon() != c.Last().Expansion.Horizon()
}

// inputsEffect returns how much the changed inputs add to the optimum, apart from a move
// of the horizon. The causes bound that, and so do the two ends, so it takes the tighter.
func (c *Comparison) inputsEffect() (effect expansion.Interval) {
	byEnds := c.Last().Expansion.Result.Optimum().Minus(c.First().Expansion.Result.Optimum())
	for _, cause := range c.Bridge.Causes {
		amount := expansion.Interval{Value: cause.Amount, Low: cause.Low, High: cause.High}
		if slices.Contains(cause.Groups, expansion.GroupHorizon) {
			byEnds = byEnds.Minus(amount)
		} else {
			effect = effect.Plus(amount)
		}
	}
	effect.Low = min(effect.Value, max(effect.Low, byEnds.Low))
	effect.High = max(effect.Value, min(effect.High, byEnds.High))
	return effect
}

// expansionHeadline is blank if the two present values can be compared as they stand.
func (c *Comparison) expansionHeadline() string {
	if !c.IsExpansion() || c.Bridge == nil {
		return ""
	}
	money := func(v float64) string { return RoundMoney(v, c.Currency()) }
	first, last, effect := c.First(), c.Last(), c.inputsEffect()
	between := fmt.Sprintf("between %s and %s", Signed(effect.Low, money), Signed(effect.High, money))
	if !c.HorizonMoved() {
		if !effect.IsTooClose() {
			return ""
		}
		return fmt.Sprintf("Whether %s costs more or less than %s is too close to call: the change in present value is %s.", last.Label(), first.Label(), between)
	}
	ends := fmt.Sprintf("%s has a present value of %s for %s, and %s one of %s for %s. As the years differ, that is no like-for-like change.",
		last.Label(), money(last.Run.ExpectedCost.Value), last.Expansion.Horizon(), first.Label(), money(first.Run.ExpectedCost.Value), first.Expansion.Horizon())
	inputs := "the changed inputs"
	if len(c.Bridge.Causes[0].Groups) > 1 {
		inputs = "those changed inputs that can be told from the horizon"
	}
	switch {
	case len(c.Bridge.Causes) == 1:
		return ends + " The bridge has no cause apart from the horizon."
	case effect.IsTooClose():
		return fmt.Sprintf("%s On the same years, the effect of %s is too close to call: it is %s.", ends, inputs, between)
	case effect.Value < 0:
		return fmt.Sprintf("%s On the same years, %s save %s.", ends, inputs, money(math.Abs(effect.Value)))
	default:
		return fmt.Sprintf("%s On the same years, %s add %s.", ends, inputs, money(effect.Value))
	}
}

// horizonNote says what the step of that name holds.
func (c *Comparison) horizonNote() string {
	note := fmt.Sprintf("The horizon is neither a cost nor a saving: it is what counting %s in place of %s does to the present value.",
		c.Last().Expansion.Horizon(), c.First().Expansion.Horizon())
	if len(c.Realized) > 0 {
		note += fmt.Sprintf(" It takes in %s, which the earlier plan ordered, and whose capital is now sunk.", words.Few(c.Realized, mostNamed, "other plant"))
	}
	return note
}

func (c *Comparison) expansionPlanSections() []Section {
	value := c.section(Section{Title: "Present value", Unit: c.Currency(), Measure: Amounts}, true, func(run Compared, put putter) (string, float64) {
		for _, part := range run.Expansion.CostParts() {
			put(part.Name, part.Amount)
		}
		return "Expected cost", run.Run.ExpectedCost.Value
	})
	byFuture := c.section(Section{Title: "Present value by future", Unit: c.Currency(), Measure: Amounts}, false, func(run Compared, put putter) (string, float64) {
		if futures := run.Expansion.Result.Futures; len(futures) > 1 {
			for _, future := range futures {
				put(future.Future, future.Cost)
			}
		}
		return "", 0
	})
	ordered := c.summed("Ordered in the near term", "MW", "All orders", func(e *Expansion, put putter) {
		for _, candidate := range e.Case.Candidates {
			put(candidate.Name, 0)
		}
		for _, d := range e.NearTerm() {
			if d.Candidate != "" {
				put(d.Candidate, d.MW)
			}
		}
	})
	closed := c.summed("Closed in the near term", "MW", "All closures", func(e *Expansion, put putter) {
		for _, plant := range e.Case.Plants {
			put(plant.Name, 0)
		}
		for _, d := range e.NearTerm() {
			if d.Plant != "" {
				put(d.Plant, d.MW)
			}
		}
	})
	built := c.summed("New plant in the last year", "expected MW", "All new plant", func(e *Expansion, put putter) {
		for _, candidate := range e.Case.Candidates {
			put(candidate.Name, 0)
		}
		e.eachYear(func(y *expansion.Year, probability float64) {
			for _, supply := range y.Mix {
				if y.Year == e.Case.LastYear && supply.Candidate != "" {
					put(supply.Candidate, probability*supply.MW)
				}
			}
		})
	})
	return filled(value, byFuture, ordered, closed, built)
}

func (c *Comparison) expansionFuelSections() []Section {
	energy := c.section(Section{Title: "Energy", Unit: "expected GWh a year", Measure: Quantities}, true, func(run Compared, put putter) (string, float64) {
		e := run.Expansion
		e.eachYear(func(y *expansion.Year, probability float64) {
			for _, supply := range y.Mix {
				put(supply.Resource, probability*supply.MWh/1000/float64(e.Case.Years()))
			}
		})
		return "", 0 // What storage gives was generated before, so a total would count it twice.
	})
	return filled(energy, c.byYear(Section{Title: "CO2", Unit: "expected tonnes", Measure: Quantities}, func(y *expansion.Year) float64 { return y.CO2 }))
}

// YearSections returns the Sections that have a line for each year. They compare like
// with like even if the horizons differ. One-year runs have none.
func (c *Comparison) YearSections() []Section {
	if !c.IsExpansion() {
		return nil
	}
	return filled(
		c.byYear(Section{Title: "Cost, not discounted", Unit: strings.TrimSpace("expected " + c.Currency()), Measure: Amounts}, func(y *expansion.Year) float64 { return y.Cost }),
		c.byYear(Section{Title: "Peak", Unit: "expected MW", Measure: Quantities}, func(y *expansion.Year) float64 { return y.PeakMW }),
		c.byYear(Section{Title: "Firm capacity", Unit: "expected MW", Measure: Quantities}, func(y *expansion.Year) float64 { return y.FirmMW }),
		c.byYear(Section{Title: "Loss of load", Unit: "expected hours", Measure: Quantities}, func(y *expansion.Year) float64 { return y.LOLEHours }),
	)
}

// summed returns a section of quantities, closed by their total.
func (c *Comparison) summed(title, unit, totalName string, read func(*Expansion, putter)) Section {
	return c.section(Section{Title: title, Unit: unit, Measure: Quantities}, true, func(run Compared, put putter) (string, float64) {
		var total float64
		read(run.Expansion, func(name string, value float64) {
			put(name, value)
			total += value
		})
		return totalName, total
	})
}

// byYear fills a section with a figure's mean over the futures. It has no lines if that is always zero.
func (c *Comparison) byYear(s Section, figure func(*expansion.Year) float64) Section {
	occurs := false
	s = c.section(s, false, func(run Compared, put putter) (string, float64) {
		run.Expansion.eachYear(func(y *expansion.Year, probability float64) {
			put(strconv.Itoa(y.Year), probability*figure(y))
			occurs = occurs || figure(y) != 0
		})
		return "", 0
	})
	if !occurs {
		s.Lines = nil
	}
	slices.SortFunc(s.Lines, func(a, b Line) int { return cmp.Or(len(a.Name)-len(b.Name), cmp.Compare(a.Name, b.Name)) })
	return s
}
