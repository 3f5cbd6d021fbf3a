package simplex

// express replaces a row, given by rank, with its weights on the active
// constraints: v ← B⁻ᵀv.
func (f *factors) express(v *vector) {
	work := f.uRows.ascend(v)
	f.divideByDiagonal(v)
	work += f.lRows.descend(v)
	for k, pivot := range f.etaPivot {
		if x := v.values[pivot.Index]; x != 0 {
			x /= pivot.Value
			v.values[pivot.Index] = x
			line := f.etas.line(int32(k))
			v.addScaled(-x, line)
			work += len(line)
		}
	}
	f.work += int64(work)
}

// move replaces changes to the active constraints with the change to x that brings
// them about, by rank: v ← B⁻¹v.
func (f *factors) move(v *vector) {
	for k := len(f.etaPivot) - 1; k >= 0; k-- {
		pivot := f.etaPivot[k]
		x := v.values[pivot.Index] - Dot(f.etas.line(int32(k)), v.values)
		if x != 0 || v.values[pivot.Index] != 0 {
			v.set(pivot.Index, x/pivot.Value)
		}
	}
	work := f.lColumns.ascend(v)
	f.divideByDiagonal(v)
	work += f.uColumns.descend(v)
	f.work += int64(work + len(f.etas.terms)/2)
}

func (f *factors) divideByDiagonal(v *vector) {
	for k := range v.marks.members {
		v.values[k] *= f.inverse[k]
	}
}

// replace records that the constraint with the given tableau row takes a position.
func (f *factors) replace(position int32, tableau *vector, support []int32) {
	for _, p := range support {
		if p != position {
			f.etas.terms = append(f.etas.terms, Term{p, tableau.values[p]})
		}
	}
	f.etas.endLine()
	f.etaPivot = append(f.etaPivot, Term{position, tableau.values[position]})
}

// undo forgets all but the first pivots since the factorisation.
func (f *factors) undo(pivots int) {
	f.etaPivot = f.etaPivot[:pivots]
	f.etas.starts = f.etas.starts[:pivots+1]
	f.etas.terms = f.etas.terms[:f.etas.starts[pivots]]
}

// isWorn reports whether a new factorisation would pay for itself.
func (f *factors) isWorn() bool {
	mostPivots := 100 + len(f.column)/50
	size := len(f.column) + len(f.lRows.terms) + len(f.uRows.terms)
	return len(f.etaPivot) >= mostPivots || len(f.etas.terms)*len(f.etaPivot) > 100*size
}
