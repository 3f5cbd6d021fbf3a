package api

import (
	"time"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// StudySummary is a study in a listing.
type StudySummary struct {
	ID        int64          `json:"id"`
	Case      string         `json:"case"`
	Version   int            `json:"version"`
	Kind      plan.StudyKind `json:"kind"`
	Vary      []string       `json:"vary"`
	Planned   int            `json:"planned"`
	Solved    int            `json:"solved"`
	Finished  bool           `json:"finished"`
	StartedAt time.Time      `json:"started_at"`
}

// Study is a sweep with its points and findings.
type Study struct {
	StudySummary
	Currency   string      `json:"currency"`
	Precision  float64     `json:"precision,omitempty"`
	Base       *point      `json:"base"`
	Points     []*point    `json:"points"`
	BreakEvens []breakEven `json:"break_evens"`
	Tornado    []swing     `json:"tornado"`
}

type point struct {
	Values           []float64     `json:"values"`
	Edits            []string      `json:"edits"`
	Status           plan.Status   `json:"status"`
	Problem          string        `json:"problem"`
	ExpectedCost     plan.Optional `json:"expected_cost"`
	Gap              plan.Optional `json:"gap"`
	BuildProbability plan.Optional `json:"build_probability"`
	CoveredMW        plan.Optional `json:"covered_mw"`
	ExpectedNewMW    plan.Optional `json:"expected_new_mw"`
	Builds           []plan.Choice `json:"builds"`
	TooClose         bool          `json:"too_close,omitempty"`
}

type breakEven struct {
	Low     float64       `json:"low"`
	High    float64       `json:"high"`
	Second  plan.Optional `json:"second"`
	Refined bool          `json:"refined"`
	MovedMW plan.Optional `json:"moved_mw"`
	Change  string        `json:"change"`
}

type swing struct {
	Input string        `json:"input"`
	Name  string        `json:"name"`
	Swing plan.Optional `json:"swing"`
	Flips string        `json:"flips"`
	Low   *point        `json:"low"`
	High  *point        `json:"high"`
}

// NewStudySummary describes a study in a listing.
func NewStudySummary(s plan.Study) StudySummary {
	vary := list.Map(s.Ranges, plan.Range.String)
	return StudySummary{s.ID, s.Input.Case, s.Input.Number, s.Kind, vary, len(s.Places()), s.Solved, s.Finished, s.StartedAt}
}

// NewStudy describes a study in full.
func NewStudy(swept workbench.Swept) Study {
	s := swept.Study
	out := Study{NewStudySummary(*s), workbench.Currency(swept.Case), s.Precision, newPoint(s, s.At(plan.Place{})), []*point{}, []breakEven{}, []swing{}}
	for _, p := range s.GridPoints() {
		out.Points = append(out.Points, newPoint(s, p))
	}
	for _, b := range s.BreakEvens() {
		out.BreakEvens = append(out.BreakEvens, breakEven{b.Below.Value, b.Above.Value, b.Below.Second, b.Within(s.Precision), b.MovedMW(), present.Flip(b.Below, b.Above)})
	}
	for _, w := range s.Swings() {
		out.Tornado = append(out.Tornado, swing{w.Range.Target.String(), present.InputName(w.Range), w.Width,
			present.SwingFlips(s, w), newPoint(s, w.Low), newPoint(s, w.High)})
	}
	return out
}

func newPoint(s *plan.Study, p *plan.Point) *point {
	if p == nil {
		return nil
	}
	values := list.Map(s.Edits(p.Place), func(e plan.Edit) float64 { return e.Value.Number.Value })
	return &point{values, present.EditTexts(s, p), p.Status, p.Problem, p.ExpectedCost, p.Gap, p.BuildProbability, p.CoveredMW, p.ExpectedNewMW, List(p.Choices), p.TooClose}
}
