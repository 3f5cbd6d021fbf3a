package schema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// Target is the cells that an edit reaches: one column, in the rows that meet
// all its conditions. Model.ParseTarget makes one.
//
//	co2_price
//	plants[Quay].capacity_mw
//	plants[fuel=NG].fuel_price
//	demand[band=Peak][scenario=High]
type Target struct {
	Column     *Column
	Conditions []Condition

	model *Model
}

// Condition holds for the rows whose text in a column is a name, or is not.
type Condition struct {
	Column *Column
	Name   string
	Negate bool
}

// Edit returns the edit that does op with a number to the target.
func (t Target) Edit(op Op, number float64) Edit { return Edit{t, op, Number(number)} }

// Held returns what is in each cell of a numeric target that op would reach.
// A match of nothing gives an *EditError.
func (t Target) Held(c Case, op Op) ([]Optional, error) {
	cells, err := t.Edit(op, 1).cells(c.Schema().Clone(c))
	if err != nil {
		return nil, &EditError{t.String(), err}
	}
	return list.Map(cells, Cell.Number), nil
}

// String writes the target so that ParseTarget reads it back.
func (t Target) String() string {
	sheet := t.Column.Sheet
	head, tail := strings.ToLower(sheet.Name), "."+t.Column.Name
	selectors := sheet.Selectors
	if short := t.model.shorthandFor(t.Column); short != nil {
		head, tail = short.Word, ""
		selectors = short.Selectors
	} else if sheet.Settings {
		return t.Column.Name
	}
	var text strings.Builder
	for _, cond := range t.Conditions {
		test := cond.Column.Name + "="
		if cond.Negate {
			test = cond.Column.Name + "!="
		} else if cond.Column == selectors[0] && slices.Index(sheet.Selectors, cond.Column) == 0 {
			test = ""
		}
		fmt.Fprintf(&text, "[%s%s]", test, Quote(cond.Name))
	}
	return head + text.String() + tail
}

func (m *Model) shorthandFor(column *Column) *Shorthand {
	for i, short := range m.Editing.Shorthands {
		if short.Column == column {
			return &m.Editing.Shorthands[i]
		}
	}
	return nil
}

// Rows names the rows that the target is narrowed to, such as "NG", "not Peak"
// or "from 2030".
func (t Target) Rows() []string {
	var rows []string
	for _, cond := range t.Conditions {
		name := cond.Name
		switch {
		case name == "":
			name = "blank " + cond.Column.Name
		case cond.Column.Numeric():
			name = cond.Column.Label() + " " + name
		}
		if cond.Negate {
			name = "not " + name
		}
		rows = append(rows, name)
	}
	return rows
}

// RowCell is the Cell of a stored column in one row.
type RowCell struct {
	Case   Case
	Column *Column
	Row    int
}

// Label returns the row's value in another column of its sheet.
func (at RowCell) Label(selector *Column) string { return selector.Value(at.Case, at.Row).String() }

// Number returns what the cell holds, or what its blank stands for.
func (at RowCell) Number() Optional { return at.Column.Number(at.Case, at.Row) }

// Set changes the cell.
func (at RowCell) Set(v Value) error { return at.Column.Set(at.Case, at.Row, v) }

// Cells returns the cells of a stored column that the target reaches, followed by
// any of more that meet its conditions. If there are none, it says why.
func (t Target) Cells(c Case, more ...Cell) ([]Cell, error) {
	var cells []Cell
	for row := range t.Column.Sheet.Len(c) {
		cells = append(cells, RowCell{c, t.Column, row})
	}
	cells = append(cells, more...)
	for _, cond := range t.Conditions {
		var names []string
		holds := map[string]bool{}
		cells = slices.DeleteFunc(cells, func(cell Cell) bool {
			name := cell.Label(cond.Column)
			if _, seen := holds[name]; !seen {
				names = append(names, name)
				holds[name] = cond.Holds(name)
			}
			return !holds[name]
		})
		if len(cells) == 0 {
			return nil, cond.Unmatched(names)
		}
	}
	if len(cells) == 0 {
		return nil, fmt.Errorf("it matches nothing: the %s sheet has no rows", t.Column.Sheet.Name)
	}
	return cells, nil
}

// Allows reports whether a name meets all of the target's conditions on one selector.
func (t Target) Allows(selector *Column, name string) bool {
	return !slices.ContainsFunc(t.Conditions, func(cond Condition) bool { return cond.Column == selector && !cond.Holds(name) })
}

// AddRow gives a name a blank row on a sheet that has one key, unless it has a row.
func (s *Sheet) AddRow(c Case, name string) {
	if key, row := s.Columns[0], s.Len(c); name != "" && !slices.Contains(key.Texts(c), name) {
		s.Rows.Resize(c, row+1)
		key.Cells.Set(c, row, Value{Text: name})
	}
}

// Holds reports whether a row with the given name meets the condition.
func (cond Condition) Holds(name string) bool {
	return (words.Fold(name) == words.Fold(cond.Name)) != cond.Negate
}

// Unmatched returns the error of a condition that holds for none of the names.
func (cond Condition) Unmatched(names []string) error {
	if cond.Negate {
		return fmt.Errorf("it matches nothing: every %s here is %q", cond.Column.Name, cond.Name)
	}
	return fmt.Errorf("it matches nothing: no %s here is %q; %s", cond.Column.Name, cond.Name, words.Suggest(cond.Name, names))
}
