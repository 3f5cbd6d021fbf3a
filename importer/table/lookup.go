package table

import (
	"errors"
	"strings"
)

// Only exact lookups are calculated. What an approximate one finds among blank,
// mixed or unsorted cells depends on the spreadsheet.

// match is MATCH(key, line, 0). It counts from 1.
func (c *calculator) match(key *expression, line *reference, approximate *expression) (place float64) {
	isApproximate := c.number(approximate) != 0
	sought := c.evaluate(key)
	hasWildcard := strings.ContainsAny(sought.Text, "*?~")
	isLine := line.left == line.right || line.top == line.bottom
	if isApproximate || !isLine || hasWildcard || sought.String() == "" || sought.Has(boolean) {
		c.fail(errNeedsExcel)
	}
	c.visit(line, func(at offset, value Cell) {
		if place == 0 && value.Marks == 0 && value.Kind == sought.Kind && value.Number == sought.Number && strings.EqualFold(value.Text, sought.Text) {
			place = float64(at.column + at.row + 1)
		}
	})
	if place == 0 {
		c.fail(errors.New("gives #N/A"))
	}
	return place
}

// verticalLookup is VLOOKUP(key, range, column, FALSE).
func (c *calculator) verticalLookup(key *expression, ref *reference, column, approximate *expression) Cell {
	keys := *ref
	keys.right = keys.left
	return c.index(ref, c.match(key, &keys, approximate), c.number(column))
}

// indexLine is INDEX(line, place), for a range of one column or one row.
func (c *calculator) indexLine(line *reference, place float64) Cell {
	switch {
	case line.left == line.right:
		return c.index(line, place, 1)
	case line.top == line.bottom:
		return c.index(line, 1, place)
	default:
		return c.fail(errNeedsExcel)
	}
}

// index is INDEX(range, row, column). It counts from 1.
func (c *calculator) index(ref *reference, row, column float64) Cell {
	switch size := ref.size(); {
	case row < 1 || column < 1: // Zero stands for a whole column or row.
		return c.fail(errNeedsExcel)
	case row >= float64(size.row+1) || column >= float64(size.column+1):
		return c.fail(errors.New("gives the #REF! error"))
	}
	left, top := ref.left+int(column)-1, ref.top+int(row)-1
	return c.evaluate(&expression{ref: &reference{ref.sheet, area{left, top, left, top}}})
}
