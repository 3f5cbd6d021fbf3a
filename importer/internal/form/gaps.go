package form

import (
	"slices"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/schema"
)

// Gap is a cell that a person still has to fill in, or to check.
type Gap struct {
	Sheet, Column string
	Row           int // from 0; Header for the column as a whole
	Note          string
}

// Header is the Row of a Gap that is about a whole column.
const Header = -1

// address returns the cell of a gap on its sheet.
func (f Form) address(gap Gap) string {
	sheet := f.Case.Schema().Sheet(gap.Sheet)
	i := slices.IndexFunc(f.table(sheet).Columns, func(column *schema.Column) bool { return column.Name == gap.Column })
	if sheet.Settings {
		return table.Address(2, i+2)
	}
	return table.Address(i+1, gap.Row+2)
}

func (f Form) gapMarks(sheet *schema.Sheet) (marks []xlsx.Mark) {
	for _, gap := range f.Gaps {
		if gap.Sheet == sheet.Name {
			marks = append(marks, xlsx.Mark{Cell: f.address(gap), Fill: WarningFill, Note: gap.Note})
		}
	}
	return marks
}

// unlessGap returns the value of a cell, but not the zero that stands in a gap for
// a figure that is required.
func (f Form) unlessGap(value schema.Value, sheet *schema.Sheet, column *schema.Column, row int) schema.Value {
	isHere := func(gap Gap) bool { return gap.Row == row && gap.Column == column.Name && gap.Sheet == sheet.Name }
	if value.Number == schema.Some(0) && slices.ContainsFunc(f.Gaps, isHere) {
		return schema.Value{}
	}
	return value
}
