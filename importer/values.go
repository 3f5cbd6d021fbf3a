package importer

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// standIn takes the place of a number that was refused. It must not give rise to
// faults in other cells.
func standIn(column *schema.Column) schema.Optional {
	if column.Unit.IsWhole() || column.Unit == schema.UnitDuration {
		return schema.Optional{}
	}
	return schema.Some(1)
}

func (r *reader) refuse(g *grid, at place, format string, args ...any) {
	g.markUnread(at)
	r.problems.add(at, format, args...)
}

// storeTexts gives the case a column of text from the rows in hand, the first of which is its row first.
func (r *reader) storeTexts(g *grid, f *field, first int) {
	column := f.Column
	isReference := f != g.key() && !column.Required && !g.kind.Settings
	var known []string
	if column.Names != nil && isReference {
		known = column.Names(r.c)
	}
	var above string
	if first > 0 {
		above = column.Value(r.c, first-1).Text
	}
	for i, row := range g.rows {
		cell := row.At(f.at)
		switch text := r.text(g, f, row); {
		case text == above:
		case cell.Has(table.Literal) && text != "":
			above = text
		case typed.IsDitto(text) && first+i > 0 && (isReference || g.kind.Keys > 1):
		case text == "" && g.is(hoursSheet): // each weather is named once, or merged down its rows
		case isReference && column.Name != "fuel" && !g.is(hoursSheet) && words.Index(known, text) < 0 && (typed.IsNone(text) || typed.IsAll(text) && column.Name != "splits_from"):
			above = ""
		default:
			above = text
		}
		column.Cells.Set(r.c, first+i, schema.Value{Text: above})
	}
}

// value reads a cell as a number or as text, whichever its column holds.
func (r *reader) value(g *grid, f *field, row table.Row) schema.Value {
	if f.Column.Numeric() {
		return schema.Value{Number: r.number(g, f, row)}
	}
	return schema.Value{Text: r.text(g, f, row)}
}

func (r *reader) text(g *grid, f *field, row table.Row) string {
	// A CSV cell is a slice of the whole file, which the case must not keep alive.
	switch cell := row.At(f.at); {
	case cell.Kind == table.Error:
		r.refuse(g, g.place(row, f.at), "%s", errorMessage(f, cell))
		return ""
	case cell.Kind == table.Date:
		return r.book.Time(cell.Number).Format(time.DateOnly)
	case cell.Kind == table.Text && cell.Has(table.Literal):
		return strings.Clone(cell.Text)
	default:
		return strings.Clone(cell.String())
	}
}

func errorMessage(f *field, cell table.Cell) string {
	if strings.HasPrefix(cell.Text, "=") {
		return fmt.Sprintf("%s is %s; type the value, or mend the formula and save the workbook in Excel", f.Column.Name, cell.Text)
	}
	return fmt.Sprintf("%s is the error %s; mend the formula, or type the value", f.Column.Name, cell.Text)
}

// number reads a numeric cell in its column's own unit.
func (r *reader) number(g *grid, f *field, row table.Row) schema.Optional {
	cell, at := row.At(f.at), g.place(row, f.at)
	if f.Doubt != "" && (isFilled(cell) || f.Column.Required) {
		g.markUnread(at) // the header has been refused
		return standIn(f.Column)
	}
	value, err := r.figure(g, f, cell, at)
	switch {
	case err != nil:
	case !value.Set && f.Column.Required:
		err = fmt.Errorf("%s is blank; enter a number", f.Column.Name)
	case value.Set && f.Column.Unit.IsWhole():
		err = f.Column.Check(value.Value) // the case could not keep it for validation to find
	}
	if err != nil {
		r.refuse(g, at, "%s%v", g.subject(row), err)
		return standIn(f.Column)
	}
	return value
}

func (r *reader) figure(g *grid, f *field, cell table.Cell, at place) (schema.Optional, error) {
	switch {
	case cell.Kind == table.Blank:
		return schema.Optional{}, nil
	case cell.Kind == table.Error:
		return schema.Optional{}, errors.New(errorMessage(f, cell))
	case f.Column.Unit == schema.UnitYear && cell.Kind != table.Number:
		return r.year(f, cell)
	case cell.Kind == table.Date:
		shown := r.book.Time(cell.Number).Format("2 January 2006 15:04")
		return schema.Optional{}, fmt.Errorf("%s is a date or time (%s), not a number; set the cell's format to General and type the number again", f.Column.Name, strings.TrimSuffix(shown, " 00:00"))
	case cell.Kind == table.Text:
		return r.typedFigure(g, f, cell.String(), at)
	case cell.Has(table.Percent) && f.Column.Unit.IsFraction():
		return schema.Some(cell.Number), nil // 90% is stored as 0.9, whatever the header says
	default:
		return r.formattedFigure(f, cell, at)
	}
}

// year reads a calendar year from text or a date. A date will do only if it leaves
// no part of a year in doubt.
func (r *reader) year(f *field, cell table.Cell) (schema.Optional, error) {
	text, edge := cell.String(), "-01-01"
	if cell.Kind == table.Date && cell.Number > schema.LastYear { // less is a year in a date's format
		text = r.book.Time(cell.Number).Format(time.DateOnly)
	}
	if f.Column.Name == "last_year" {
		edge = "-12-31"
	}
	if year, ok := typed.Year(strings.TrimSuffix(text, edge)); ok {
		return schema.Some(float64(year)), nil
	}
	if typed.IsNone(text) {
		return schema.Optional{}, nil
	}
	return schema.Optional{}, fmt.Errorf("%s is %s, but the plan counts whole calendar years; enter one, such as 2030", f.Column.Name, typed.Quote(text))
}

func (r *reader) typedFigure(g *grid, f *field, text string, at place) (schema.Optional, error) {
	amount, err := table.ParseNumber(text, g.notationFor(text))
	if errors.Is(err, table.ErrAmbiguous) && g.notation == 0 {
		amount, err = r.asFolderGroups(g, text, at)
	}
	switch {
	case errors.Is(err, table.ErrAmbiguous):
		return schema.Optional{}, fmt.Errorf("%s is the text %s, whose separator could mark thousands or decimals, and the table's other cells do not settle which; enter it as a number, without a thousands separator or with a fourth decimal", f.Column.Name, typed.Quote(text))
	case err != nil && f.isAcross() && f.Column.Unit == schema.UnitShare && typed.IsDash(text):
		return schema.Some(0), nil
	case err != nil && standsForBlank(f, text):
		return schema.Optional{}, nil
	case err != nil && f.Column.Required:
		return schema.Optional{}, fmt.Errorf("%s is %s, which is not a number; enter a number", f.Column.Name, typed.Quote(text))
	case err != nil:
		return schema.Optional{}, fmt.Errorf("%s is %s, which is not a number; enter a number, or leave the cell blank", f.Column.Name, typed.Quote(text))
	case amount.Unit == "":
		return r.inHeaderUnit(f, amount.Value, at)
	}
	factor, err := r.cellFactor(f, amount.Unit, at)
	if err != nil {
		return schema.Optional{}, fmt.Errorf("%s is %s: %w", f.Column.Name, typed.Quote(text), err)
	}
	return schema.Some(table.Convert(amount.Value, factor)), nil
}

// inHeaderUnit converts a bare number. Under a header in percent, 0.9 is more
// likely a fraction that someone forgot to multiply than nine in a thousand.
func (r *reader) inHeaderUnit(f *field, value float64, at place) (schema.Optional, error) {
	name, isRate, mayBeFraction := f.Column.Name, f.Column.Unit == schema.UnitRate, f.factor < 1 && value > 0 && value <= 1
	switch {
	case !f.Column.Unit.IsFraction(), name == "probability": // which is judged by its sum
	case isRate && f.factor == 1 && value >= 1 && value <= f.Column.Max && f.Column.Max > 1:
		return schema.Optional{}, fmt.Errorf("%s is %v, which could mean %[2]v%%, %s%% or %v%%; type it with a %% sign", name, value, words.Typed(100*value-100), table.Convert(value, 100))
	case isRate && f.factor == 1 && value >= 1:
		return schema.Some(table.Convert(value, 0.01)), nil
	case mayBeFraction && (isNearOne(f.Column) || isRate && value < 1):
		return schema.Optional{}, fmt.Errorf("%s is %v under the header %s, so it could mean %[2]v%% or %[4]v%%; type it with a %% sign, or take the unit out of the header", name, value, typed.Quote(f.Title), table.Convert(value, 100))
	case mayBeFraction && !isRate && value < 1 && (!f.isInPercent || name == "max_build_probability"):
		f.isInPercent = true
		r.warnings.addCostly(at, "%v was read as %[1]v%%, as the header says; if it means %v%%, type that", value, table.Convert(value, 100))
	}
	return schema.Some(table.Convert(value, f.factor)), nil
}

// isNearOne reports whether a column's shares are never as small as 1%.
func isNearOne(column *schema.Column) bool {
	return column.Name == "availability" || strings.HasSuffix(column.Name, "efficiency")
}

// standsForBlank reports whether a dash or "n/a" can only mean a blank. In a
// limit or among years it cannot: accountants show zero as a dash.
func standsForBlank(f *field, text string) bool {
	if f.isAcross() {
		return false
	}
	if slices.Contains([]string{"heat_rate", "fuel_price", "storage_hours"}, f.Target()) {
		return typed.IsNone(text)
	}
	return typed.IsDash(text) && f.Column.Default == schema.Some(0)
}
