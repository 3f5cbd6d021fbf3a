package milp

import (
	"bufio"
	"fmt"
	"io"
)

var rowTypes = map[sense]string{atMost: "L", atLeast: "G", equal: "E"}

// WriteMPS writes the program in the free MPS format. The fixed one has room for
// neither the names nor all the digits of a number.
func (p *Program) WriteMPS(to io.Writer) error {
	w := bufio.NewWriter(to)
	p.legend(newCommenter(w, "*"))

	// Without the word FREE, CBC guesses the format line by line.
	fmt.Fprint(w, "NAME capplan FREE\nROWS\n N cost\n")
	masterEntries := make([][]entry, len(p.columns))
	for b := range p.blocksUntilFailure(w) {
		for _, r := range b.rows {
			fmt.Fprintf(w, " %s %s\n", rowTypes[r.sense], r.name)
		}
		b.collectEntries(0, masterEntries)
	}

	fmt.Fprint(w, "COLUMNS\n")
	for b := range p.blocksUntilFailure(w) {
		entries := masterEntries
		if b != &p.block {
			entries = make([][]entry, len(b.columns))
			b.collectEntries(len(b.shared), entries)
		}
		p.writeColumns(w, b.columns, entries)
	}

	fmt.Fprint(w, "RHS\n")
	for b := range p.blocksUntilFailure(w) {
		for _, r := range b.rows {
			if r.rhs != 0 {
				fmt.Fprintf(w, " rhs %s %s\n", r.name, number(r.rhs))
			}
		}
	}

	fmt.Fprintf(w, "BOUNDS\n FX bound %s 1\n", p.columns[one].name)
	for c := range p.boundedColumns(w) {
		if c.upper < unbounded {
			fmt.Fprintf(w, " UP bound %s %s\n", c.name, number(c.upper))
		} else {
			fmt.Fprintf(w, " PL bound %s\n", c.name)
		}
	}
	fmt.Fprint(w, "ENDATA\n")
	return w.Flush()
}

// entry is a column's coefficient in a row.
type entry struct {
	row   string
	value float64
}

// collectEntries adds the block's coefficients to the lists of the columns that
// are numbered from first.
func (b *block) collectEntries(first int, entries [][]entry) {
	for _, r := range b.rows {
		for _, t := range r.terms {
			if k := t.column - first; k >= 0 && k < len(entries) {
				entries[k] = append(entries[k], entry{r.name, t.value})
			}
		}
	}
}

func (p *Program) writeColumns(w io.Writer, columns []column, entries [][]entry) {
	for k, c := range columns {
		if c.integer {
			fmt.Fprintf(w, " begin%d 'MARKER' 'INTORG'\n", k)
		}
		// A cost of zero is written too, since a column exists only by its entries.
		fmt.Fprintf(w, " %s cost %s\n", c.name, number(c.cost/p.scale))
		for _, e := range entries[k] {
			fmt.Fprintf(w, " %s %s %s\n", c.name, e.row, number(e.value))
		}
		if c.integer {
			fmt.Fprintf(w, " end%d 'MARKER' 'INTEND'\n", k)
		}
	}
}
