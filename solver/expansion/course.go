package expansion

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// trend returns the row of the Outlook that has these keys and any figures, or nil.
func (c *Case) trend(future string, quantity Quantity, of string) *Trend {
	for row := range c.Outlook {
		if t := &c.Outlook[row]; t.Future == future && t.Quantity == quantity && t.Of == of && len(t.Figures) > 0 {
			return t
		}
	}
	return nil
}

// trendFor returns the row from which a future takes a quantity, or nil.
func (c *Case) trendFor(future int, quantity Quantity, of string) *Trend {
	for _, row := range c.outlookRows(future) {
		if t := &c.Outlook[row]; t.Quantity == quantity && t.Of == of {
			return t
		}
	}
	return nil
}

// Course returns what a quantity is from year to year in a future, whichever sheet
// gives it. It is blank where there is no one figure, as for plants that pay
// different prices for a fuel. Names are matched as in a workbook.
func (c *Case) Course(future string, quantity Quantity, of string) func(year int) schema.Value {
	if names := quantity.Column().Names; names != nil {
		of = elementAt(names(c), words.Index(names(c), of))
	}
	figures, _ := c.line(max(words.Index(futureNames(c), future), 0), quantity, of)
	return Trend{Figures: figures}.valueAt
}

// ownCells returns the cells of the other sheets that a quantity replaces.
func (c *Case) ownCells(quantity Quantity, of string) (cells []schema.Cell) {
	for _, sheet := range []*schema.Sheet{caseSheet, plantsSheet, candidatesSheet, fuelsSheet} {
		column, key := sheet.Column(string(quantity)), sheet.Column(quantity.ofNoun())
		if column == nil || column.Name != string(quantity) {
			continue
		}
		for row := range sheet.Len(c) {
			burnsNone := quantity == QuantityFuelPrice && !sheet.Column("heat_rate").Number(c, row).Set
			if (key == nil || key.Value(c, row).Text == of) && !burnsNone {
				cells = append(cells, schema.RowCell{Case: c, Column: column, Row: row})
			}
		}
	}
	return cells
}

// ownFigure returns the number that the other sheets give for a quantity. It is
// blank if they give none, or several.
func (c *Case) ownFigure(quantity Quantity, of string) plan.Optional {
	cells := c.ownCells(quantity, of)
	if len(cells) == 0 || slices.ContainsFunc(cells, func(cell schema.Cell) bool { return cell.Number() != cells[0].Number() }) {
		return plan.Optional{}
	}
	return cells[0].Number()
}

// line returns figures for a new row that would leave a quantity as it is in one
// future. It returns none for a quantity that is blank there.
func (c *Case) line(future int, quantity Quantity, of string) ([]Figure, error) {
	if t := c.trendFor(future, quantity, of); t != nil {
		return slices.Clone(t.Figures), nil
	}
	switch own := c.ownFigure(quantity, of); {
	case own.Set:
		return []Figure{{Year: c.FirstYear, Value: own.Value}}, nil
	case quantity == QuantityPeakMW:
		return c.peakLine(future), nil
	case quantity == QuantityFuelPrice && len(c.ownCells(quantity, of)) > 0:
		return nil, fmt.Errorf("the plants on %s pay different prices, and the Outlook has one price for a fuel; first set one, as in fuel_price[%s]=4, or leave out the years and futures", of, schema.Quote(of))
	default:
		return nil, nil
	}
}

// peakLine returns the peak of a future that has no forecast of it: that of the
// weathers that apply in each year.
func (c *Case) peakLine(future int) (figures []Figure) {
	weathers, named := c.Hours.Weathers(), c.trendFor(future, QuantityWeather, "")
	for year := c.FirstYear; year <= c.LastYear; year++ {
		peak := 0.0
		for _, w := range weathers {
			if named == nil {
				peak += w.Peak / float64(len(weathers))
			} else if w.Name == named.At(year).Weather {
				peak = w.Peak
			}
		}
		figures = append(figures, Figure{Year: year, Value: peak})
		if named == nil {
			break
		}
	}
	return figures
}
