package simplex

import "math/bits"

// negligible is the size below which a computed entry is taken for zero.
const negligible = 1e-14

// bitset is a set of small integers.
type bitset []uint64

func (b bitset) add(i int32)      { b[i>>6] |= 1 << (i & 63) }
func (b bitset) has(i int32) bool { return b[i>>6]&(1<<(i&63)) != 0 }
func (b bitset) remove(i int32)   { b[i>>6] &^= 1 << (i & 63) }

// grow makes room for the integers below n.
func (b *bitset) grow(n int32) {
	for len(*b)<<6 < int(n) {
		*b = append(*b, 0)
	}
}

// fill makes the set that of the integers below n.
func (b bitset) fill(n int) {
	clear(b)
	for w := range n >> 6 {
		b[w] = ^uint64(0)
	}
	if rest := n & 63; rest > 0 {
		b[n>>6] = 1<<rest - 1
	}
}

// members yields the integers in ascending order.
func (b bitset) members(yield func(int32) bool) {
	for w, word := range b {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(w<<6 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// vector is a dense vector that marks where it may be non-zero, so that work on
// it follows its entries and not its length.
type vector struct {
	values []float64
	marks  bitset
}

func newVector(n int) vector {
	return vector{make([]float64, n), make(bitset, (n+63)>>6)}
}

func (v *vector) grow(n int32) {
	v.marks.grow(n)
	for len(v.values) < int(n) {
		v.values = append(v.values, 0)
	}
}

func (v *vector) set(i int32, value float64) {
	v.values[i] = value
	v.marks.add(i)
}

// addScaled adds a multiple of a sparse vector.
func (v *vector) addScaled(factor float64, terms []Term) {
	values, marks := v.values, v.marks
	for _, t := range terms {
		values[t.Index] += factor * t.Value
		marks.add(t.Index)
	}
}

func (v *vector) clear() {
	for i := range v.marks.members {
		v.values[i] = 0
	}
	clear(v.marks)
}

// matrix holds sparse lines one after another.
type matrix struct {
	starts []int32
	terms  []Term
}

func (m *matrix) reset() {
	m.starts = append(m.starts[:0], 0)
	m.terms = m.terms[:0]
}

// endLine closes the line made of the terms appended since the last one.
func (m *matrix) endLine() { m.starts = append(m.starts, int32(len(m.terms))) }

func (m *matrix) line(k int32) []Term { return m.terms[m.starts[k]:m.starts[k+1]] }

// transpose makes m the transpose of a square matrix.
func (m *matrix) transpose(of *matrix) {
	n := len(of.starts) - 1
	m.starts = append(m.starts[:0], make([]int32, n+2)...)
	m.terms = append(m.terms[:0], of.terms...)
	for _, t := range of.terms {
		m.starts[t.Index+2]++
	}
	for k := range n {
		m.starts[k+2] += m.starts[k+1]
	}
	for k := range int32(n) {
		for _, t := range of.line(k) {
			m.terms[m.starts[t.Index+1]] = Term{k, t.Value}
			m.starts[t.Index+1]++
		}
	}
	m.starts = m.starts[:n+1]
}

// ascend solves a unit triangular system in place, where line k holds the entries
// beyond k. It returns the work done.
func (m *matrix) ascend(v *vector) (work int) {
	for w := range v.marks {
		for pending := v.marks[w]; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			work += m.eliminate(int32(w<<6+bit), v)
			pending = v.marks[w] & (^uint64(1) << bit)
		}
	}
	return work
}

// descend is ascend for a system whose line k holds the entries before k.
func (m *matrix) descend(v *vector) (work int) {
	for w := len(v.marks) - 1; w >= 0; w-- {
		for pending := v.marks[w]; pending != 0; {
			bit := bits.Len64(pending) - 1
			work += m.eliminate(int32(w<<6+bit), v)
			pending = v.marks[w] & (1<<bit - 1)
		}
	}
	return work
}

func (m *matrix) eliminate(k int32, v *vector) (work int) {
	x := v.values[k]
	if x < negligible && x > -negligible {
		v.values[k] = 0
		v.marks.remove(k)
		return 1
	}
	line := m.line(k)
	v.addScaled(-x, line)
	return 4 + len(line)
}
