package simplex

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
)

// cheapestVertex tries every choice of active constraints and sides.
func cheapestVertex(lp *LP) float64 {
	n, best := len(lp.cost), math.Inf(1)
	for _, chosen := range combin.Combinations(len(lp.terms), n) {
		basis := mat.NewDense(n, n, nil)
		for p, i := range chosen {
			for _, t := range lp.terms[i] {
				basis.Set(p, int(t.Index), t.Value)
			}
		}
		var inverse mat.Dense
		if math.Abs(mat.Det(basis)) < 1e-9 || inverse.Inverse(basis) != nil {
			continue
		}
		for sides := range 1 << n {
			ends := mat.NewVecDense(n, nil)
			for p, i := range chosen {
				ends.SetVec(p, []float64{lp.lo[i], lp.hi[i]}[sides>>p&1])
			}
			var x mat.VecDense
			x.MulVec(&inverse, ends)
			if isFeasible(lp, x.RawVector().Data) {
				best = min(best, mat.Dot(&x, mat.NewVecDense(n, lp.cost)))
			}
		}
	}
	return best
}

func isFeasible(lp *LP, x []float64) bool {
	for i, terms := range lp.terms {
		if activity := Dot(terms, x); !(activity >= lp.lo[i]-1e-8 && activity <= lp.hi[i]+1e-8) || math.IsInf(activity, 0) {
			return false
		}
	}
	return true
}

// Small whole numbers make ties, degenerate vertices and dependent rows common.
func TestMatchesEnumerationWhileTheProgramChanges(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		whole := func(from, to int) float64 { return float64(from + random.IntN(to-from+1)) }
		n := 1 + random.IntN(4)
		costs := func() (cost []float64) {
			for range n {
				cost = append(cost, whole(-3, 3))
			}
			return cost
		}
		lp := New(costs(), make([]float64, n), []float64{9, 9, 9, 9}[:n])
		for step := range 10 {
			switch random.IntN(6) {
			case 0:
				lo := whole(0, 2)
				lp.SetBounds(random.IntN(n), lo, lo+whole(0, 5))
			case 1:
				lp.Crash([]int32{int32(random.IntN(len(lp.terms)))})
			case 2:
				lp.RemoveRows(n, func(i int) bool { return !lp.IsActive(i) })
			default:
				var terms []Term
				for j, value := range costs() {
					if value != 0 {
						terms = append(terms, Term{int32(j), value})
					}
				}
				lo := whole(-9, 5)
				lp.AddRow(terms, lo, lo+[]float64{0, 4, math.Inf(1), math.Inf(1)}[random.IntN(4)])
			}
			status, want := lp.Solve(math.Inf(1), 1000), cheapestVertex(lp)
			if math.IsInf(want, 1) {
				if status != Infeasible {
					t.Fatalf("seed %d, step %d: status %d for an infeasible program", seed, step, status)
				}
				break
			}
			bound, _ := lp.Bound()
			if status != Optimal || !isFeasible(lp, lp.X()) || math.Abs(lp.Objective()-want) > 1e-7 || bound > want+1e-12 || bound < want-1e-7 {
				t.Fatalf("seed %d, step %d: status %d, objective %v and bound %v, want %v", seed, step, status, lp.Objective(), bound, want)
			}
		}
	}
}

func TestRestoreTakesBackAProbe(t *testing.T) {
	lp := New([]float64{2, 3}, []float64{0, 0}, []float64{10, 10})
	lp.AddRow([]Term{{0, 1}, {1, 1}}, 2.5, math.Inf(1))
	lp.Solve(math.Inf(1), 10)
	var saved Snapshot
	lp.Save(&saved)
	lp.SetBounds(0, 0, 2)
	if lp.Probe(math.Inf(1), 10) != Optimal || math.Abs(lp.Objective()-5.5) > 1e-9 {
		t.Errorf("the probe gives %v, want 5.5", lp.Objective())
	}
	lp.Restore(&saved)
	if lp.Solve(math.Inf(1), 1) != Optimal || math.Abs(lp.Objective()-5) > 1e-9 {
		t.Errorf("after Restore it gives %v, want 5", lp.Objective())
	}
}
