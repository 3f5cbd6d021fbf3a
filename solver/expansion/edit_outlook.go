package expansion

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// An edit that starts with a quantity changes what holds in some years of some
// futures, and nothing else, wherever the case keeps those figures:
//
//	fuel_price[Gas][from=2030]*=1.1
//	co2_price[future=High][from=2035][to=2040]=120
//	forecast*=1.05
//
// It adds the rows and the figures to the Outlook that this takes.
var (
	fuelSelector      = &schema.Column{Name: "fuel", Aliases: []string{"of"}}
	candidateSelector = &schema.Column{Name: "candidate", Aliases: []string{"of"}}
	futureSelector    = &schema.Column{Name: "future", Aliases: []string{"scenario"}}
	fromSelector      = &schema.Column{Name: "from", Aliases: []string{"from year", "since"}, Unit: schema.UnitYear}
	toSelector        = &schema.Column{Name: "to", Aliases: []string{"to year", "until"}, Unit: schema.UnitYear}
	yearSelector      = &schema.Column{Name: "year", Words: "in", Unit: schema.UnitYear}
	whenSelectors     = []*schema.Column{futureSelector, fromSelector, toSelector, yearSelector}

	// forecast stands for the peak and the energy together.
	forecast = &schema.Column{Sheet: outlookSheet, Name: "forecast", Words: "load forecast", Unit: schema.UnitMW, Required: true}
)

func outlookShorthands() []schema.Shorthand {
	shorthands := []schema.Shorthand{{Word: forecast.Name, Aliases: []string{"demand", "load"}, Column: forecast, Selectors: whenSelectors}}
	for _, column := range quantities {
		if column.Numeric() {
			selectors := whenSelectors
			if of := ofSelector(Quantity(column.Name)); of != nil {
				selectors = append([]*schema.Column{of}, selectors...)
			}
			shorthands = append(shorthands, schema.Shorthand{Word: column.Name, Aliases: column.Aliases, Column: column, Selectors: selectors})
		}
	}
	return shorthands
}

func ofSelector(q Quantity) *schema.Column {
	return map[string]*schema.Column{"fuel": fuelSelector, "candidate": candidateSelector}[q.ofNoun()]
}

// span is a stretch of years, both ends included.
type span struct{ from, to int }

var allYears = span{math.MinInt, math.MaxInt}

// spanOf returns the years that a target is narrowed to. An end that leaves out
// none of the horizon is left open.
func (c *Case) spanOf(t schema.Target) (span, error) {
	years := allYears
	for _, cond := range t.Conditions {
		if !cond.Column.Numeric() {
			continue
		}
		year, err := strconv.Atoi(cond.Name)
		if err != nil || cond.Negate || year < 1 || year > schema.LastYear {
			return years, fmt.Errorf("choose years like [from=%d], [to=%[1]d] or [year=%[1]d]", c.LastYear)
		}
		if cond.Column != toSelector {
			years.from = max(years.from, year)
		}
		if cond.Column != fromSelector {
			years.to = min(years.to, year)
		}
	}
	if max(years.from, c.FirstYear) > min(years.to, c.LastYear) {
		return years, fmt.Errorf("it matches no year of the horizon, %d to %d", c.FirstYear, c.LastYear)
	}
	if years.from <= c.FirstYear {
		years.from = allYears.from
	}
	if years.to >= c.LastYear {
		years.to = allYears.to
	}
	return years, nil
}

// outlookEdit is an edit of a quantity, with its futures and years worked out.
type outlookEdit struct {
	schema.Edit
	futures []string
	years   span
}

func (c *Case) outlookCells(edit schema.Edit) (cells []schema.Cell, err error) {
	e := outlookEdit{Edit: edit}
	e.years, err = c.spanOf(e.Target)
	if err != nil {
		return nil, err
	}
	e.futures, err = choose(e.Target, futureSelector, list.Map(c.AllFutures(), func(f Future) string { return f.Name }))
	if err != nil {
		return nil, err
	}
	subjects, err := c.subjectsOf(e)
	if err != nil {
		return nil, err
	}
	for _, subject := range subjects {
		more, err := c.subjectCells(e, subject.Quantity, subject.Of)
		if err != nil {
			return nil, err
		}
		cells = append(cells, more...)
	}
	return cells, nil
}

// subjectsOf returns a Trend, without a future or figures, for each thing that an edit changes.
func (c *Case) subjectsOf(e outlookEdit) (subjects []Trend, err error) {
	column := e.Target.Column
	quantity := Quantity(column.Name)
	switch {
	case column == forecast && e.Op != schema.OpMultiply && e.Op != schema.OpDivide:
		return nil, errors.New("the forecast is both a peak and an energy, so it can only be scaled; write forecast*=1.05, or edit peak_mw or energy_gwh")
	case column == forecast:
		return []Trend{{Quantity: QuantityEnergyGWh}, {Quantity: QuantityPeakMW}}, nil
	case column.Names == nil:
		return []Trend{{Quantity: quantity}}, nil
	}
	names, err := choose(e.Target, ofSelector(quantity), column.Names(c))
	for _, name := range names {
		subjects = append(subjects, Trend{Quantity: quantity, Of: name})
	}
	return subjects, err
}

func (c *Case) subjectCells(e outlookEdit, quantity Quantity, of string) ([]schema.Cell, error) {
	isSubject := func(t *Trend) bool { return t.Quantity == quantity && t.Of == of }
	isWhole := len(e.futures) == len(c.AllFutures()) && e.years == allYears
	if isWhole && e.SetsNumber() && fuelsSheet.Column(string(quantity)) != nil {
		fuelsSheet.AddRow(c, of)
	}
	own := c.ownCells(quantity, of)
	switch {
	case e.Op == schema.OpSet && !e.Value.Number.Set && !isWhole:
		return nil, errors.New("it can only be cleared for all years and futures; to lift a limit in some of them, set it far above any use")
	case e.Op == schema.OpSet && !e.Value.Number.Set, isWhole && len(own) > 0:
		return append(own, c.figureCells(isSubject, allYears)...), nil
	}

	// Each future gets a row of its own where it would otherwise share one with a
	// future on the other side of the edit.
	chosen := func(s int) bool { return slices.Contains(e.futures, c.AllFutures()[s].Name) }
	lines := make([][]Figure, len(c.AllFutures()))
	for s := range lines {
		var err error
		lines[s], err = c.line(s, quantity, of)
		if err != nil {
			return nil, err
		}
	}
	for s, future := range c.AllFutures() {
		row := Trend{Future: future.Name, Quantity: quantity, Of: of, Figures: lines[s]}
		if s == 0 && chosen(0) && c.trend("", quantity, of) == nil && c.trend(future.Name, quantity, of) == nil {
			row.Future = ""
		}
		inherits := s == 0 && (!chosen(0) || c.trend("", quantity, of) != nil) ||
			s > 0 && chosen(s) == chosen(c.Parent(s)) && slices.Equal(lines[s], lines[c.Parent(s)])
		if inherits || c.trend(row.Future, quantity, of) != nil {
			continue
		}
		if len(row.Figures) == 0 {
			switch {
			case !chosen(s) && c.trendFor(s, quantity, of) == nil:
				continue
			case !chosen(s) || e.Op == schema.OpSet && e.years != allYears:
				return nil, fmt.Errorf("%s is blank elsewhere, and the Outlook cannot leave it so in some years or futures alone; first give it a value for all, such as one far above any use", quantity)
			case e.Op != schema.OpSet:
				continue
			}
			row.Figures = []Figure{{Year: c.FirstYear, Value: math.NaN()}}
		}
		c.Outlook = slices.DeleteFunc(c.Outlook, func(t Trend) bool { return isSubject(&t) && t.Future == row.Future })
		c.Outlook = append(c.Outlook, row)
	}
	return c.figureCells(func(t *Trend) bool {
		return isSubject(t) && (slices.Contains(e.futures, t.Future) || t.Future == "" && chosen(0))
	}, e.years), nil
}

// figureCells returns the cells of the matching rows within some years. It first
// writes out the figures on either side of each end, so that the line outside
// those years stays where it is.
func (c *Case) figureCells(matches func(*Trend) bool, years span) (cells []schema.Cell) {
	for row := range c.Outlook {
		t := &c.Outlook[row]
		if !matches(t) || len(t.Figures) == 0 {
			continue
		}
		var ends []Figure
		if years.from != allYears.from {
			ends = append(ends, t.At(years.from-1), t.At(years.from))
		}
		if years.to != allYears.to {
			ends = append(ends, t.At(years.to), t.At(years.to+1))
		}
		for _, end := range ends {
			t.give(end.Year, schema.Number(schema.AsKept(end.Value)))
		}
		for _, figure := range t.Figures {
			if years.from <= figure.Year && figure.Year <= years.to {
				cells = append(cells, figureCell{c, row, figure.Year})
			}
		}
	}
	return cells
}

// figureCell is one figure of the Outlook. A figure of NaN holds the place of a
// blank that is about to be set.
type figureCell struct {
	c         *Case
	row, year int
}

func (at figureCell) Label(*schema.Column) string { return "" }

func (at figureCell) Number() plan.Optional {
	n := at.c.Outlook[at.row].given(at.year).Number
	if math.IsNaN(n.Value) {
		return plan.Optional{}
	}
	return n
}

func (at figureCell) Set(v schema.Value) error {
	at.c.Outlook[at.row].give(at.year, v)
	return nil
}
