package milp

import (
	"bufio"
	"fmt"
	"io"
	"math"
)

// termsPerLine keeps lines within the 255 bytes that the strictest readers take.
const termsPerLine = 4

// WriteLP writes the program in the CPLEX LP format.
func (p *Program) WriteLP(to io.Writer) error {
	w := bufio.NewWriter(to)
	p.legend(newCommenter(w, `\`))

	fmt.Fprint(w, "Minimize\n cost:")
	for b := range p.blocksUntilFailure(w) {
		objective := make([]term, len(b.columns))
		for k, c := range b.columns {
			objective[k] = term{len(b.shared) + k, c.cost / p.scale}
		}
		b.writeSum(w, objective)
		fmt.Fprintln(w)
	}

	fmt.Fprint(w, "Subject To\n")
	for b := range p.blocksUntilFailure(w) {
		for _, r := range b.rows {
			fmt.Fprintf(w, " %s:", r.name)
			b.writeSum(w, r.terms)
			fmt.Fprintf(w, " %s %s\n", r.sense, number(r.rhs))
		}
	}

	fmt.Fprintf(w, "Bounds\n %s = 1\n", p.columns[one].name)
	for c := range p.boundedColumns(w) {
		if c.upper < unbounded {
			fmt.Fprintf(w, " 0 <= %s <= %s\n", c.name, number(c.upper))
		}
	}
	heading := "Generals\n" // not every reader takes an empty section
	for _, c := range p.columns {
		if c.integer {
			fmt.Fprintf(w, "%s %s\n", heading, c.name)
			heading = ""
		}
	}
	fmt.Fprint(w, "End\n")
	return w.Flush()
}

func (b *block) writeSum(w io.Writer, terms []term) {
	if len(terms) == 0 {
		terms = []term{{one, 0}} // the format has no empty sum
	}
	for n, t := range terms {
		if n > 0 && n%termsPerLine == 0 {
			fmt.Fprint(w, "\n  ")
		}
		sign := "+"
		if t.value < 0 {
			sign = "-"
		}
		fmt.Fprintf(w, " %s %s %s", sign, number(math.Abs(t.value)), b.columnName(t.column))
	}
}
