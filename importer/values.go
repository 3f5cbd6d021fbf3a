package importer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// standIn takes the place of a number that was refused. Every column admits it.
var standIn = plan.Some(1)

func (r *reader) refuse(g *grid, at place, format string, args ...any) {
	g.markUnread(at)
	r.problems.add(at, format, args...)
}

func (r *reader) text(g *grid, f *field, row table.Row) string {
	switch cell := row.At(f.at); {
	case cell.Kind == table.Error:
		r.refuse(g, g.place(row, f.at), "%s", errorMessage(f, cell))
		return ""
	case cell.Kind == table.Date:
		return r.book.Time(cell.Number).Format(time.DateOnly)
	case cell.Kind == table.Text && cell.Has(table.Literal):
		return strings.Clone(cell.Text)
	default:
		// A CSV cell is a slice of the whole file, which the case must not keep alive.
		return strings.Clone(cell.String())
	}
}

func errorMessage(f *field, cell table.Cell) string {
	if strings.HasPrefix(cell.Text, "=") {
		return fmt.Sprintf("%s is %s; type the value, or mend the formula and save the workbook in Excel", f.column.Name, cell.Text)
	}
	return fmt.Sprintf("%s is the error %s; mend the formula, or type the value", f.column.Name, cell.Text)
}

// number reads a numeric cell in its column's own unit.
func (r *reader) number(g *grid, f *field, row table.Row) plan.Optional {
	cell := row.At(f.at)
	if f.doubt != "" && cell.Kind != table.Blank {
		g.markUnread(g.place(row, f.at)) // the header has been refused
		return standIn
	}
	value, err := r.figure(g, f, cell, g.place(row, f.at))
	if err == nil && !value.Set && f.column.Required {
		err = fmt.Errorf("%s is blank; enter a number", f.column.Name)
	}
	if err != nil {
		r.refuse(g, g.place(row, f.at), "%s%v", g.subject(row), err)
		return standIn
	}
	return value
}

func (r *reader) figure(g *grid, f *field, cell table.Cell, at place) (plan.Optional, error) {
	switch {
	case cell.Kind == table.Blank:
		return plan.Optional{}, nil
	case cell.Kind == table.Error:
		return plan.Optional{}, errors.New(errorMessage(f, cell))
	case cell.Kind == table.Date:
		shown := r.book.Time(cell.Number).Format("2 January 2006 15:04")
		return plan.Optional{}, fmt.Errorf("%s is a date or time (%s), not a number; set the cell's format to General and type the number again", f.column.Name, strings.TrimSuffix(shown, " 00:00"))
	case cell.Kind == table.Text:
		return r.typedFigure(g, f, cell.String(), at)
	case cell.Has(table.Percent) && f.column.Unit == plan.UnitShare:
		return plan.Some(cell.Number), nil // 90% is stored as 0.9, whatever the header says
	default:
		return r.formattedFigure(f, cell, at)
	}
}

func (r *reader) typedFigure(g *grid, f *field, text string, at place) (plan.Optional, error) {
	amount, err := table.ParseNumber(text, g.notationFor(text))
	if errors.Is(err, table.ErrAmbiguous) && g.notation == 0 {
		amount, err = r.asFolderGroups(g, text, at)
	}
	switch {
	case errors.Is(err, table.ErrAmbiguous):
		return plan.Optional{}, fmt.Errorf("%s is the text %s, whose separator could mark thousands or decimals, and the table's other cells do not settle which; enter it as a number, without a thousands separator or with a fourth decimal", f.column.Name, quote(text))
	case err != nil && standsForBlank(f, text):
		return plan.Optional{}, nil
	case err != nil:
		remedy := "enter a number, or leave the cell blank"
		if f.column.Required {
			remedy = "enter a number"
		}
		return plan.Optional{}, fmt.Errorf("%s is %s, which is not a number; %s", f.column.Name, quote(text), remedy)
	case amount.Unit == "":
		return r.inHeaderUnit(f, amount.Value, at)
	}
	factor, err := r.cellFactor(f, amount.Unit, at)
	if err != nil {
		return plan.Optional{}, fmt.Errorf("%s is %s: %w", f.column.Name, quote(text), err)
	}
	return plan.Some(table.Convert(amount.Value, factor)), nil
}

// inHeaderUnit converts a bare number. Under a header in percent, 0.9 is more
// likely a fraction that someone forgot to multiply than nine in a thousand.
func (r *reader) inHeaderUnit(f *field, value float64, at place) (plan.Optional, error) {
	if f.column.Unit == plan.UnitShare && f.factor < 1 && value > 0 && value <= 1 {
		switch {
		case isNearOne(f.column):
			return plan.Optional{}, fmt.Errorf("%s is %v under the header %s, so it could mean %[2]v%% or %[4]v%%; type it with a %% sign, or take the unit out of the header", f.column.Name, value, quote(f.title), table.Convert(value, 100))
		case (f.column.Name == "max_build_probability" || f.column == outageColumn && !f.exceedsOne) && value < 1:
			r.warnings.addCostly(at, "%v was read as %[1]v%%, as the header says; if it means %v%%, type that", value, table.Convert(value, 100))
		}
	}
	return plan.Some(table.Convert(value, f.factor)), nil
}

// standsForBlank reports whether a dash or "n/a" can only mean a blank. In a
// limit it cannot: accountants show zero as a dash.
func standsForBlank(f *field, text string) bool {
	dash := strings.Trim(text, "-–—―－ー$€£¥ ") == "" && strings.ContainsAny(text, "-–—―－ー")
	if f.band == plan.Nowhere && (f.column.Name == "heat_rate" || f.column.Name == "fuel_price" || f.column == efficiencyColumn) {
		return dash || slices.Contains([]string{"na", "npera", "none", "なし"}, table.Fold(text))
	}
	return dash && f.column.Default == plan.Some(0)
}

func isBarred(text string) bool {
	return slices.Contains([]string{plan.BarredMark, "X", "ｘ", "Ｘ", "×", "✕", "✗"}, table.Trim(text))
}

func (r *reader) gatherNotation(g *grid, body []table.Row) {
	for _, f := range g.fields {
		for i := 0; i < len(body) && f.column.Numeric(); i++ {
			r.noteNotation(g, body[i], f.at)
			if f.column.Unit == plan.UnitShare && !f.exceedsOne {
				share, _ := g.roughly(f, body[i])
				f.exceedsOne = share > 1
			}
		}
	}
}

func (r *reader) noteNotation(g *grid, row table.Row, column int) {
	cell := row.At(column)
	if cell.Kind != table.Text {
		return
	}
	before := g.notation
	if g.notation |= table.NotationOf(cell.Text); before != 0 && g.notation != before {
		r.warnings.addCostly(g.place(row, column), "the table has both decimal points and decimal commas, as in %s; check that each is meant", quote(cell.String()))
	}
}

// asFolderGroups reads 8,760 as thousands if the CSV files read so far with the
// same delimiter show the other mark to be the decimal one. It never makes it
// 8.76: three decimals in every figure of a table are too unlikely.
func (r *reader) asFolderGroups(g *grid, text string, at place) (table.Amount, error) {
	var marks table.Notation
	for _, other := range r.grids {
		if g.Delimiter != 0 && other.Delimiter == g.Delimiter {
			marks |= other.notation
		}
	}
	if strings.Contains(text, ",") == (marks == table.DecimalComma) {
		return table.Amount{}, table.ErrAmbiguous
	}
	amount, err := table.ParseNumber(text, marks)
	if err == nil && !g.borrowsNotation {
		g.borrowsNotation = true
		r.warnings.add(at, "%s was read as %v, the way the folder's other files write numbers", quote(text), amount.Value)
	}
	return amount, err
}

// notationFor returns what settles a number's separator. Where commas separate
// the fields and nothing says otherwise, a point is a decimal point.
func (g *grid) notationFor(text string) table.Notation {
	if g.notation == 0 && g.Delimiter == ',' && !strings.Contains(text, ",") {
		return table.DecimalPoint
	}
	return g.notation
}

// warnOfLostThousands finds text such as 1,500 that other columns made 1.5,
// although the rest of its own column is in the hundreds.
func (r *reader) warnOfLostThousands(g *grid) {
	const farSmaller = 50
	for _, f := range g.fields {
		isDoubtful := func(row table.Row) bool { return f.column.Numeric() && hasTwoReadings(row.At(f.at)) }
		if !slices.ContainsFunc(g.rows, isDoubtful) {
			continue
		}
		var first table.Row
		largestDoubtful, smallestSure := 0.0, math.Inf(1)
		for _, row := range slices.Backward(g.rows) {
			if v, _ := g.roughly(f, row); isDoubtful(row) {
				first, largestDoubtful = row, max(largestDoubtful, v)
			} else if v > 0 {
				smallestSure = min(smallestSure, v)
			}
		}
		if v, ok := g.roughly(f, first); ok && !math.IsInf(smallestSure, 1) && farSmaller*largestDoubtful < smallestSure {
			r.warnings.addCostly(g.place(first, f.at), "%s was read as %v, although the column's plain figures are %v or more; if its separator marks thousands, leave it out", quote(first.At(f.at).String()), v, smallestSure)
		}
	}
}

func hasTwoReadings(cell table.Cell) bool {
	text := table.Trim(cell.Text)
	if mark := len(text) - len(",000"); mark < 1 || mark > 3 || text[mark] != ',' && text[mark] != '.' {
		return false
	}
	_, err := table.ParseNumber(text, 0)
	return errors.Is(err, table.ErrAmbiguous)
}
