package table

import (
	"errors"
	"iter"
	"slices"
)

// Stream yields the rows of a sheet without holding them, and ends with an
// error if the sheet cannot be read to its end. A row's Cells are overwritten
// by the next row. A merged range has its value in the first cell only.
func (b *Book) Stream(sheet int) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		stopped := errors.New("stopped")
		entry := b.sheets[sheet]
		err := b.scan(entry, &Sheet{}, func(row Row) error {
			row, err := b.calculateRow(entry, row)
			if err == nil && len(row.Cells) > 0 && !yield(row, nil) {
				return stopped
			}
			return err
		})
		if err != nil && !errors.Is(err, stopped) {
			yield(Row{}, err)
		}
	}
}

// Load reads a whole sheet. A merged range has its value in each of its cells,
// on the rows that hold anything.
func (b *Book) Load(sheet int) (*Sheet, error) {
	entry := b.sheets[sheet]
	loaded, err := b.loadRaw(entry)
	if err != nil {
		return nil, err
	}
	// Formulas elsewhere go on reading the raw sheet, where a merged range has
	// one value, so rows are replaced rather than changed.
	sheetCopy := *loaded
	sheetCopy.Rows = make([]Row, 0, len(loaded.Rows))
	for _, row := range loaded.Rows {
		if row, err = b.calculateRow(entry, row); err != nil {
			return nil, err
		}
		if len(row.Cells) > 0 {
			sheetCopy.Rows = append(sheetCopy.Rows, row)
		}
	}
	return &sheetCopy, b.fillMerges(&sheetCopy)
}

func (b *Book) scan(entry *sheetEntry, about *Sheet, visit func(Row) error) error {
	about.Name, about.Hidden = entry.name, entry.hidden
	if b.workbook != nil {
		return b.scanWorksheet(entry, about, visit)
	}
	return b.scanCSV(entry, about, visit)
}

// rowCost is what a row counts against MaxLoadedCells, beyond its cells.
const rowCost = 1

func (b *Book) loadRaw(entry *sheetEntry) (*Sheet, error) {
	if entry.raw != nil {
		return entry.raw, nil
	}
	sheet := &Sheet{}
	err := b.scan(entry, sheet, func(row Row) error {
		row.Cells = slices.Clone(row.Cells)
		sheet.Rows = append(sheet.Rows, row)
		text := 0
		if b.workbook != nil {
			text, b.workbook.freshText = b.workbook.freshText, 0
		}
		return b.held.spend(len(row.Cells)+rowCost, text)
	})
	if err != nil {
		return nil, err
	}
	entry.raw = sheet
	return sheet, nil
}

func (b *Book) fillMerges(sheet *Sheet) error {
	for _, merge := range sheet.merges {
		rows := sheet.rowsIn(merge)
		if len(rows) == 0 || rows[0].Number != merge.top {
			continue
		}
		first := rows[0].At(merge.left)
		if first.Kind == Blank {
			continue
		}
		for i := range rows {
			if err := b.held.spend(len(rows[i].Cells)+merge.right-merge.left+1, 0); err != nil {
				return err
			}
			rows[i].Cells = spread(rows[i], merge, first)
		}
	}
	return nil
}

// spread returns the row's cells with first in each column of the merge.
func spread(row Row, merge area, first Cell) []Cell {
	copies := slices.Repeat([]Cell{first}, merge.right-merge.left+1)
	for i := range copies {
		copies[i].Column += int32(i)
		if i > 0 || row.Number != merge.top {
			copies[i].Marks |= Merged
		}
	}
	return slices.Concat(row.Cells[:row.leftOf(merge.left)], copies, row.Cells[row.leftOf(merge.right+1):])
}
