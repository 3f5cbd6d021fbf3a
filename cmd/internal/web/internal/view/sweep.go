package view

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/capplan/capplan/cmd/internal/web/internal/knob"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// SweepForm asks for a sweep, and lists the earlier ones.
type SweepForm struct {
	Version plan.Version
	Inputs  []SweepInput
	Written string // a range of the user's own
	Problem string
	Earlier *document.Table
}

// SweepInput is a line of that form.
type SweepInput struct {
	knob.Knob
	Ticked           bool
	From, To, Points string
}

// NewSweepForm fills the form in as it was sent, or else with a first suggestion.
func NewSweepForm(version plan.Version, knobs []knob.Knob, sent url.Values, problem string, earlier []plan.Study) SweepForm {
	v := SweepForm{Version: version, Written: sent.Get("range"), Problem: problem, Earlier: reports.StudyTable(earlier)}
	for i, k := range knobs {
		from, to := k.Span()
		field := func(name string, blank float64) string { return cmp.Or(sent.Get(name+"."+k.Field), Typed(blank)) }
		v.Inputs = append(v.Inputs, SweepInput{
			Knob: k, Ticked: slices.Contains(sent["vary"], k.Field) || (i == 0 && problem == ""),
			From: field("from", from), To: field("to", to), Points: field("points", knob.Points),
		})
	}
	return v
}

// SweepTitle names a study.
func SweepTitle(s *plan.Study) string {
	if s.Kind == plan.Tornado {
		return present.StudySubject(s)
	}
	return "Sweep of " + present.StudySubject(s)
}
