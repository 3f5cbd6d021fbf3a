package importer

import (
	"math"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// probabilityField returns the column of probabilities. It is nil if that is absent or blank.
func (r *reader) probabilityField(g *grid) *field {
	f := g.field("probability")
	if f != nil && !f.Column.Required && len(g.rows) > 1 && !g.holds(f.at, isFilled) {
		r.problems.add(g.place(g.rows[0], f.at), "every probability is blank; fill them in, or delete the column to make the scenarios equally likely")
		return nil
	}
	return f
}

// probability returns NaN for one that was refused, or has no field.
func (r *reader) probability(g *grid, f *field, row table.Row) float64 {
	if f == nil {
		return math.NaN()
	}
	value, at := r.number(g, f, row), g.place(row, f.at)
	if !value.Set {
		r.refuse(g, at, "probability is blank; enter it, or 0 for a future that cannot happen")
	} else if value.Value < 0 {
		r.refuse(g, at, "probability is %v but cannot be negative", value.Value)
	}
	if g.unread[at] {
		return math.NaN()
	}
	return value.Value
}

// isNear reports whether a sum of probabilities is close enough to a whole to be scaled to it.
func isNear(sum, whole float64) bool { return math.Abs(sum/whole-1) <= schema.ProbabilitySlack }

// scaleProbabilities makes those of one distribution, which stand on some rows, add up
// to 1 where the rules allow, and otherwise leaves them for validation to refuse. It
// makes them equal if one is NaN or f is nil, since their sum cannot then be judged.
func (r *reader) scaleProbabilities(f *field, subject string, rows []int, at func(int) *float64) {
	const roundingError = 1e-6 // of many probabilities kept to seven decimals, which deserves no warning
	n, sum := len(rows), 0.0
	for s := range n {
		sum += *at(s)
	}
	for s := range n {
		switch {
		case math.IsNaN(sum) || f == nil:
			*at(s) = 1 / float64(n)
		case isNear(sum, 100) && f.factor == 1:
			*at(s) = table.Convert(*at(s), 0.01)
		case isNear(sum, 0.01) && f.factor == 0.01: // fractions, though headed %
			*at(s) = table.Convert(*at(s), 100)
		}
	}
	if sum, ok := schema.ScaleProbabilities(n, at); ok && math.Abs(sum-1) > roundingError {
		r.warnings.add(place{f.header.sheet, rows[0], f.at}, "%sthe probabilities add up to %.7g, and were scaled to 1", subject, sum)
	}
}
