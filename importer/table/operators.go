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

func resultCell(number float64) (Cell, error) {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return Cell{}, errors.New("gives no number, as when it divides by zero")
	}
	return Cell{Kind: Number, Number: number + 0}, nil // Adding 0 turns -0 into 0.
}

// asNumber is a value as arithmetic sees it. What text comes to there depends on
// the spreadsheet and its locale.
func asNumber(value Cell) (float64, error) {
	switch {
	case value.Has(boolean) && value.Text == "TRUE":
		return 1, nil
	case value.Has(boolean) || value.Kind != Text:
		return value.Number, nil
	default:
		return 0, errNeedsExcel
	}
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

func operate(operator string, left, right Cell) (Cell, error) {
	isComparison := bindings[operator] == bindings["="]
	switch {
	case operator == "&":
		return join(left, right)
	case isComparison && (left.Kind == Text || right.Kind == Text):
		return compareText(operator, left, right)
	}
	a, leftErr := asNumber(left)
	b, rightErr := asNumber(right)
	switch err := cmp.Or(leftErr, rightErr); {
	case err != nil:
		return Cell{}, err
	case isComparison:
		return truthCell(satisfies(a, operator, b)), nil
	case operator == "+":
		return resultCell(add(a, b))
	case operator == "-":
		return resultCell(add(a, -b))
	case operator == "*":
		return resultCell(a * b)
	case operator == "/":
		return resultCell(a / b)
	case a == 0 && b == 0, a != 0 && math.Pow(a, b) == 0: // Spreadsheets differ on 0^0, and on underflow.
		return Cell{}, errNeedsExcel
	default:
		return resultCell(math.Pow(a, b))
	}
}

// join joins text and whole numbers. How a fraction is written depends on the locale.
func join(left, right Cell) (Cell, error) {
	const mostDigits = 1e15
	joined := Cell{Kind: Text}
	for _, value := range []Cell{left, right} {
		if value.Kind == Number {
			value.Text = value.String()
		}
		joined.Text += value.Text
		if value.Has(boolean) || value.Number != math.Trunc(value.Number) || math.Abs(value.Number) >= mostDigits || len(joined.Text) > MaxCellBytes {
			return Cell{}, errNeedsExcel
		}
	}
	return joined, nil
}

// compareText tests equality alone, since the order of words depends on the locale.
func compareText(operator string, left, right Cell) (Cell, error) {
	if operator != "=" && operator != "<>" || left.Has(boolean) || right.Has(boolean) {
		return Cell{}, errNeedsExcel
	}
	isSame := left.Kind != Number && right.Kind != Number && strings.EqualFold(left.Text, right.Text)
	return truthCell(isSame == (operator == "=")), nil
}
