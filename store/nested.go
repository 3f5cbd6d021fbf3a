package store

import (
	"context"
	"database/sql"
)

// nested stores a list that each row of another list holds. Its table numbers that
// parent row from 1, in one more column. The parents must be loaded first.
type nested[P, C any] struct {
	table[child[C]]
	parents  *[]P
	children func(*P) *[]C
}

type child[C any] struct {
	parent int
	row    C
}

// nest ties a table to the lists that children finds in some parents.
func nest[P, C any](t table[C], parentColumn string, parents *[]P, children func(*P) *[]C) nested[P, C] {
	withParent := func(c *child[C]) columns { return append(t.columns(&c.row), column{parentColumn, &c.parent}) }
	return nested[P, C]{table[child[C]]{t.name, t.owner, withParent}, parents, children}
}

func (n nested[P, C]) save(ctx context.Context, tx *sql.Tx, owner int64) error {
	return n.insert(ctx, tx, owner, n.rows(0))
}

// rows lays the children flat, for parents that follow a position.
func (n nested[P, C]) rows(position int) (rows []child[C]) {
	for i := range *n.parents {
		for _, row := range *n.children(&(*n.parents)[i]) {
			rows = append(rows, child[C]{position + i + 1, row})
		}
	}
	return rows
}

func (n nested[P, C]) load(ctx context.Context, tx *sql.Tx, owner int64) error {
	rows, err := n.all(ctx, tx, owner)
	for _, c := range rows {
		if c.parent < 1 || c.parent > len(*n.parents) {
			return ErrCorrupt
		}
		siblings := n.children(&(*n.parents)[c.parent-1])
		*siblings = append(*siblings, c.row)
	}
	return err
}
