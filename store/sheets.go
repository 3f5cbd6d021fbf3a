package store

import (
	"context"
	"database/sql"
	"database/sql/driver"

	"github.com/capplan/capplan/solver/schema"
)

// cell stores one column of a case, in the row that *row numbers. A blank that
// stands for 0 is stored as 0, and any other blank number as NULL.
type cell struct {
	c      schema.Case
	column *schema.Column
	row    *int
}

func (at cell) Value() (driver.Value, error) {
	value := at.column.Value(at.c, *at.row)
	switch {
	case !at.column.Numeric():
		return value.Text, nil
	case at.column.Default == schema.Some(0):
		return value.Number.Or(0), nil
	default:
		return nullable{&value.Number}.Value()
	}
}

func (at cell) Scan(stored any) error {
	var value schema.Value
	switch stored := stored.(type) {
	case string:
		value.Text = stored
	case float64:
		value = schema.Number(stored)
	case int64:
		value = schema.Number(float64(stored))
	}
	return at.column.Set(at.c, *at.row, value)
}

// cellColumns ties columns of a sheet to the SQL columns of the same names. The
// names are quoted because one of them, of, is a keyword.
func cellColumns(c schema.Case, of []*schema.Column, row *int) columns {
	cs := make(columns, len(of))
	for i, described := range of {
		cs[i] = column{"`" + described.Name + "`", cell{c, described, row}}
	}
	return cs
}

// settingColumns returns a case's share of its row in versions.
func settingColumns(c schema.Case) columns {
	return cellColumns(c, c.Schema().Sheets[0].Values(), new(0))
}

// sheetPart stores the named columns of one sheet. A row of its table is the
// number of a row of the sheet.
type sheetPart struct {
	table[int]
	c     schema.Case
	sheet *schema.Sheet
}

func newSheetPart(c schema.Case, sheetName, tableName string) sheetPart {
	sheet := c.Schema().Sheet(sheetName)
	cells := func(row *int) columns { return cellColumns(c, sheet.Columns, row) }
	return sheetPart{table[int]{tableName, "version_id", cells}, c, sheet}
}

func (p sheetPart) save(ctx context.Context, tx *sql.Tx, owner int64) error {
	rows := make([]int, p.sheet.Len(p.c))
	for row := range rows {
		rows[row] = row
	}
	return p.insert(ctx, tx, owner, rows)
}

func (p sheetPart) load(ctx context.Context, tx *sql.Tx, owner int64) error {
	from := "FROM " + p.name + " WHERE " + p.owner + " = ?"
	var count, row int
	if err := tx.QueryRowContext(ctx, "SELECT count(*) "+from, owner).Scan(&count); err != nil {
		return err
	}
	p.sheet.Rows.Resize(p.c, count)
	return scanEach(ctx, tx, p.columns(&row), func() { row++ }, from+" ORDER BY position", owner)
}
