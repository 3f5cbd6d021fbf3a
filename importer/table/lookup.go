package table

import (
	"errors"
	"strings"
)

// Only exact lookups are calculated. What an approximate one finds among blank,
// mixed or unsorted cells depends on the spreadsheet.

// match is MATCH(key, line, 0). It counts from 1.
func (c *calculator) match(key *expression, line *reference, approximate *expression) (int, error) {
	isApproximate, err := c.number(approximate)
	if err != nil {
		return 0, err
	}
	sought, err := c.evaluate(key)
	if err != nil {
		return 0, err
	}
	hasWildcard := strings.ContainsAny(sought.Text, "*?~")
	isLine := line.left == line.right || line.top == line.bottom
	if isApproximate != 0 || !isLine || hasWildcard || sought.String() == "" || sought.Has(boolean) {
		return 0, errNeedsExcel
	}
	found := 0
	err = c.visit(line, func(at offset, value Cell) {
		if found == 0 && value.Marks == 0 && value.Kind == sought.Kind && value.Number == sought.Number && strings.EqualFold(value.Text, sought.Text) {
			found = at.column + at.row + 1
		}
	})
	if err == nil && found == 0 {
		err = errors.New("gives #N/A")
	}
	return found, err
}

// verticalLookup is VLOOKUP(key, range, column, FALSE).
func (c *calculator) verticalLookup(args []*expression) (Cell, error) {
	keys := *args[1].ref
	keys.right = keys.left
	row, err := c.match(args[0], &keys, args[3])
	if err != nil {
		return Cell{}, err
	}
	column, err := c.number(args[2])
	if err != nil {
		return Cell{}, err
	}
	return c.pick(args[1].ref, float64(row), column)
}

// index is INDEX(range, row, column), or INDEX(line, place).
func (c *calculator) index(args []*expression) (Cell, error) {
	ref := args[0].ref
	switch place, err := c.number(args[1]); {
	case err != nil:
		return Cell{}, err
	case len(args) == 3:
		column, err := c.number(args[2])
		if err != nil {
			return Cell{}, err
		}
		return c.pick(ref, place, column)
	case ref.left == ref.right:
		return c.pick(ref, place, 1)
	case ref.top == ref.bottom:
		return c.pick(ref, 1, place)
	default:
		return Cell{}, errNeedsExcel
	}
}

// pick returns one cell of a range, counting from 1.
func (c *calculator) pick(ref *reference, row, column float64) (Cell, error) {
	switch size := ref.size(); {
	case row < 1 || column < 1: // Zero stands for a whole column or row.
		return Cell{}, errNeedsExcel
	case row >= float64(size.row+1) || column >= float64(size.column+1):
		return Cell{}, errors.New("gives the #REF! error")
	}
	left, top := ref.left+int(column)-1, ref.top+int(row)-1
	return c.evaluate(&expression{ref: &reference{ref.sheet, area{left, top, left, top}}})
}
