package present

import (
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// Measure says how the numbers of a Section are to be shown.
type Measure int

// The measures.
const (
	Amounts    Measure = iota // of money
	Chances                   // from 0 to 1
	Quantities                // in the section's unit
)

// Section is one table of a Comparison, with a column for each run.
type Section struct {
	Title   string  `json:"title"`
	Unit    string  `json:"unit"`
	Measure Measure `json:"-"`
	Lines   []Line  `json:"lines"`
}

// Heading returns the title with the unit.
func (s Section) Heading() string { return strings.TrimSuffix(s.Title+", "+s.Unit, ", ") }

// Line is a row of a Section. A value is blank for a run that has no plan, or
// whose case has no such band, candidate or fuel.
type Line struct {
	Name   string          `json:"name"`
	Values []plan.Optional `json:"values"`
	Total  bool            `json:"total"` // it sums up the lines before it
}

// Change returns the last value less the first, if there are both.
func (l Line) Change() plan.Optional {
	first, last := l.Values[0], l.Values[len(l.Values)-1]
	if !first.Set || !last.Set {
		return plan.Optional{}
	}
	return plan.Some(Step(first.Value, last.Value))
}

// Format formats one of the section's values, without its unit.
func (s Section) Format(v float64) string {
	switch s.Measure {
	case Amounts:
		return Money(v, "")
	case Chances:
		return Percent(v)
	default:
		var largest float64
		for _, line := range s.Lines {
			for _, value := range line.Values {
				largest = max(largest, value.Value)
			}
		}
		return Fixed(v, min(Decimals(largest, 5), max(Decimals(largest, 3), 1)))
	}
}

// FormatChange formats the Change of one of the section's lines.
func (s Section) FormatChange(v float64) string {
	if s.Measure == Chances {
		return Signed(100*v, func(v float64) string { return Fixed(v, 1) }) + " points"
	}
	return Signed(v, s.Format)
}

// Costs returns the expected cost of each one-year run, and its parts.
func (c *Comparison) Costs() Section {
	return c.section(Section{Title: "Cost", Unit: PerYear(c.Currency()), Measure: Amounts}, true, func(run Compared, put putter) (string, float64) {
		for _, part := range CostParts(run.Run.Costs) {
			put(part.Name, part.Amount)
		}
		return "Expected cost", run.Run.ExpectedCost.Value
	})
}

// Coverage returns the output that the fleet commits to each band in one-year runs.
func (c *Comparison) Coverage() Section {
	return c.section(Section{Title: "Fleet covers", Unit: "MW", Measure: Quantities}, false, func(run Compared, put putter) (string, float64) {
		for _, band := range run.Run.Bands {
			put(band.Band, band.CoveredMW)
		}
		return "All bands", CoveredMW(&run.Run.Result)
	})
}

// buildChances returns the chance that each band needs new plant.
func (c *Comparison) buildChances() Section {
	return c.section(Section{Title: "Chance of building", Measure: Chances}, false, func(run Compared, put putter) (string, float64) {
		for _, band := range run.Run.Bands {
			put(band.Band, band.BuildProbability)
		}
		return "Any band", BuildChance(run.Case, &run.Run.Result)
	})
}

// NewPlant returns the expected output of each candidate that any one-year run builds.
func (c *Comparison) NewPlant() Section {
	return c.section(Section{Title: "Expected new plant", Unit: "MW", Measure: Quantities}, true, func(run Compared, put putter) (string, float64) {
		for _, use := range ByCandidate(run.Case, &run.Run.Result) {
			put(use.Candidate, use.MW)
		}
		return "All new plant", ExpectedNewMW(&run.Run.Result)
	})
}

// Sections returns every table of the comparison that has any lines.
func (c *Comparison) Sections() []Section {
	return slices.Concat(c.PlanSections(), c.YearSections(), c.FuelSections())
}

// PlanSections returns those of the Sections that are about cost and capacity.
func (c *Comparison) PlanSections() []Section {
	if c.IsExpansion() {
		return c.expansionPlanSections()
	}
	return filled(c.Costs(), c.Coverage(), c.buildChances(), c.NewPlant())
}

// FuelSections returns those about energy, fuel and CO2.
func (c *Comparison) FuelSections() []Section {
	if c.IsExpansion() {
		return c.expansionFuelSections()
	}
	return filled(
		c.byFuel("Energy", "MWh a year", func(o Output) float64 { return o.MWh }, func(n NewPlant) float64 { return n.MWh }),
		c.byFuel("Fleet fuel", "its own unit a year", func(o Output) float64 { return o.FuelUsed }, nil),
		c.byFuel("CO2", "tonnes a year", func(o Output) float64 { return o.CO2 }, func(n NewPlant) float64 { return n.CO2 }),
	)
}

func filled(sections ...Section) []Section {
	return slices.DeleteFunc(sections, func(s Section) bool { return len(s.Lines) == 0 })
}

// byFuel has a total only if it counts new plant: fuels have no common unit.
func (c *Comparison) byFuel(title, unit string, ofFleet func(Output) float64, ofNew func(NewPlant) float64) Section {
	return c.section(Section{Title: title, Unit: unit, Measure: Quantities}, true, func(run Compared, put putter) (string, float64) {
		fuels := ByFuel(run.Case, &run.Run.Result)
		for _, fuel := range fuels {
			if ofNew != nil || fuel.Fuel != NoFuel {
				put(fuel.Fuel, ofFleet(fuel))
			}
		}
		if ofNew == nil {
			return "", 0
		}
		built := list.Sum(ByCandidate(run.Case, &run.Run.Result), ofNew)
		put("New plant, expected", built)
		return "Total", list.Sum(fuels, ofFleet) + built
	})
}

// putter adds to a run's value on the line of that name.
type putter func(name string, value float64)

// section fills a table in from each run that has a plan, matching lines by name.
// A sparse one leaves out the lines that are zero throughout.
func (c *Comparison) section(s Section, sparse bool, read func(Compared, putter) (totalName string, total float64)) Section {
	total := Line{Values: make([]plan.Optional, len(c.Runs)), Total: true}
	position := map[string]int{}
	for r, run := range c.Runs {
		if !run.Run.Status.HasPlan() {
			continue
		}
		name, sum := read(run, func(name string, value float64) {
			i, seen := position[words.Fold(name)]
			if !seen {
				i, s.Lines = len(s.Lines), append(s.Lines, Line{Name: name, Values: make([]plan.Optional, len(c.Runs))})
				position[words.Fold(name)] = i
			}
			s.Lines[i].Values[r] = plan.Some(s.Lines[i].Values[r].Value + value)
		})
		total.Name, total.Values[r] = name, plan.Some(sum)
	}
	s.Lines = slices.DeleteFunc(s.Lines, func(l Line) bool {
		return sparse && !slices.ContainsFunc(l.Values, func(v plan.Optional) bool { return v.Value != 0 })
	})
	if total.Name != "" && (len(s.Lines) > 0 || s.Measure == Amounts) {
		s.Lines = append(s.Lines, total)
	}
	return s
}
