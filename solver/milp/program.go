package milp

import (
	"bufio"
	"iter"
	"math"
	"slices"
)

// Program is a mixed-integer linear program that can be written to a file:
// minimise the cost of the columns, subject to the rows.
type Program struct {
	scale  float64
	legend func(comment commenter)

	// The master block has all the integer columns, and is kept in memory. The others
	// are made afresh whenever they are needed, so a file can be far larger than memory.
	block
	others    int
	makeOther func(n int) *block
}

// block is some columns and some rows. Its rows may use its own columns, which
// are numbered after the shared ones.
type block struct {
	shared  []column // the master's columns, or nil in the master itself
	columns []column
	rows    []row
}

// column is a variable from zero to upper. Its cost is in the case's currency.
type column struct {
	name    string
	cost    float64
	upper   float64
	integer bool
}

type row struct {
	name  string
	terms []term
	sense sense
	rhs   float64
}

type term struct {
	column int
	value  float64
}

type sense string

const (
	atMost  sense = "<="
	atLeast sense = ">="
	equal   sense = "="
)

// one is the column that is fixed at 1 and carries the objective's constant.
// Readers disagree on a bare constant: some drop it, and some flip its sign.
const one = 0

// absent stands for a column that the program does not need.
const absent = -1

var unbounded = math.Inf(1)

func newMaster() block { return block{columns: []column{one: {name: "one", upper: 1}}} }

// Scale returns the money that one unit of the objective stands for.
func (p *Program) Scale() float64 { return p.scale }

// blocksUntilFailure yields the master and then the other blocks. It stops once
// w has failed, so that a full disk ends a long export at once.
func (p *Program) blocksUntilFailure(w *bufio.Writer) iter.Seq[*block] {
	return func(yield func(*block) bool) {
		more := yield(&p.block)
		for n := 0; more && n < p.others && w.Flush() == nil; n++ {
			more = yield(p.makeOther(n))
		}
	}
}

// boundedColumns yields the columns whose bounds a file has to state, besides one.
// An integer column is among them even without an upper bound, since some readers
// would give it a bound of 1.
func (p *Program) boundedColumns(w *bufio.Writer) iter.Seq[column] {
	return func(yield func(column) bool) {
		for b := range p.blocksUntilFailure(w) {
			for k, c := range b.columns {
				isStated := len(b.shared)+k != one && (c.upper < unbounded || c.integer)
				if isStated && !yield(c) {
					return
				}
			}
		}
	}
}

func (b *block) addColumn(c column) int {
	b.columns = append(b.columns, c)
	return len(b.shared) + len(b.columns) - 1
}

// addRow keeps a row even when it has no terms, as it may be one that cannot be met.
func (b *block) addRow(name string, terms []term, s sense, rhs float64) {
	b.rows = append(b.rows, row{name, slices.DeleteFunc(terms, func(t term) bool { return t.value == 0 }), s, rhs})
}

func (b *block) columnName(k int) string {
	if k < len(b.shared) {
		return b.shared[k].name
	}
	return b.columns[k-len(b.shared)].name
}
