package plan

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

// StudyKind says how a study varies its inputs.
type StudyKind string

// The kinds of study.
const (
	Grid    StudyKind = "grid"    // every combination of the values of one or two ranges
	Tornado StudyKind = "tornado" // the ends of each range, one input at a time
)

// Refused is the status of a point whose edits break a rule of the workbook, or
// give a case that the solver cannot take.
const Refused Status = "refused"

// Study is a sweep of one version: what was asked, and the points solved so far.
type Study struct {
	ID        int64
	Input     Version
	Kind      StudyKind
	Ranges    []Range
	Precision float64       // to which break-evens of the first range are refined
	Gap       float64       // for each point
	TimeLimit time.Duration // for each point; zero: none
	Program   string
	StartedAt time.Time

	Finished bool
	Solved   int     // points of the grid, even when Points is not loaded
	Points   []Point // in the order of their Places
}

// Place is where in a study a point lies. The zero Place is the case as it stands.
type Place struct {
	Range  int      // which range Value belongs to, from 1; always 1 in a grid
	Value  float64  // as in that range: a factor for *=
	Second Optional // the value of a grid's second range
}

// Compare orders places by range, then by the second value and then by the first.
func (p Place) Compare(q Place) int {
	return cmp.Or(cmp.Compare(p.Range, q.Range), cmp.Compare(p.Second.Value, q.Second.Value), cmp.Compare(p.Value, q.Value))
}

// Point is the outcome of one what-if.
type Point struct {
	Place
	Probe   bool // solved to narrow a break-even, and not on the grid
	Status  Status
	Problem string // why it is infeasible or refused

	// Without a plan these are blank.
	ExpectedCost, Gap, BuildProbability, CoveredMW, ExpectedNewMW Optional

	// Choices are by band and then candidate. Those of an expansion case are its
	// near-term decisions, by year. ExpectedNewMW is then the MW that they order,
	// and BuildProbability and CoveredMW are blank.
	Choices []Choice

	// TooClose is true if the gaps cannot tell which of two decisions is the better
	// here. Choices holds one that the sweep has met before, and no flip is counted.
	TooClose bool
}

// Choice is the use that a plan makes of one candidate in one band. A plan's
// choices together are its build decision.
type Choice struct {
	Band          string  `json:"band"`
	Candidate     string  `json:"candidate"`
	Probability   float64 `json:"probability"` // that any unit is built
	ExpectedUnits float64 `json:"expected_units"`
	MostUnits     int     `json:"most_units"`
	ExpectedMW    float64 `json:"expected_mw"`

	// In an expansion case a choice is an order of Candidate, or the closure of Plant,
	// in Year. It has no Band and is certain, and only an order of whole units has units.
	Year  int    `json:"year,omitempty"`
	Plant string `json:"plant,omitempty"`
}

func (c Choice) isAbout(d Choice) bool {
	return c.Band == d.Band && c.Candidate == d.Candidate && c.Year == d.Year && c.Plant == d.Plant
}

// Same reports whether two choices build the same units. How hard those units
// run moves smoothly with the inputs, and is no change of decision.
func (c Choice) Same(d Choice) bool {
	const rounding = 1e-12
	return c.isAbout(d) && c.MostUnits == d.MostUnits &&
		math.Abs(c.Probability-d.Probability) <= rounding && math.Abs(c.ExpectedUnits-d.ExpectedUnits) <= rounding*(1+c.ExpectedUnits)
}

// ChoiceOf returns the point's use of a candidate in a band, which may be of no units.
func (p *Point) ChoiceOf(band, candidate string) Choice {
	return p.ChoiceLike(Choice{Band: band, Candidate: candidate})
}

// ChoiceLike returns the point's own choice in the matter that another choice is
// about. Its Probability is zero if the point builds or closes nothing there.
func (p *Point) ChoiceLike(other Choice) Choice {
	if i := slices.IndexFunc(p.Choices, other.isAbout); i >= 0 {
		return p.Choices[i]
	}
	return Choice{Band: other.Band, Candidate: other.Candidate, Year: other.Year, Plant: other.Plant}
}

// Settled reports whether the point's decision, or its lack of one, is proven.
func (p *Point) Settled() bool { return p.Status == Optimal && !p.TooClose || p.Status == Infeasible }

// SameDecision reports whether two points end alike and build alike.
func (p *Point) SameDecision(q *Point) bool {
	return p.Status.HasPlan() == q.Status.HasPlan() && slices.EqualFunc(p.Choices, q.Choices, Choice.Same)
}

// Places lists the points that the study sets out to solve, without the case as it stands.
func (s *Study) Places() []Place {
	var places []Place
	if s.Kind == Tornado {
		for i, r := range s.Ranges {
			low, high := r.Ends()
			places = append(places, Place{Range: i + 1, Value: low}, Place{Range: i + 1, Value: high})
		}
		return places
	}
	seconds := []Optional{{}}
	if len(s.Ranges) > 1 {
		seconds = list.Map(s.Ranges[1].Values, Some)
	}
	for _, second := range seconds {
		for _, value := range s.Ranges[0].Values {
			places = append(places, Place{1, value, second})
		}
	}
	return places
}

// Edits returns the edits that turn the study's case into the one at a place.
func (s *Study) Edits(at Place) []Edit {
	var edits []Edit
	if at.Range > 0 {
		edits = append(edits, s.Ranges[at.Range-1].At(at.Value))
	}
	if at.Second.Set {
		edits = append(edits, s.Ranges[1].At(at.Second.Value))
	}
	return edits
}

// CaseAt returns the study's case c, of any model, with the edits of a place made.
func (s *Study) CaseAt(c schema.Case, at Place) (schema.Case, error) {
	return schema.Apply(c, list.Map(s.Edits(at), Edit.described)...)
}

// At returns the point at a place, or nil if it has not been solved.
func (s *Study) At(at Place) *Point {
	if i, found := slices.BinarySearchFunc(s.Points, at, func(p Point, at Place) int { return p.Compare(at) }); found {
		return &s.Points[i]
	}
	return nil
}

// GridPoints returns the solved points of Places.
func (s *Study) GridPoints() []*Point {
	var points []*Point
	for i := range s.Points {
		if p := &s.Points[i]; p.Range > 0 && !p.Probe {
			points = append(points, p)
		}
	}
	return points
}
