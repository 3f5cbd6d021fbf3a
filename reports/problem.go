package reports

import (
	"strconv"

	doc "github.com/capplan/capplan/reports/document"
)

// Recourse is what the solution of a general problem leaves one row of T to make up.
type Recourse struct {
	ShortfallProbability float64 `json:"shortfall_probability"`
	ExpectedShortfall    float64 `json:"expected_shortfall"`
	ExpectedCost         float64 `json:"expected_cost"`
}

// SolutionTables lists the solution x of a general problem, and each row of T with its Tx.
func SolutionTables(x, tx []float64, recourse []Recourse) []*doc.Table {
	number := func(name string) doc.Column {
		return doc.Verbatim(name).WrittenBy(func(v float64) string { return strconv.FormatFloat(v, 'g', 12, 64) })
	}
	variables := doc.NewTable("x", "Variables", doc.Exact("Variable", ""), number("x"))
	for i, value := range x {
		variables.Row(i+1, value)
	}
	rows := doc.NewTable("rows", "Rows of T", doc.Exact("Row of T", ""), number("Tx"),
		doc.Percent("Chance of shortfall"), number("Expected shortfall"), number("Expected cost"))
	for j, r := range recourse {
		rows.Row(j+1, tx[j], r.ShortfallProbability, r.ExpectedShortfall, r.ExpectedCost)
	}
	return []*doc.Table{variables, rows}
}
