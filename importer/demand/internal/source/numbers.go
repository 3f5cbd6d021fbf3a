package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/remedy"
)

// numbers reads the figures of one table.
type numbers struct {
	layout     *layout
	notation   table.Notation
	unitGiven  bool            // so it is that of the stored numbers, however they are shown
	searched   bool            // the whole table has been searched for its notation
	units      map[string]Unit // of cells such as "1,250 MW"
	missing    map[string]bool // texts such as N/A, which may fill half a column and are slow to recognise
	unreadable series.Examples
}

func newNumbers(l *layout, want Request) *numbers {
	return &numbers{layout: l, notation: cmp.Or(want.Notation, l.notation), unitGiven: want.Unit != Unit{}, units: map[string]Unit{}, missing: map[string]bool{}}
}

// read returns a cell's figure in MW or MWh, or NaN if it has none.
func (n *numbers) read(row table.Row, c *column, unit Unit) (float64, error) {
	const largest = 1e15
	cell := row.At(c.number)
	amount, err := table.Amount{Value: cell.Number}, error(nil)
	address := func() string { return table.Address(c.number, row.Number) }
	switch cell.Kind {
	case table.Blank:
		return math.NaN(), nil
	case table.Error:
		if strings.HasPrefix(cell.Text, "=") {
			return 0, fmt.Errorf("%s, cell %s is %s; open the workbook in Excel and save it", n.layout.origin, address(), cell.Text)
		}
		return math.NaN(), nil
	case table.Number:
		if amount, err = n.formatted(cell, unit); err != nil {
			return 0, remedy.Add(fmt.Errorf("%s, cell %s: %w", n.layout.origin, address(), err), "give the unit of the stored numbers with %s", remedy.Unit)
		}
	case table.Text:
		amount, err = n.parse(cell.String())
	case table.Date:
		err = table.ErrNotNumber
	}
	switch {
	case errors.Is(err, table.ErrAmbiguous):
		return 0, remedy.Add(fmt.Errorf("%s, cell %s: in %q the separator could mark thousands or decimals", n.layout.origin, address(), cell.String()), "say which with %s", remedy.Decimal)
	case err != nil, math.Abs(amount.Value) > largest, isCodeForMissing(amount.Value):
		if text := cell.String(); n.missing[text] || saysMissing(text) {
			n.missing[text] = true
		} else {
			n.unreadable.Add(func() string { return fmt.Sprintf("%s (%q)", address(), text) })
		}
		return math.NaN(), nil
	case amount.Unit != "" && !n.unitNamed(amount.Unit).equals(unit):
		return 0, fmt.Errorf("%s, cell %s: %q is not in %s like the rest of its column; convert it", n.layout.origin, address(), cell.String(), unit.Name)
	default:
		return amount.Value * unit.Factor, nil
	}
}

// formatted returns the figure of a Number cell in a column's unit. If its format
// scales it or names a unit, the stored or the shown figure must be in that unit.
func (n *numbers) formatted(cell table.Cell, unit Unit) (table.Amount, error) {
	stored, shown := table.Amount{Value: cell.Number}, cell.Shown()
	if shown == stored || n.unitGiven || cell.Number == 0 {
		return stored, nil
	}
	own := n.unitNamed(shown.Unit)
	if own.equals(unit) {
		return shown, nil
	}
	if own == (Unit{}) {
		own = unit
		if bare, err := table.ParseUnit(shown.Unit); err == nil { // as the k of 0,"k"
			own.Factor *= bare.Scale
		}
	}
	if own.Energy == unit.Energy && math.Abs(shown.Value*own.Factor/(stored.Value*unit.Factor)-1) < 1e-9 {
		return stored, nil
	}
	return stored, fmt.Errorf("it holds %s but is shown as %s, so it is not clear which is in %s", cell, strings.TrimSpace(fmt.Sprint(shown.Value, " ", shown.Unit)), unit.Name)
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
