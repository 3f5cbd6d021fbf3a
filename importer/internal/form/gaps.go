package form

import (
	"iter"
	"slices"
	"strings"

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

// address returns where a gap is on its sheet, counted from 1.
func (f Form) address(gap Gap) (column, row int) {
	sheet := f.Case.Schema().Sheet(gap.Sheet)
	i := slices.IndexFunc(f.table(sheet).Columns, func(column *schema.Column) bool { return column.Name == gap.Column })
	if sheet.Settings {
		return 2, i + 2
	}
	return i + 1, gap.Row + 2
}

// withGaps marks the gaps in a sheet's rows. A zero there stands for a figure
// that is required, so it is left out.
func (f Form) withGaps(sheet *schema.Sheet, rows iter.Seq[xlsx.Row]) iter.Seq[xlsx.Row] {
	byRow := map[int][]Gap{}
	for _, gap := range f.Gaps {
		if gap.Sheet == sheet.Name {
			_, row := f.address(gap)
			byRow[row] = append(byRow[row], gap)
		}
	}
	return func(yield func(xlsx.Row) bool) {
		number := 0
		for row := range rows {
			number++
			for _, gap := range byRow[number] {
				column, _ := f.address(gap)
				cell := &row.Cells[column-1]
				cell.Style.Fill, cell.Style.Color = WarningFill, ""
				cell.Note = strings.TrimSpace(gap.Note + "\n\n" + cell.Note)
				cell.IsNumber = cell.Number != 0
			}
			if !yield(row) {
				return
			}
		}
	}
}
