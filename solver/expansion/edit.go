package expansion

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

var editing = schema.Editing{
	Shorthands: outlookShorthands(),
	Cells:      func(c schema.Case, e schema.Edit) ([]schema.Cell, error) { return c.(*Case).cells(e) },
	Hint:       editHint,
}

func init() { ordersSheet.Selectors = ordersSheet.Columns[:ordersSheet.Keys] }

func (c *Case) cells(e schema.Edit) ([]schema.Cell, error) {
	column := e.Target.Column
	switch {
	case column.Sheet == outlookSheet:
		return c.outlookCells(e)
	case column.Sheet == caseSheet && Quantity(column.Name).Column() != nil:
		e.Target.Column = Quantity(column.Name).Column()
		return c.outlookCells(e)
	case column.Sheet == ordersSheet && e.SetsNumber():
		if err := c.addOrderRows(e.Target); err != nil {
			return nil, err
		}
	}
	if column.Sheet == fuelsSheet || column.Name == string(QuantityCapitalCost) {
		return c.cellsWithTrends(e)
	}
	cells, err := e.Target.Cells(c)
	if err == nil && column.Name == string(QuantityFuelPrice) {
		for _, cell := range cells {
			if fuel := cell.Label(column.Sheet.Column("fuel")); c.everGives(QuantityFuelPrice, fuel) {
				return nil, fmt.Errorf("the Outlook sets the price of %s, so this would have no effect; write fuel_price[%s]", fuel, schema.Quote(fuel))
			}
		}
	}
	return cells, err
}

// cellsWithTrends returns the cells of a fuel's limit or a candidate's capital
// cost together with their figures on the Outlook, which would otherwise override
// the edit unnoticed.
func (c *Case) cellsWithTrends(e schema.Edit) ([]schema.Cell, error) {
	column, sheet := e.Target.Column, e.Target.Column.Sheet
	if sheet == fuelsSheet {
		// A fuel that is limited only on the Outlook needs a row to be chosen by.
		for _, t := range c.Outlook {
			if t.Quantity == Quantity(column.Name) {
				fuelsSheet.AddRow(c, t.Of)
			}
		}
	}
	cells, err := e.Target.Cells(c)
	for _, cell := range cells {
		name := cell.Label(sheet.Columns[0])
		cells = append(cells, c.figureCells(func(t *Trend) bool { return t.Quantity == Quantity(column.Name) && t.Of == name }, allYears)...)
	}
	return cells, err
}

// addOrderRows gives a row on Orders to each candidate and year of the target in
// which an order could be placed.
func (c *Case) addOrderRows(t schema.Target) error {
	candidate, year := ordersSheet.Columns[0], ordersSheet.Columns[1]
	if _, err := choose(t, candidate, candidateNames(c)); err != nil {
		return err
	}
	found := false
	for k := range c.Candidates {
		for y := c.FirstYear; y <= c.LastYear; y++ {
			name := c.Candidates[k].Name
			if !t.Allows(candidate, name) || !t.Allows(year, strconv.Itoa(y)) || !c.CanOrder(&c.Candidates[k], y) {
				continue
			}
			found = true
			if !slices.ContainsFunc(c.Orders, func(o OrderLimit) bool { return o.Candidate == name && o.Year == y }) {
				c.Orders = append(c.Orders, OrderLimit{Candidate: name, Year: y})
			}
		}
	}
	if !found {
		return errors.New("it matches nothing: no such order could be placed and arrive within the horizon")
	}
	return nil
}

// choose returns the names that meet a target's conditions on one selector, or
// says why there are none.
func choose(t schema.Target, selector *schema.Column, names []string) ([]string, error) {
	for _, cond := range t.Conditions {
		if cond.Column != selector {
			continue
		}
		chosen := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !cond.Holds(name) })
		if len(chosen) == 0 || cond.Negate && len(chosen) == len(names) {
			cond.Negate = cond.Negate && len(chosen) == 0
			return nil, cond.Unmatched(names)
		}
		names = chosen
	}
	return names, nil
}

func editHint(sheet *schema.Sheet, word string, inBrackets bool) string {
	is := func(other *schema.Sheet) bool {
		return words.Index(append(slices.Clip(other.Aliases), other.Name), word) >= 0
	}
	switch {
	case sheet == nil && is(outlookSheet):
		return "start with the quantity, as in fuel_price[Gas][from=2030]*=1.1 or forecast[future=High]*=1.05"
	case sheet == nil && (is(hoursSheet) || words.Fold(word) == "weather"):
		return "Hours and weathers are changed in the workbook; to scale the load, write forecast*=1.05"
	case inBrackets && sheet != outlookSheet && schema.Find(whenSelectors, word) != nil && sheet != futuresSheet && sheet != ordersSheet:
		return "only figures of the Outlook differ by year or future; write it like fuel_price[Gas][from=2030] or capital_cost_per_mw[Wind][future=High]"
	case !inBrackets && sheet == fuelsSheet && (words.Fold(word) == "price" || words.Fold(word) == "fuelprice"):
		return "write fuel_price[NAME]"
	default:
		return ""
	}
}
