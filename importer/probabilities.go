package importer

import (
	"math"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// probabilities reads the probability column, which may be absent.
type probabilities struct {
	r     *reader
	g     *grid
	field *field

	// incomplete is set when a row has no band, so that no sum can be judged.
	incomplete bool
}

func (r *reader) newProbabilities(g *grid) *probabilities {
	p := &probabilities{r: r, g: g, field: g.field("probability")}
	if p.field != nil && !p.field.Column.Required && len(g.rows) > 1 && !g.holds(p.field.at, isFilled) {
		r.problems.add(g.place(g.rows[0], p.field.at), "every probability is blank; fill them in, or delete the column to make the scenarios equally likely")
		p.field = nil
	}
	return p
}

// read returns NaN for a probability that was refused.
func (p *probabilities) read(row table.Row) float64 {
	if p.field == nil {
		return math.NaN()
	}
	value, at := p.r.number(p.g, p.field, row), p.g.place(row, p.field.at)
	if !value.Set {
		p.r.refuse(p.g, at, "probability is blank; enter it, or 0 for a future that cannot happen")
	} else if value.Value < 0 {
		p.r.refuse(p.g, at, "probability is %v but cannot be negative", value.Value)
	}
	if p.g.unread[at] {
		return math.NaN()
	}
	return value.Value
}

// isNear reports whether a sum of probabilities is close enough to a whole to be scaled to it.
func isNear(sum, whole float64) bool { return math.Abs(sum/whole-1) <= schema.ProbabilitySlack }

// scale makes the n probabilities of one distribution add up to 1 where the rules
// allow, and otherwise leaves them for validation to refuse.
func (p *probabilities) scale(subject string, firstRow, n int, at func(int) *float64) {
	const roundingError = 1e-6 // of many probabilities kept to seven decimals, which deserves no warning
	sum := 0.0
	for s := range n {
		sum += *at(s)
	}
	for s := range n {
		switch {
		case math.IsNaN(sum) || p.incomplete:
			*at(s) = 1 / float64(n)
		case isNear(sum, 100) && p.field.factor == 1:
			*at(s) = table.Convert(*at(s), 0.01)
		case isNear(sum, 0.01) && p.field.factor == 0.01: // fractions, though headed %
			*at(s) = table.Convert(*at(s), 100)
		}
	}
	if sum, ok := schema.ScaleProbabilities(n, at); ok && math.Abs(sum-1) > roundingError {
		p.r.warnings.add(place{p.g.Name, firstRow, p.field.at}, "%sthe probabilities add up to %.7g, and were scaled to 1", subject, sum)
	}
}
