package sheet

import (
	"errors"

	"github.com/xuri/excelize/v2"
)

// streamFrom is the number of cells from which a sheet is streamed. That is
// several times faster, but puts text in the cells instead of the workbook's
// shared strings, which not every preview reads.
const streamFrom = 20_000

// grid holds the finished cells of a sheet until they go into the file.
type grid struct {
	rows    []gridRow
	current []gridCell
	cells   int
	escaped bool // some text needs escaping, which a stream cannot be told to do
}

type gridRow struct {
	cells  []gridCell // from the first column on, without gaps
	height float64
}

type gridCell struct {
	from, to int
	value    any
	style    int
}

func (g *grid) put(from, to int, value any, style int) {
	if text, ok := value.(string); ok {
		if len(text) > excelize.TotalCellChars {
			value = truncate(text, excelize.TotalCellChars)
		}
		g.escaped = g.escaped || encode(text) != text
	}
	g.current = append(g.current, gridCell{from, to, value, style})
	g.cells++
}

func (g *grid) endRow(height float64) {
	g.rows = append(g.rows, gridRow{g.current, height})
	g.current = make([]gridCell, 0, len(g.current))
}

// write comes after the sheet's other settings, and before its charts: a stream
// copies the first, and leaves no room for the second.
func (g *grid) write(file *excelize.File, s *Sheet) error {
	if g.cells >= streamFrom && !g.escaped && len(s.charts) == 0 {
		return g.stream(file, s.name)
	}
	for r, row := range g.rows {
		for _, cell := range row.cells {
			if err := cell.write(file, s.name, r+1); err != nil {
				return err
			}
		}
		if err := file.SetRowHeight(s.name, r+1, row.height); err != nil {
			return err
		}
	}
	return nil
}

func (c gridCell) write(file *excelize.File, sheet string, row int) (err error) {
	first := cellName(c.from, row)
	if text, ok := c.value.(string); ok && encode(text) != text {
		// excelize's table of shared strings mixes up text with its escaped form,
		// so escaped text goes into the cell itself.
		err = file.SetCellDefault(sheet, first, encode(text))
	} else if c.value != nil {
		err = file.SetCellValue(sheet, first, c.value)
	}
	last := first
	if c.to > c.from {
		last = cellName(c.to, row)
		err = errors.Join(err, file.MergeCell(sheet, first, last))
	}
	return errors.Join(err, file.SetCellStyle(sheet, first, last, c.style))
}

func (g *grid) stream(file *excelize.File, sheet string) error {
	out, err := file.NewStreamWriter(sheet)
	if err != nil {
		return err
	}
	var values []any
	for r, row := range g.rows {
		values = values[:0]
		for _, cell := range row.cells {
			values = append(values, excelize.Cell{StyleID: cell.style, Value: cell.value})
			for range cell.to - cell.from {
				values = append(values, excelize.Cell{StyleID: cell.style})
			}
			if cell.to > cell.from {
				err = errors.Join(err, out.MergeCell(cellName(cell.from, r+1), cellName(cell.to, r+1)))
			}
		}
		if err = errors.Join(err, out.SetRow(cellName(1, r+1), values, excelize.RowOpts{Height: row.height})); err != nil {
			return err
		}
	}
	return out.Flush()
}
