package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
)

// rowsPerInsert spreads the cost of running a statement. Beyond a few dozen
// rows, compiling the longer statement costs more than it saves.
const rowsPerInsert = 32

// table holds an ordered list of rows of type R for each version, or each run.
type table[R any] struct {
	name    string
	owner   string // the column that holds the id of that version or run
	columns func(*R) columns
}

// runTable returns a table of runs whose columns have the JSON names of R's fields.
func runTable[R any](name string) table[R] { return table[R]{name, "run_id", jsonColumns[R]} }

// textTable returns a table of texts, which are in one column.
func textTable(name, owner, text string) table[string] {
	return table[string]{name, owner, func(row *string) columns { return columns{{text, row}} }}
}

// insert stores an owner's rows.
func (t table[R]) insert(ctx context.Context, tx *sql.Tx, owner int64, rows []R) error {
	return t.insertAfter(ctx, tx, owner, rows, 0)
}

// insertAfter stores rows that follow a position.
func (t table[R]) insertAfter(ctx context.Context, tx *sql.Tx, owner int64, rows []R, position int) (err error) {
	var row R
	var values []any
	var statement *sql.Stmt // The transaction closes it.
	cs := append(columns{{t.owner, &owner}, {"position", &position}}, t.columns(&row)...)
	for batch := range slices.Chunk(rows, rowsPerInsert) {
		// One statement serves every batch but a short last one.
		if statement == nil || len(batch) < rowsPerInsert {
			if statement, err = tx.PrepareContext(ctx, insertSQL(t.name, cs, len(batch))); err != nil {
				return err
			}
		}
		values = values[:0]
		for _, row = range batch {
			position++
			if values, err = cs.appendValues(values); err != nil {
				return fmt.Errorf("row %d of %s: %w", position, t.name, err)
			}
		}
		if _, err := statement.ExecContext(ctx, values...); err != nil {
			return err
		}
	}
	return nil
}

// all returns an owner's rows in order.
func (t table[R]) all(ctx context.Context, tx *sql.Tx, owner int64) ([]R, error) {
	return t.page(ctx, tx, owner, Page{}, "TRUE")
}

// page returns some of an owner's rows that meet a condition.
func (t table[R]) page(ctx context.Context, tx *sql.Tx, owner int64, page Page, condition string, args ...any) ([]R, error) {
	var row R
	from := fmt.Sprintf("FROM %s WHERE %s = ? AND (%s) ORDER BY position %s", t.name, t.owner, condition, page.clause())
	return collect(ctx, tx, &row, t.columns(&row), from, append([]any{owner}, args...)...)
}

// Page picks a stretch of a list. The zero Page is the whole list.
type Page struct {
	Offset int // rows to skip
	Limit  int // zero: all the rest
}

func (p Page) clause() string {
	if p.Limit <= 0 {
		p.Limit = -1
	}
	return fmt.Sprintf("LIMIT %d OFFSET %d", p.Limit, p.Offset)
}

// part is one list of a version or run, tied to its table.
type part interface {
	save(ctx context.Context, tx *sql.Tx, owner int64) error
	load(ctx context.Context, tx *sql.Tx, owner int64) error
}

// holding ties the table to a list in memory.
func (t table[R]) holding(rows *[]R) part { return heldRows[R]{t, rows} }

type heldRows[R any] struct {
	table[R]
	rows *[]R
}

func (h heldRows[R]) save(ctx context.Context, tx *sql.Tx, owner int64) error {
	return h.insert(ctx, tx, owner, *h.rows)
}

// load leaves the list as it was when the table has no rows for it.
func (h heldRows[R]) load(ctx context.Context, tx *sql.Tx, owner int64) error {
	rows, err := h.all(ctx, tx, owner)
	if len(rows) > 0 {
		*h.rows = rows
	}
	return err
}

// saveWhole stores a version or a run, and returns its id. The parts go first:
// the row in the owning table seals them.
func saveWhole(ctx context.Context, tx *sql.Tx, owning string, cs columns, parts []part) (id int64, err error) {
	if err := tx.QueryRowContext(ctx, "SELECT coalesce(max(id), 0) + 1 FROM "+owning).Scan(&id); err != nil {
		return 0, err
	}
	for _, p := range parts {
		if err := p.save(ctx, tx, id); err != nil {
			return 0, err
		}
	}
	cs = append(cs, column{"id", &id})
	values, err := cs.appendValues(nil)
	if err != nil {
		return 0, err
	}
	_, err = tx.ExecContext(ctx, insertSQL(owning, cs, 1), values...)
	return id, err
}

func loadParts(ctx context.Context, tx *sql.Tx, owner int64, parts []part) error {
	for _, p := range parts {
		if err := p.load(ctx, tx, owner); err != nil {
			return err
		}
	}
	return nil
}

func insertSQL(table string, cs columns, rows int) string {
	row := "(?" + strings.Repeat(", ?", len(cs)-1) + ")"
	return fmt.Sprintf("INSERT INTO %s (%s) VALUES %s%s", table, cs.names(), row, strings.Repeat(", "+row, rows-1))
}

// collect is scanEach for columns that point into *row. It returns a copy of *row
// for each row found. The list is never nil.
func collect[R any](ctx context.Context, tx *sql.Tx, row *R, cs columns, from string, args ...any) ([]R, error) {
	found := []R{}
	err := scanEach(ctx, tx, cs, func() { found = append(found, *row) }, from, args...)
	return found, err
}

// scanEach selects the columns cs, and calls visit with each row in their fields.
// The rest of the query, from the word FROM on, is given as from.
func scanEach(ctx context.Context, tx *sql.Tx, cs columns, visit func(), from string, args ...any) error {
	rows, err := tx.QueryContext(ctx, "SELECT "+cs.names()+" "+from, args...)
	if err != nil {
		return err
	}
	defer rows.Close()

	fields := cs.fields()
	for rows.Next() {
		if err := rows.Scan(fields...); err != nil {
			// Tables are STRICT, so only damage puts a value of the wrong type in one.
			return fmt.Errorf("%w: %w", ErrCorrupt, err)
		}
		visit()
	}
	return rows.Err()
}
