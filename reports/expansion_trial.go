package reports

import (
	"fmt"
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// TrialDocument describes in brief the result of a case that was edited from a version
// and not stored. Base, which may be nil, is a result with a plan for that version.
// Searching says that a closer proof is on its way. The document opens with a notice
// of the result's status, and leaves out loss of load.
func (e ExpansionRun) TrialDocument(version plan.Version, base *expansion.Result, searching bool) *doc.Document {
	r := newExpansionReport(e, Focus{})
	switch {
	case searching && !e.Result.Status.HasPlan():
		r.Caveat = doc.Notice{Tone: doc.Plain, Title: "No plan yet."}
	case searching && e.Run.Gap.Set:
		r.Caveat = doc.Notice{Tone: doc.Plain, Title: "The best plan so far.", Text: fmt.Sprintf("Another may be up to %s (%s) cheaper in present value.",
			gapInMoney(&e.Run.Result, r.c.Currency), present.Gap(e.Run.Gap.Value))}
	case e.Result.StopReason != "":
		r.Caveat.Text += " Save it as a variant to give it more time."
	}
	s := r.Add(doc.Page, "What if", r.Title)
	if !e.Result.Status.HasPlan() {
		s.Add(ExpansionConflictTable(e.Result.Conflicts))
		return r.Document
	}
	figures := slices.DeleteFunc(r.keyFigures(), func(f doc.Figure) bool { return f.Column.Name == rangeName })
	if base != nil {
		figures[0].Note = r.changeWords(e.Result.Optimum().Minus(base.Optimum()), version)
	}
	s.Add(figures, doc.Heading("The decision"), doc.List(slices.Concat(r.nearTermWords(), r.needWords())), doc.Paragraph(r.sheddingWords()))
	if !e.Result.IsExact() {
		s.Add(doc.Note("Within the gap, other plans may cost less. So a small change in the decision need not be due to the sliders."))
	}
	s.Add(r.builtChart())
	r.addWaiting(s)
	return r.Document
}

// changeWords says how the least cost differs from a version's, as far as the two gaps allow.
func (r *expansionReport) changeWords(change expansion.Interval, version plan.Version) string {
	low, high := signedMoney(change.Low, ""), signedMoney(change.High, r.c.Currency)
	switch {
	case change.IsExact() && present.Step(r.result.ExpectedCost.Value, r.result.ExpectedCost.Value+change.Value) == 0:
		return fmt.Sprintf("The same as version %d", version.Number)
	case change.IsTooClose():
		return fmt.Sprintf("Too close to call against version %d: %s to %s", version.Number, low, high)
	case low == signedMoney(change.High, ""):
		return fmt.Sprintf("%s on version %d", high, version.Number)
	default:
		return fmt.Sprintf("%s to %s on version %d", low, high, version.Number)
	}
}
