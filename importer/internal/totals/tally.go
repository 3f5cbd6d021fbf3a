package totals

import (
	"math"

	"github.com/capplan/capplan/importer/table"
)

// columnTally keeps the statistics of one column of figures.
type columnTally struct {
	all, recent, shown float64 // sums: recent is since the last total, and shown not hidden
	stored             float64 // what SUM gives: it passes over text, and takes merged cells once
	least, most        float64
	entries            int
}

func (c *columnTally) add(v float64, cell table.Cell, hidden bool) {
	if c.entries++; c.entries == 1 {
		c.least = v
	}
	c.all, c.recent, c.least, c.most = c.all+v, c.recent+v, min(c.least, v), max(c.most, v)
	if !hidden {
		c.shown += v
	}
	if !cell.Has(table.Merged) {
		c.stored += cell.Number
	}
}

func (c *columnTally) gives(kind statistic, v float64) bool {
	const rounding = 0.005 // a typed total is often rounded
	near := func(exact float64) bool { return math.Abs(v-exact) <= rounding*v }
	switch kind {
	case meanOf:
		return near(c.all / float64(c.entries))
	case largestOf:
		return near(c.most)
	case smallestOf:
		return near(c.least)
	default:
		return near(c.all) || near(c.recent) || near(c.shown) || near(c.stored)
	}
}

// likeness counts how a row's figures stand to those of the other rows.
type likeness struct {
	figures  int // that are not zero
	matches  int // equal to the statistic
	decisive int // likewise, in a column whose entries differ from the statistic
	largest  int // above all the others
	within   int // in their range
	lowest   int // below all the others, zeros included
}

func (l likeness) exact() bool { return l.figures > 0 && l.matches == l.figures }

// partly reports whether a row is the statistic, though not in every column: a
// total may hold means where sums make no sense, and a mean may be weighted.
func (l likeness) partly(kind statistic, plain bool) bool {
	half := 2*l.matches >= l.figures
	if kind == sumOf {
		return l.decisive > 0 && (plain || half)
	}
	return kind == meanOf && l.decisive > 0 && half && l.largest == 0
}

// tooSmall reports whether a figure is lower than the statistic could be.
func (l likeness) tooSmall(kind statistic) bool {
	return l.lowest > 0 && kind != smallestOf && (kind != sumOf || l.decisive == 0)
}

// plausible reports whether the figures could be the statistic of rows that have
// changed since.
func (l likeness) plausible(kind statistic) bool {
	switch kind {
	case sumOf:
		return l.largest > 0 || l.matches > 0
	case meanOf:
		return l.within == l.figures || l.decisive > 0
	default:
		return l.matches > 0 && 2*l.matches >= l.figures
	}
}

func (t *Table) compare(row table.Row, kind statistic) (found likeness) {
	for i, at := range t.Figures {
		v, ok := t.Read(row.At(at))
		column := &t.tallies[i]
		if ok && v < column.least {
			found.lowest++
		}
		if !ok || v == 0 {
			continue
		}
		found.figures++
		if column.gives(kind, v) {
			found.matches++
			if v != column.least || v != column.most {
				found.decisive++
			}
		}
		if v > column.most {
			found.largest++
		} else if v >= column.least {
			found.within++
		}
	}
	return found
}
