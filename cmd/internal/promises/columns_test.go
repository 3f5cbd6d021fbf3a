package promises

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// header is the top row of a table in a workbook.
type header struct {
	Sheet   string
	Columns []string
}

// readHeaders finds the header of every table, which capplan writes in bold white.
func readHeaders(t *testing.T, path string) (headers []header) {
	book, err := excelize.OpenFile(path)
	check(t, err)
	defer book.Close()
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		check(t, err)
		for r, row := range rows {
			first := slices.IndexFunc(row, func(text string) bool { return text != "" })
			if first >= 0 && isBoldWhite(t, book, sheet, first+1, r+1) {
				headers = append(headers, header{sheet, slices.DeleteFunc(row, func(text string) bool { return text == "" })})
			}
		}
	}
	return headers
}

func isBoldWhite(t *testing.T, book *excelize.File, sheet string, column, row int) bool {
	cell, err := excelize.CoordinatesToCellName(column, row)
	check(t, err)
	id, err := book.GetCellStyle(sheet, cell)
	check(t, err)
	style, err := book.GetStyle(id)
	check(t, err)
	return style.Font != nil && style.Font.Bold && strings.HasSuffix(style.Font.Color, "FFFFFF")
}

// lostColumns lists the released tables that no longer stand on their sheet with
// their columns in order. Other columns and tables may have been added.
func lostColumns(want, got []header) (lost []string) {
	for _, old := range want {
		if !slices.ContainsFunc(got, old.isKeptIn) {
			lost = append(lost, fmt.Sprintf("sheet %q has no table with the columns %q", old.Sheet, old.Columns))
		}
	}
	return lost
}

func (h header) isKeptIn(newer header) bool {
	missing := h.Columns
	for _, column := range newer.Columns {
		if len(missing) > 0 && column == missing[0] {
			missing = missing[1:]
		}
	}
	return newer.Sheet == h.Sheet && len(missing) == 0
}
