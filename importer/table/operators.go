package table

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"
)

func truthCell(truth bool) Cell {
	return Cell{Kind: Text, Text: strings.ToUpper(strconv.FormatBool(truth)), Marks: boolean}
}

// result returns the cell for a calculated number, which must be finite.
func (c *calculator) result(number float64) Cell {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return c.fail(errors.New("gives no number, as when it divides by zero"))
	}
	return Cell{Kind: Number, Number: number + 0} // Adding 0 turns -0 into 0.
}

// asNumber is a value as arithmetic sees it. What text comes to there depends on
// the spreadsheet and its locale.
func (c *calculator) asNumber(value Cell) float64 {
	switch {
	case value.Has(boolean) && value.Text == "TRUE":
		return 1
	case value.Kind == Text && !value.Has(boolean):
		c.fail(errNeedsExcel)
	}
	return value.Number
}

// add takes what is left of two numbers that cancel, to a spreadsheet's
// precision, for zero. So 1-0.9-0.1 is 0.
func add(a, b float64) float64 {
	const precision = 0x1p-48
	if math.Abs(a+b) < precision*math.Abs(a) {
		return 0
	}
	return a + b
}

// satisfies reports whether a comparison such as <= holds between two numbers.
func satisfies(a float64, operator string, b float64) bool {
	return strings.ContainsRune(operator, rune("<=>"[cmp.Compare(add(a, -b), 0)+1]))
}

func (c *calculator) operate(operator string, left, right Cell) Cell {
	isComparison := bindings[operator] == bindings["="]
	switch {
	case operator == "&":
		return c.join(left, right)
	case isComparison && (left.Kind == Text || right.Kind == Text):
		return c.compareText(operator, left, right)
	}
	switch a, b := c.asNumber(left), c.asNumber(right); {
	case isComparison:
		return truthCell(satisfies(a, operator, b))
	case operator == "+":
		return c.result(add(a, b))
	case operator == "-":
		return c.result(add(a, -b))
	case operator == "*":
		return c.result(a * b)
	case operator == "/":
		return c.result(a / b)
	case a == 0 && b == 0, a != 0 && math.Pow(a, b) == 0: // Spreadsheets differ on 0^0, and on underflow.
		return c.fail(errNeedsExcel)
	default:
		return c.result(math.Pow(a, b))
	}
}

// join joins text and whole numbers. How a fraction is written depends on the locale.
func (c *calculator) join(left, right Cell) Cell {
	const mostDigits = 1e15
	joined := Cell{Kind: Text}
	for _, value := range []Cell{left, right} {
		if value.Kind == Number {
			value.Text = value.String()
		}
		joined.Text += value.Text
		if value.Has(boolean) || value.Number != math.Trunc(value.Number) || math.Abs(value.Number) >= mostDigits || len(joined.Text) > MaxCellBytes {
			return c.fail(errNeedsExcel)
		}
	}
	return joined
}

// compareText tests equality alone, since the order of words depends on the locale.
func (c *calculator) compareText(operator string, left, right Cell) Cell {
	if operator != "=" && operator != "<>" || left.Has(boolean) || right.Has(boolean) {
		return c.fail(errNeedsExcel)
	}
	isSame := left.Kind != Number && right.Kind != Number && strings.EqualFold(left.Text, right.Text)
	return truthCell(isSame == (operator == "="))
}
