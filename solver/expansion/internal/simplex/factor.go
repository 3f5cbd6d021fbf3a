package simplex

import (
	"math"
	"math/bits"
)

const (
	// pivotThreshold is how small a pivot may be against the largest entry of its row.
	pivotThreshold = 0.05
	// singular is the size below which what remains of a row is taken for rounding error.
	singular = 1e-10
	// unranked marks a column that has no pivot yet.
	unranked = -1
)

// factors is the basis B, whose rows are the active constraints, as L·D·U with unit
// triangles, followed by one eta for each pivot since. Positions in the basis and
// ranks of columns are both in the order of elimination.
type factors struct {
	lRows, lColumns matrix
	uRows, uColumns matrix
	inverse         []float64 // of the diagonal
	rank, column    []int32   // the column's rank, and the rank's column

	etas     matrix // the tableau row of each pivot, without the pivot itself
	etaPivot []Term // its position and value

	work int64
	factorWorkspace
}

// factorWorkspace is the memory that factorisations reuse.
type factorWorkspace struct {
	remainder, multipliers vector  // of the row being eliminated: by column and by rank
	remaining              []int32 // the columns marked in remainder
	firstWord              int32   // of the marks of multipliers that may be set
	meets                  matrix  // for each column, the candidate rows that have it
	columnCount, rowCount  []int32 // entries among the rows and columns still without a pivot
	buckets                [][]int32
	singletons             []int32
}

// factorize eliminates the candidate rows one by one, and returns those that it
// took, in order. It passes over a row that depends on the others. Columns that are
// left without a pivot get their own unit row, which is returned as −1 − column.
//
// Rows that are alone in a column go first, as they cause no fill. After them it
// always takes the row that has the fewest columns left.
func (f *factors) factorize(n int, rows [][]Term, taken []int32) []int32 {
	f.start(n, rows)
	for len(f.singletons) > 0 {
		j := f.singletons[len(f.singletons)-1]
		f.singletons = f.singletons[:len(f.singletons)-1]
		if r, ok := f.onlyRow(j); ok && f.eliminate(r, rows[r], j) {
			taken = append(taken, r)
		}
	}
	for r, count := range f.rowCount {
		if count >= 0 {
			f.enqueue(int32(r))
		}
	}
	for r := f.dequeue(); r >= 0; r = f.dequeue() {
		if !f.eliminate(r, rows[r], unranked) {
			continue
		}
		taken = append(taken, r)
		for _, t := range f.meets.line(f.column[len(f.column)-1]) {
			if f.rowCount[t.Index] > 0 {
				f.rowCount[t.Index]--
				f.enqueue(t.Index)
			}
		}
	}
	for j := range int32(n) {
		if f.rank[j] == unranked {
			f.addPivot(j, 1)
			taken = append(taken, -1-j)
		}
	}
	for i, t := range f.uRows.terms {
		f.uRows.terms[i].Index = f.rank[t.Index]
	}
	f.lColumns.transpose(&f.lRows)
	f.uColumns.transpose(&f.uRows)
	f.work += int64(30*n + 8*(len(f.lRows.terms)+len(f.uRows.terms)))
	return taken
}

func (f *factors) start(n int, rows [][]Term) {
	if f.rank == nil {
		f.rank, f.columnCount = make([]int32, n), make([]int32, n)
		f.remainder, f.multipliers = newVector(n), newVector(n)
		f.buckets = make([][]int32, 32)
	}
	f.lRows.reset()
	f.uRows.reset()
	f.etas.reset()
	f.etaPivot, f.inverse = f.etaPivot[:0], f.inverse[:0]
	f.column, f.rowCount = f.column[:0], f.rowCount[:0]

	clear(f.columnCount)
	entries := 0
	for _, row := range rows {
		f.rowCount = append(f.rowCount, int32(len(row)))
		entries += len(row)
		for _, t := range row {
			f.columnCount[t.Index]++
		}
	}
	f.meets.starts = append(f.meets.starts[:0], 0, 0)
	f.meets.terms = append(f.meets.terms[:0], make([]Term, entries)...)
	for j, count := range f.columnCount {
		f.rank[j] = unranked
		f.meets.starts = append(f.meets.starts, f.meets.starts[j+1]+count)
		if count == 1 {
			f.singletons = append(f.singletons, int32(j))
		}
	}
	for r, row := range rows {
		for _, t := range row {
			f.meets.terms[f.meets.starts[t.Index+1]] = Term{int32(r), t.Value}
			f.meets.starts[t.Index+1]++
		}
	}
}

// onlyRow returns the one remaining row that has a column, if it can be its pivot.
func (f *factors) onlyRow(j int32) (row int32, ok bool) {
	if f.rank[j] != unranked {
		return 0, false
	}
	for _, t := range f.meets.line(j) {
		if f.rowCount[t.Index] >= 0 {
			return t.Index, math.Abs(t.Value) > 1e3*singular
		}
	}
	return 0, false
}

// enqueue files a row under its count. Entries under an older count go stale.
func (f *factors) enqueue(r int32) {
	bucket := min(int(f.rowCount[r]), len(f.buckets)-1)
	f.buckets[bucket] = append(f.buckets[bucket], r)
}

// dequeue returns the remaining row with the fewest columns left, or −1.
func (f *factors) dequeue() int32 {
	for b := range f.buckets {
		for len(f.buckets[b]) > 0 {
			last := len(f.buckets[b]) - 1
			r := f.buckets[b][last]
			f.buckets[b] = f.buckets[b][:last]
			if f.rowCount[r] >= 0 {
				return r
			}
		}
	}
	return -1
}

// eliminate reduces a row by those before it and pivots on what remains: in the
// given column, or if that is unranked in the sparsest stable one.
func (f *factors) eliminate(r int32, row []Term, pivot int32) (independent bool) {
	f.rowCount[r] = -1
	f.firstWord = int32(len(f.multipliers.marks))
	for _, t := range row {
		f.scatter(t.Index, t.Value)
		if f.columnCount[t.Index]--; f.columnCount[t.Index] == 1 && pivot != unranked {
			f.singletons = append(f.singletons, t.Index)
		}
	}
	lStart := len(f.lRows.terms)
	f.reduce()
	if pivot == unranked {
		pivot = f.choosePivot()
	}
	if pivot == unranked {
		f.lRows.terms = f.lRows.terms[:lStart]
	} else {
		diagonal := f.remainder.values[pivot]
		for _, j := range f.remaining {
			if x := f.remainder.values[j]; j != pivot && math.Abs(x) >= negligible {
				f.uRows.terms = append(f.uRows.terms, Term{j, x / diagonal})
			}
		}
		f.addPivot(pivot, diagonal)
	}
	for _, j := range f.remaining {
		f.remainder.values[j] = 0
		f.remainder.marks.remove(j)
	}
	f.remaining = f.remaining[:0]
	return pivot != unranked
}

// reduce clears the scattered row's entries in the columns that have a pivot, and
// appends the multiples of the earlier rows that it took to L.
func (f *factors) reduce() {
	marks := f.multipliers.marks
	for w := f.firstWord; int(w)<<6 < len(f.column); w++ {
		for marks[w] != 0 {
			k := w<<6 + int32(bits.TrailingZeros64(marks[w]))
			x := f.multipliers.values[k]
			f.multipliers.values[k] = 0
			marks.remove(k)
			if math.Abs(x) < negligible {
				continue
			}
			f.lRows.terms = append(f.lRows.terms, Term{k, x * f.inverse[k]})
			for _, t := range f.uRows.line(k) {
				f.scatter(t.Index, -x*t.Value)
			}
		}
	}
}

// scatter adds to an entry of the row that is being eliminated.
func (f *factors) scatter(column int32, value float64) {
	if k := f.rank[column]; k != unranked {
		f.multipliers.set(k, f.multipliers.values[k]+value)
		f.firstWord = min(f.firstWord, k>>6)
		return
	}
	if !f.remainder.marks.has(column) {
		f.remaining = append(f.remaining, column)
	}
	f.remainder.set(column, f.remainder.values[column]+value)
}

func (f *factors) choosePivot() int32 {
	largest := singular
	for _, j := range f.remaining {
		if size := math.Abs(f.remainder.values[j]); size > largest {
			largest = size
		}
	}
	pivot, best := int32(unranked), math.Inf(1)
	for _, j := range f.remaining {
		size := math.Abs(f.remainder.values[j]) / largest
		if merit := float64(f.columnCount[j]) - size/2; size >= pivotThreshold && merit < best {
			pivot, best = j, merit
		}
	}
	return pivot
}

func (f *factors) addPivot(column int32, diagonal float64) {
	f.rank[column] = int32(len(f.column))
	f.column = append(f.column, column)
	f.inverse = append(f.inverse, 1/diagonal)
	f.lRows.endLine()
	f.uRows.endLine()
}
