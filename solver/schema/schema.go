// Package schema describes the sheets and columns of a planning model: their
// names, units, ranges and help, and where each cell is kept in a case. Reading,
// templates, hashes, range checks, differences, edits and the manual's tables
// all follow from that one description, whatever the model.
package schema

import (
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// Case is the input of any model. It is a pointer to the model's own type.
type Case interface {
	Schema() *Model

	// Validate checks every rule of the workbook. Its error is, or wraps, an *InvalidError.
	Validate() error

	// Hash identifies the case's content.
	Hash() string
}

// Model describes one kind of workbook. Callers must not change it.
type Model struct {
	Name   string   // "one-year" or "expansion"
	Sheets []*Sheet // in the workbook's order, the settings first

	New   func() Case // returns an empty case
	Clone func(Case) Case

	// Tidy puts a case that has been read or edited into its standard form, without
	// changing what it means. It scales probabilities that nearly add up to 1, for one.
	Tidy func(Case)

	// Warnings lists what is legal in a valid case but probably not meant.
	Warnings func(Case) []Fault

	Editing Editing
}

// Sheet returns the sheet with the given name or alias, or nil.
func (m *Model) Sheet(name string) *Sheet {
	return list.Find(m.Sheets, func(sheet *Sheet) bool { return goesBy(name, sheet.Name, sheet.Aliases) })
}

// Setting returns a setting that every model has, such as "name" or "currency".
func Setting(c Case, name string) Value { return c.Schema().Sheets[0].Column(name).Value(c, 0) }

// Sheet describes one sheet of a workbook.
type Sheet struct {
	Name     string
	Aliases  []string
	Required bool
	Help     string
	Noun     string // what a row is, such as "plant"

	// Settings is true of the sheet that has a single row, and shows it with a
	// line for each column.
	Settings bool

	// Columns are the named columns. The first Keys of them identify a row.
	Columns []*Column
	Keys    int

	Rows   Rows    // where the case keeps the rows
	Across *Across // further columns, if the sheet has any

	// Layout, if set, lays out a sheet whose rows the case does not keep as such.
	Layout func(Case) Table

	// Selectors are the columns by which an edit may choose rows, and Editable those
	// that it may change. Unless Selectors is set, they are the text columns and Values.
	Selectors, Editable []*Column

	// Compare, if set, finds the sheet's differences where going by keys and named
	// columns would not do.
	Compare func(*Differ)
}

// NewSheet returns the sheet, with its columns pointing back to it.
func NewSheet(sheet Sheet) *Sheet {
	for _, column := range sheet.Columns {
		column.Sheet = &sheet
	}
	if sheet.Selectors == nil {
		sheet.Selectors = slices.DeleteFunc(slices.Clone(sheet.Columns), (*Column).Numeric)
		sheet.Editable = sheet.Values()
	}
	return &sheet
}

// Across describes columns whose headers the case itself supplies: one for each
// year of an outlook, say.
type Across struct {
	Noun    string                      // what a header is: "year" or "profile"
	Headers func(Case) []string         // those that a case has, in order
	Column  func(header string) *Column // reaches the cells under any header, even a new one

	// Meaning, if set, returns the column that gives a row's cells their unit and
	// range. It returns nil if the row does not say.
	Meaning func(c Case, row int) *Column
}

// Rows reaches the rows of a sheet in a case.
type Rows struct {
	Len    func(Case) int
	Resize func(c Case, n int) // drops the last rows, or adds blank ones
}

// Slice returns the Rows of a sheet that is kept as a slice.
func Slice[C Case, T any](rows func(C) *[]T) Rows {
	return Rows{
		Len: func(c Case) int { return len(*rows(c.(C))) },
		Resize: func(c Case, n int) {
			kept := rows(c.(C))
			*kept = append(*kept, make([]T, max(n-len(*kept), 0))...)[:n]
		},
	}
}

// Len returns the number of rows that a case keeps of the sheet. It is one for
// the settings, and none for a sheet that has a Layout.
func (s *Sheet) Len(c Case) int {
	switch {
	case s.Settings:
		return 1
	case s.Rows.Len == nil:
		return 0
	default:
		return s.Rows.Len(c)
	}
}

// Values returns the named columns other than those that identify a row or the case.
func (s *Sheet) Values() []*Column {
	if s.Settings {
		return s.Columns[1:]
	}
	return s.Columns[s.Keys:]
}

// Column returns the named column with the given name or alias, or nil.
func (s *Sheet) Column(name string) *Column { return Find(s.Columns, name) }

// Find returns the column that has the given name or alias, or nil. Case, spaces
// and underscores do not matter.
func Find(columns []*Column, name string) *Column {
	return list.Find(columns, func(column *Column) bool { return goesBy(name, column.Name, column.Aliases) })
}

func goesBy(typed, name string, aliases []string) bool {
	return words.Fold(typed) == words.Fold(name) || words.Index(aliases, typed) >= 0
}
