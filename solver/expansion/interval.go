package expansion

// Interval holds an amount of money that is known only to within the gaps of the
// solves behind it. Value is what the plans found give, and the true figure lies
// from Low to High. All three are the same when those solves are exact.
type Interval struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// Optimum returns what a result with a plan proves about the least cost.
func (r *Result) Optimum() Interval {
	cost := r.ExpectedCost.Value
	if r.Gap.Or(1) <= ExactGap {
		return Interval{cost, cost, cost}
	}
	return Interval{cost, min(cost, r.LowerBound.Or(0)), cost}
}

// Plus returns the sum of two figures.
func (i Interval) Plus(j Interval) Interval {
	return Interval{i.Value + j.Value, i.Low + j.Low, i.High + j.High}
}

// Minus returns the difference of two figures.
func (i Interval) Minus(j Interval) Interval {
	return Interval{i.Value - j.Value, i.Low - j.High, i.High - j.Low}
}

// Times returns the figure multiplied by a weight that is not negative.
func (i Interval) Times(weight float64) Interval {
	return Interval{weight * i.Value, weight * i.Low, weight * i.High}
}

// IsExact reports whether the figure is a single number.
func (i Interval) IsExact() bool { return i.Low == i.High }

// IsTooClose reports whether the gaps leave it open if the figure is zero: it is
// then too close to call. An exact zero is a proven tie.
func (i Interval) IsTooClose() bool { return !i.IsExact() && i.Low <= 0 && i.High >= 0 }
