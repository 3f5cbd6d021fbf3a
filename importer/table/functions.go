package table

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/schema"
)

// function is a spreadsheet function of numbers. It gives NaN where a spreadsheet
// gives an error.
type function struct {
	arguments int // 0 for any number of them, which may then be ranges
	of        func(x []float64) float64
}

var functions = map[string]function{
	"SUM":       {0, sum},
	"AVERAGE":   {0, func(x []float64) float64 { return sum(x) / float64(len(x)) }},
	"MIN":       {0, orZero(slices.Min)},
	"MAX":       {0, orZero(slices.Max)},
	"ABS":       {1, func(x []float64) float64 { return math.Abs(x[0]) }},
	"SQRT":      {1, func(x []float64) float64 { return math.Sqrt(x[0]) }},
	"ROUND":     {2, rounding(math.Round)},
	"ROUNDDOWN": {2, rounding(math.Floor)},
	"ROUNDUP":   {2, rounding(math.Ceil)},
	"PMT":       {3, func(x []float64) float64 { return payment(x[0], x[1], x[2]) }},
}

func sum(x []float64) (total float64) {
	for _, term := range x {
		total = add(total, term)
	}
	return total
}

func payment(rate, periods, loan float64) float64 {
	interest := math.Expm1(periods * math.Log1p(rate))
	return -loan * rate * (1 + interest) / interest
}

func orZero(pick func([]float64) float64) func([]float64) float64 {
	return func(x []float64) float64 {
		if len(x) == 0 {
			return 0
		}
		return pick(x)
	}
}

// rounding counts steps to 15 digits, as a spreadsheet does: 4.35*100 is 435 there,
// and not the 434.99999999999994 that would round down to 434.
func rounding(whole func(float64) float64) func([]float64) float64 {
	return func(x []float64) float64 {
		step := math.Pow(10, -math.Trunc(x[1]))
		steps := whole(schema.AsKept(math.Abs(x[0]) / step))
		return math.Copysign(schema.AsKept(steps*step), x[0])
	}
}

func (c *calculator) call(name string, args []*expression) Cell {
	f, known := functions[name]
	switch {
	case name == "IF" && len(args) == 3: // Only the branch that is taken is evaluated.
		if c.number(args[0]) != 0 {
			return c.evaluate(args[1])
		}
		return c.evaluate(args[2])
	case name == "SUMPRODUCT" && len(args) > 0:
		return c.sumProduct(args)
	case name == "VLOOKUP" && len(args) == 4 && args[1].ref != nil:
		return c.verticalLookup(args[0], args[1].ref, args[2], args[3])
	case name == "INDEX" && len(args) == 3 && args[0].ref != nil:
		return c.index(args[0].ref, c.number(args[1]), c.number(args[2]))
	case name == "INDEX" && len(args) == 2 && args[0].ref != nil:
		return c.indexLine(args[0].ref, c.number(args[1]))
	case name == "MATCH" && len(args) == 3 && args[1].ref != nil:
		return c.result(c.match(args[0], args[1].ref, args[2]))
	case !known, len(args) == 0, f.arguments > 0 && len(args) != f.arguments:
		return c.fail(errNeedsExcel)
	}
	var numbers []float64
	for _, arg := range args {
		if arg.ref != nil && f.arguments == 0 {
			c.visitNumbers(arg.ref, func(_ offset, x float64) { numbers = append(numbers, x) })
			continue
		}
		value := c.evaluate(arg)
		// IF and INDEX can pass on a blank cell, which AVERAGE would leave out.
		if value.Kind == Text || value.Kind == Blank && f.arguments == 0 {
			return c.fail(errNeedsExcel)
		}
		numbers = append(numbers, value.Number)
	}
	return c.result(f.of(numbers))
}

func (c *calculator) number(e *expression) float64 { return c.asNumber(c.evaluate(e)) }

// visitNumbers passes over the text in a range, as spreadsheets do. They differ
// on whether TRUE counts there.
func (c *calculator) visitNumbers(ref *reference, use func(offset, float64)) {
	hasTruth := false
	c.visit(ref, func(at offset, value Cell) {
		hasTruth = hasTruth || value.Has(boolean)
		if value.Kind == Number {
			use(at, value.Number)
		}
	})
	if hasTruth {
		c.fail(errNeedsExcel)
	}
}

// sumProduct takes plain ranges of one size.
func (c *calculator) sumProduct(args []*expression) Cell {
	var products map[offset]float64 // of the ranges so far
	var terms []float64
	for i, arg := range args {
		if arg.ref == nil || arg.ref.size() != args[0].ref.size() {
			return c.fail(errNeedsExcel)
		}
		earlier := products
		products, terms = map[offset]float64{}, nil
		c.visitNumbers(arg.ref, func(at offset, x float64) {
			if i > 0 {
				x *= earlier[at]
			}
			products[at], terms = x, append(terms, x)
		})
	}
	return c.result(sum(terms))
}
