package schema

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// ParseEdit reads a target, an operation and a value:
//
//	plants[fuel=NG].fuel_price*=1.2
//	plants["Quay [old]"].capacity_mw=0
//	fuels[Coal].annual_limit=blank
//
// Sheets, columns and names are matched as in a workbook. Its error is an *EditError.
func (m *Model) ParseEdit(text string) (Edit, error) {
	target, op, rest, err := m.CutEdit(text)
	if err != nil {
		return Edit{}, err
	}
	value, err := target.parseValue(op, rest)
	if err != nil {
		return Edit{}, &EditError{text, err}
	}
	return Edit{target, op, value}, nil
}

// CutEdit reads an edit's target and operation, and returns the text after
// them, for a caller that takes more there than one value.
func (m *Model) CutEdit(text string) (target Target, op Op, rest string, err error) {
	s := scanner{m, text}
	target, err = s.target()
	if err != nil {
		return Target{}, "", "", &EditError{text, err}
	}
	for _, op := range []Op{OpSet, OpAdd, OpSubtract, OpMultiply, OpDivide} {
		if s.take(string(op)) {
			return target, op, strings.TrimSpace(s.rest), nil
		}
	}
	return Target{}, "", "", &EditError{text, fmt.Errorf("after %s, write =, +=, -=, *= or /= and a value", target)}
}

// ParseTarget reads the left side of an edit. Its error is an *EditError.
func (m *Model) ParseTarget(text string) (Target, error) {
	s := scanner{m, text}
	target, err := s.target()
	if rest := strings.TrimSpace(s.rest); err == nil && rest != "" {
		err = fmt.Errorf("only an input is wanted here; leave out %q", rest)
	}
	if err != nil {
		return Target{}, &EditError{text, err}
	}
	return target, nil
}

func (s *scanner) target() (t Target, err error) {
	head := s.word()
	sheet, column, selectors := s.model.findHead(head)
	if sheet == nil {
		return t, s.model.unknownHead(head)
	}
	t = Target{Column: column, model: s.model}
	for len(selectors) > 0 && s.take("[") {
		if s.take("*]") {
			continue
		}
		cond, err := s.condition(sheet, selectors)
		if err != nil {
			return t, err
		}
		t.Conditions = append(t.Conditions, cond)
	}
	if s.take(".") || column == nil {
		if name := s.word(); column == nil || !goesBy(name, column.Name, column.Aliases) {
			t.Column, err = s.model.editableColumn(sheet, name)
		}
	}
	return t, err
}

// findHead returns the sheet that a target's first word names, the column if the
// word implies one, and the columns by which rows may then be chosen.
func (m *Model) findHead(word string) (*Sheet, *Column, []*Column) {
	for _, short := range m.Editing.Shorthands {
		if goesBy(word, short.Word, short.Aliases) {
			return short.Column.Sheet, short.Column, short.Selectors
		}
	}
	if column := Find(m.Sheets[0].Editable, word); column != nil {
		return column.Sheet, column, nil
	}
	switch sheet := m.Sheet(word); {
	case sheet == nil || len(sheet.Editable) == 0:
		return nil, nil, nil
	case sheet.Settings:
		return sheet, nil, nil
	default:
		return sheet, nil, sheet.Selectors
	}
}

func (m *Model) unknownHead(word string) error {
	if hint := m.Editing.Hint(nil, word, false); hint != "" {
		return errors.New(hint)
	}
	var heads []string
	for _, sheet := range m.Sheets {
		if column := Find(sheet.Editable, word); column != nil {
			return fmt.Errorf("%s is a column of %s; write %s, or put [a name] before the dot for one row", column.Name, sheet.Name, Target{Column: column, model: m})
		}
		if len(sheet.Editable) > 0 && !sheet.Settings {
			heads = append(heads, strings.ToLower(sheet.Name))
		}
	}
	for _, short := range m.Editing.Shorthands {
		heads = append(heads, short.Word)
	}
	for _, setting := range m.Sheets[0].Editable {
		if setting.Numeric() {
			heads = append(heads, setting.Name)
		}
	}
	return fmt.Errorf("there is no sheet or setting %q; %s", word, words.Suggest(word, heads))
}

func (m *Model) editableColumn(sheet *Sheet, name string) (*Column, error) {
	if column := Find(sheet.Editable, name); column != nil {
		return column, nil
	}
	names := list.Map(sheet.Editable, func(column *Column) string { return column.Name })
	switch hint := m.Editing.Hint(sheet, name, false); {
	case sheet.Column(name) != nil:
		return nil, fmt.Errorf("%s is a name, and names are changed in the workbook", sheet.Column(name).Name)
	case name == "":
		return nil, fmt.Errorf("a dot and a column of %s must follow; %s", sheet.Name, words.Suggest("", names))
	case hint != "":
		return nil, errors.New(hint)
	default:
		return nil, fmt.Errorf("%s has no column %q; %s", sheet.Name, name, words.Suggest(name, names))
	}
}

// condition reads what follows an opening bracket. Text with an equals sign in
// it is a name, unless a column's name stands before the sign.
func (s *scanner) condition(sheet *Sheet, selectors []*Column) (cond Condition, err error) {
	cond.Column = selectors[0]
	ahead := *s
	word := ahead.word()
	if negate := ahead.take("!="); negate || ahead.take("=") {
		switch hint := s.model.Editing.Hint(sheet, word, true); {
		case Find(selectors, word) != nil:
			cond = Condition{Column: Find(selectors, word), Negate: negate}
			*s = ahead
		case hint != "":
			return cond, errors.New(hint)
		case sheet.Column(word) != nil:
			example := selectors[max(0, slices.IndexFunc(selectors, func(by *Column) bool { return !by.Required }))]
			return cond, fmt.Errorf("rows are chosen by a name, not by %s; write [%s=NAME]", word, example.Name)
		}
	}
	name, quoted, err := s.quoted()
	if !quoted {
		name = s.untilBracket()
	}
	switch {
	case err != nil:
		return cond, err
	case !s.take("]"):
		return cond, errors.New(`a [ is not closed; put a name that has a bracket of its own in quotes, as in ["No. 1]"]`)
	case name == "" && !quoted:
		return cond, errors.New(`a name is missing in the brackets; leave them out for every row, or write "" for a blank`)
	}
	cond.Name = name
	return cond, nil
}
