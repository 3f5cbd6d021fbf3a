package schema

import (
	"iter"
	"slices"
)

// Table is one sheet of a case, laid out as in the workbook.
type Table struct {
	// Columns are the sheet's named columns, and then any that the case supplies.
	Columns []*Column

	// Rows yields a value for each column. The slice is reused between rows.
	Rows iter.Seq[[]Value]
}

// Table returns the sheet as a case fills it in. The settings come as a single row.
func (s *Sheet) Table(c Case) Table {
	if s.Layout != nil {
		return s.Layout(c)
	}
	columns := slices.Clone(s.Columns)
	if s.Across != nil {
		for _, header := range s.Across.Headers(c) {
			column := s.Across.Column(header)
			column.Sheet = s
			columns = append(columns, column)
		}
	}
	return Table{columns, func(yield func([]Value) bool) {
		values := make([]Value, len(columns))
		for row := range s.Len(c) {
			for i, column := range columns {
				values[i] = column.Value(c, row)
			}
			if !yield(values) {
				return
			}
		}
	}}
}
