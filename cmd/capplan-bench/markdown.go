package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// missing stands in a cell that has no figure.
const missing = "–"

// table prints each row as it comes, since a benchmark can take an hour.
type table struct{ io.Writer }

// newTable starts a table whose first few columns hold words, and the rest numbers.
func newTable(w io.Writer, words int, headings ...string) table {
	t := table{w}
	t.row(headings...)
	fmt.Fprintln(w, "|"+strings.Repeat(" --- |", words)+strings.Repeat(" --: |", len(headings)-words))
	return t
}

func (t table) row(cells ...string) {
	for _, cell := range cells {
		fmt.Fprintf(t, "| %s ", strings.ReplaceAll(words.Safe(cell), "|", `\|`))
	}
	fmt.Fprintln(t, "|")
}

func whole(n int) string { return present.Fixed(float64(n), 0) }

// figure gives three significant digits, which is more than a timing repeats to.
func figure(v float64) string { return present.Fixed(v, present.Decimals(v, 3)) }

func milliseconds(seconds float64) string { return figure(1000 * seconds) }

func gapPercent(gap plan.Optional) string {
	if !gap.Set {
		return missing
	}
	return present.Fixed(100*gap.Value, 3)
}

func times(ratio float64) string { return figure(ratio) + "×" }

func megabytes(bytes uint64) string {
	if bytes == 0 {
		return missing
	}
	return figure(float64(bytes) / 1e6)
}
