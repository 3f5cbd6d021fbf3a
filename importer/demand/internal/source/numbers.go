package source

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/remedy"
)

// numbers reads the figures of one table.
type numbers struct {
	layout     *layout
	notation   table.Notation
	searched   bool            // the whole table has been searched for its notation
	units      map[string]Unit // of cells such as "1,250 MW"
	unreadable series.Examples
}

func newNumbers(l *layout, given table.Notation) *numbers {
	n := &numbers{layout: l, notation: l.notation, units: map[string]Unit{}}
	if given != 0 {
		n.notation = given
	}
	return n
}

// read returns a cell's figure in MW or MWh, or NaN if it has none.
func (n *numbers) read(row table.Row, c *column, unit Unit) (float64, error) {
	const largest = 1e15
	cell := row.At(c.number)
	amount, err := table.Amount{Value: cell.Number}, error(nil)
	switch cell.Kind {
	case table.Blank, table.Error:
		return math.NaN(), nil
	case table.Text:
		amount, err = n.parse(cell.String())
	case table.Date:
		err = table.ErrNotNumber
	}
	address := func() string { return table.Address(c.number, row.Number) }
	switch {
	case errors.Is(err, table.ErrAmbiguous):
		return 0, remedy.Add(fmt.Errorf("%s, cell %s: in %q the separator could mark thousands or decimals", n.layout.origin, address(), cell.String()), "say which with %s", remedy.Decimal)
	case err != nil, math.Abs(amount.Value) > largest, isCodeForMissing(amount.Value):
		if !saysMissing(cell.String()) {
			n.unreadable.Add(func() string { return fmt.Sprintf("%s (%q)", address(), cell.String()) })
		}
		return math.NaN(), nil
	case amount.Unit != "" && !n.unitNamed(amount.Unit).equals(unit):
		return 0, fmt.Errorf("%s, cell %s: %q is not in %s like the rest of its column; convert it", n.layout.origin, address(), cell.String(), unit.Name)
	default:
		return amount.Value * unit.Factor, nil
	}
}

// isCodeForMissing recognises what loggers write when they have no figure.
func isCodeForMissing(value float64) bool {
	return value < 0 && slices.Contains([]float64{-999, -9999, -99999, -999999, -999.9, -9999.9, -999.99, -9999.99}, value)
}

func (n *numbers) unitNamed(name string) Unit {
	unit, known := n.units[name]
	if !known {
		unit, _ = ParseUnit(name) // what is no unit equals none
		n.units[name] = unit
	}
	return unit
}

func (n *numbers) parse(text string) (table.Amount, error) {
	amount, err := table.ParseNumber(text, n.notation)
	if errors.Is(err, table.ErrAmbiguous) && n.notation == 0 && !n.searched {
		n.searched, n.notation = true, n.layout.searchNotation()
		return n.parse(text)
	}
	return amount, err
}

// searchNotation looks through the whole table for a number that shows its
// decimal mark. A comma-separated file without one has decimal points.
func (l *layout) searchNotation() table.Notation {
	figures := l.figures()
	for row, err := range l.book.Stream(l.sheet) {
		if err != nil { // the scan will report it
			break
		}
		for _, c := range figures {
			if notation := table.NotationOf(table.Trim(row.At(c.number).Text)); notation != 0 && row.Number >= l.firstRow {
				return notation
			}
		}
	}
	if l.book.Delimiter(l.sheet) == ',' {
		return table.DecimalPoint
	}
	return 0
}
