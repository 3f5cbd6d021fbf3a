package risk

import "github.com/capplan/capplan/solver/expansion"

// found returns the finding of a plan's cost, and of a bound below it.
func found(bound, cost float64) expansion.Finding {
	return expansion.Finding{Status: expansion.Found, Interval: expansion.Interval{Value: cost, Low: bound, High: cost}}
}

// combine applies an operation to two findings that both have a figure. Otherwise the
// result fails if either does, and is else not worked out.
func combine(a, b expansion.Finding, operation func(a, b expansion.Interval) expansion.Interval) expansion.Finding {
	switch {
	case a.Status == expansion.Fails || b.Status == expansion.Fails:
		return expansion.Finding{Status: expansion.Fails}
	case a.Status != expansion.Found || b.Status != expansion.Found:
		return expansion.Finding{}
	}
	return expansion.Finding{Status: expansion.Found, Interval: operation(a.Interval, b.Interval)}
}

// excess returns a cost less one that is known to be no higher.
func excess(cost, least expansion.Finding) expansion.Finding {
	return combine(cost, least, func(cost, least expansion.Interval) expansion.Interval {
		difference := cost.Minus(least)
		for _, figure := range []*float64{&difference.Value, &difference.Low, &difference.High} {
			if *figure <= 2*rounding*cost.Value {
				*figure = 0
			}
		}
		return difference
	})
}

// expectation weights a finding for each future by its probability.
func expectation(futures []expansion.Future, findings []expansion.Finding) expansion.Finding {
	sum := found(0, 0)
	for s, finding := range findings {
		finding.Interval = finding.Times(futures[s].Probability)
		sum = combine(sum, finding, expansion.Interval.Plus)
	}
	return sum
}

// worst returns the highest finding of the futures that have a probability.
func worst(futures []expansion.Future, findings []expansion.Finding) expansion.Finding {
	highest := found(0, 0)
	for s, finding := range findings {
		if futures[s].Probability == 0 {
			finding.Interval = expansion.Interval{}
		}
		highest = combine(highest, finding, func(a, b expansion.Interval) expansion.Interval {
			return expansion.Interval{Value: max(a.Value, b.Value), Low: max(a.Low, b.Low), High: max(a.High, b.High)}
		})
	}
	return highest
}
