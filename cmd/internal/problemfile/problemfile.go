// Package problemfile reads a general fixed-charge recourse problem from JSON
// that uses the paper's symbols.
package problemfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// File is a problem as it was read.
type File struct {
	fixedcharge.Problem
	Name  string
	Notes []string // what had to be assumed, in sentences
}

// mostFaults keeps one mistake that is repeated on every row from filling the screen.
const mostFaults = 20

// Parse reads a problem. Its error lists the faults, each with its place counted from 1.
func Parse(content []byte) (*File, error) {
	r := new(reader)
	r.decode(content)
	if len(r.faults) == 0 {
		r.readProblem()
	}
	if more := len(r.faults) - mostFaults; more > 0 {
		r.faults = append(r.faults[:mostFaults], fmt.Sprintf("and %d more", more))
	}
	if len(r.faults) > 0 {
		return nil, errors.New("the problem is malformed:\n" + strings.Join(r.faults, "\n"))
	}
	return &r.File, nil
}

// reader gathers all the faults of a file, so that they can be corrected in one go.
type reader struct {
	File
	values map[string]any // by the key's usual spelling
	faults []string
}

func (r *reader) faultf(format string, args ...any) {
	r.faults = append(r.faults, fmt.Sprintf(format, args...))
}

func (r *reader) notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *reader) readProblem() {
	r.Name, _ = r.values["name"].(string)
	if r.Cost = r.numbers("c", r.values["c"]); len(r.Cost) == 0 {
		r.faultf("c is empty; give a cost for each variable")
		return
	}
	r.readConstraints()
	r.readTenders()
}

func (r *reader) readConstraints() {
	rows := r.matrix("A")
	b := r.numbers("b", r.values["b"])
	if !r.fits("b", len(b), len(rows), "A") {
		return
	}
	for i, sense := range r.senses(len(rows)) {
		r.Constraints = append(r.Constraints, fixedcharge.Constraint{Terms: rows[i], Sense: sense, RHS: b[i]})
	}
}

var senseSpellings = map[string]fixedcharge.Sense{
	"<=": fixedcharge.AtMost, "=<": fixedcharge.AtMost, "≤": fixedcharge.AtMost, "≦": fixedcharge.AtMost,
	"<": fixedcharge.AtMost, "l": fixedcharge.AtMost, "le": fixedcharge.AtMost, "leq": fixedcharge.AtMost,
	">=": fixedcharge.AtLeast, "=>": fixedcharge.AtLeast, "≥": fixedcharge.AtLeast, "≧": fixedcharge.AtLeast,
	">": fixedcharge.AtLeast, "g": fixedcharge.AtLeast, "ge": fixedcharge.AtLeast, "geq": fixedcharge.AtLeast,
	"=": fixedcharge.Equal, "==": fixedcharge.Equal, "e": fixedcharge.Equal, "eq": fixedcharge.Equal,
}

func (r *reader) senses(rows int) []fixedcharge.Sense {
	given := r.values["senses"]
	if given == nil {
		if given = "="; rows > 0 {
			r.notef(`No senses are given, so every row of A is an equation, Ax = b. For Ax ≤ b, add "senses": "<=".`)
		}
	}
	return perRow(r, "senses", given, rows, "A", func(place string, value any) fixedcharge.Sense {
		text, _ := value.(string)
		sense, known := senseSpellings[fold(text)]
		if !known {
			r.faultf(`%s is %s; a row's sense is "<=", "=" or ">="`, place, describe(value))
		}
		return sense
	})
}

func (r *reader) readTenders() {
	rows := r.matrix("T")
	if len(rows) == 0 {
		r.faultf("T is empty; give a row for each random demand")
		return
	}
	q := perRow(r, "q", r.values["q"], len(rows), "T", r.amount)
	f := perRow(r, "f", r.values["f"], len(rows), "T", r.amount)
	demands := r.demands(len(rows))
	if q == nil || f == nil || demands == nil {
		return
	}
	for j, terms := range rows {
		r.Tenders = append(r.Tenders, fixedcharge.Tender{Terms: terms, Demand: demands[j], Options: []fixedcharge.Option{{Fixed: f[j], Variable: q[j]}}})
	}
}

// demands pairs xi with p, or returns nil if it cannot.
func (r *reader) demands(rows int) [][]fixedcharge.Outcome {
	xi, p := r.lists("xi"), r.lists("p")
	if len(xi) != rows {
		r.faultf("xi has %s, but T has %s; give one list of possible demands for each row of T", words.Count(len(xi), "list"), words.Count(rows, "row"))
		return nil
	}
	shared := !nested(r.values["p"])
	if !shared && len(p) != rows {
		r.faultf("p has %s, but T has %s; give a list for each row, or plain numbers that all rows share", words.Count(len(p), "list"), words.Count(rows, "row"))
		return nil
	}
	for _, chances := range p {
		r.normalise(chances)
	}
	if len(p) == 0 {
		r.notef("No p is given, so the demands of each row are equally likely.")
	}

	demands := make([][]fixedcharge.Outcome, rows)
	for j, levels := range xi {
		n := len(levels.numbers)
		chances := list{numbers: slices.Repeat([]float64{1 / float64(n)}, n)}
		switch {
		case !shared:
			chances = p[j]
		case len(p) > 0:
			chances = p[0]
		}
		demands[j] = r.outcomes(levels, chances)
	}
	return demands
}

func (r *reader) outcomes(levels, chances list) (outcomes []fixedcharge.Outcome) {
	switch {
	case len(levels.numbers) == 0:
		r.faultf("%s is empty; give at least one demand", levels.place)
	case len(levels.numbers) != len(chances.numbers):
		r.faultf("%s has %s, but %s has %d", levels.place, words.Count(len(levels.numbers), "demand"), chances.place, len(chances.numbers))
	default:
		r.noteTiny(levels)
		for s, demand := range levels.numbers {
			outcomes = append(outcomes, fixedcharge.Outcome{Demand: demand, Probability: chances.numbers[s]})
		}
	}
	return outcomes
}

// noteTiny warns of demands in so large a unit that the solver's fixed tolerance matters.
func (r *reader) noteTiny(levels list) {
	largest := max(slices.Max(levels.numbers), -slices.Min(levels.numbers))
	if largest > 0 && largest < 1000*piecewise.Tolerance {
		r.notef("The demands in %s are tiny, and a shortfall of up to %g counts as none. State them in a smaller unit.", levels.place, piecewise.Tolerance)
	}
}

// normalise scales probabilities that miss 1 by rounding, as a workbook's are.
func (r *reader) normalise(chances list) {
	for s, p := range chances.numbers {
		if p < 0 {
			r.faultf("%s is %v, but cannot be negative", entry(s, chances.place), p)
		}
	}
	switch sum, ok := schema.ScaleProbabilities(len(chances.numbers), func(s int) *float64 { return &chances.numbers[s] }); {
	case !ok:
		r.faultf("%s adds up to %.9g, but probabilities must add up to 1", chances.place, sum)
	case schema.CheckProbabilities(sum) != nil:
		r.notef("The sum of %s is %.9g, and was scaled to 1.", chances.place, sum)
	}
}
