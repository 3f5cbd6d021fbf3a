package importer

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// This file settles whether a point or a comma marks the decimals of numbers typed as text.

func (r *reader) gatherNotation(g *grid, body []table.Row) {
	for _, f := range g.fields {
		for i := 0; i < len(body) && f.Column.Numeric(); i++ {
			r.noteNotation(g, body[i], f.at)
			if f.Column.Unit == schema.UnitShare && !f.isInPercent {
				share, _ := g.roughly(body[i].At(f.at))
				f.isInPercent = share > 1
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
		r.warnings.addCostly(g.place(row, column), "the table has both decimal points and decimal commas, as in %s; check that each is meant", typed.Quote(cell.String()))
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
		r.warnings.add(at, "%s was read as %v, the way the folder's other files write numbers", typed.Quote(text), amount.Value)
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
		isDoubtful := func(row table.Row) bool { return hasTwoReadings(row.At(f.at)) }
		if !f.Column.Numeric() || !slices.ContainsFunc(g.rows, isDoubtful) {
			continue
		}
		var first table.Row
		largestDoubtful, smallestSure := 0.0, math.Inf(1)
		for _, row := range slices.Backward(g.rows) {
			if v, _ := g.roughly(row.At(f.at)); isDoubtful(row) {
				first, largestDoubtful = row, max(largestDoubtful, v)
			} else if v > 0 {
				smallestSure = min(smallestSure, v)
			}
		}
		if v, ok := g.roughly(first.At(f.at)); ok && !math.IsInf(smallestSure, 1) && farSmaller*largestDoubtful < smallestSure {
			r.warnings.addCostly(g.place(first, f.at), "%s was read as %v, although the column's plain figures are %v or more; if its separator marks thousands, leave it out", typed.Quote(first.At(f.at).String()), v, smallestSure)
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

// roughly reads a figure without reporting anything.
func (g *grid) roughly(cell table.Cell) (float64, bool) {
	if cell.Kind != table.Text {
		return cell.Number, cell.Kind == table.Number
	}
	amount, err := table.ParseNumber(cell.Text, g.notationFor(cell.Text))
	if amount.Unit == "%" {
		amount.Value /= 100
	}
	return amount.Value, err == nil
}
