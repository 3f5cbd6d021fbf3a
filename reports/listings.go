package reports

import (
	"fmt"
	"math"
	"time"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// ListedCase is a stored case's newest version, with that version's newest run.
type ListedCase struct {
	Run      plan.Run // only its Input is set if there is none
	Size     string
	Archived bool
}

// CaseTable lists stored cases.
func CaseTable(cases []ListedCase) *doc.Table {
	t := doc.NewTable("cases", "Stored cases", doc.Text("Case"), doc.Exact("Version", ""), doc.Day("Changed"), doc.Text("Size").At(doc.Supporting),
		doc.Text("Result").At(doc.Supporting), doc.Text("Status"), doc.Money("Expected cost", ""), doc.Text(""), doc.Money("Gap", ""), doc.Text("State"), doc.Text("Note"))
	t.Note = "Each with its newest version, and that version's newest run."
	for _, c := range cases {
		input, status, state := c.Run.Input, doc.Cell{Value: "Not solved", Tone: doc.Plain}, ""
		if c.Run.ID != 0 {
			status = Standing(&c.Run.Result)
		}
		if c.Archived {
			state = "archived"
		}
		cost, basis := listedCost(&c.Run, c.Run.Currency)
		t.Row(doc.Cell{Value: input.Case, Link: doc.CaseLink(input)}, input.Number, input.ImportedAt.Local(), c.Size, runCell(c.Run.ID), status, cost, basis,
			listedGap(&c.Run.Result), state, input.Note)
	}
	return t
}

// RunTable lists stored runs.
func RunTable(runs []plan.Run) *doc.Table {
	t := doc.NewTable("runs", "Stored runs", doc.Exact("Run", ""), doc.Text("Case"), doc.Mixed("Solved"), doc.Text("Status"),
		doc.Money("Expected cost", ""), doc.Text(""), doc.Money("Gap", ""), doc.Number("Time taken", "").WrittenBy(words.Duration).At(doc.Supporting))
	t.Empty = "Nothing has been solved yet."
	for _, run := range runs {
		status := Standing(&run.Result)
		if run.Method != plan.BranchAndCut {
			status.Text = fmt.Sprintf("%s, %s", status.Value, run.Method)
		}
		cost, basis := listedCost(&run, run.Currency)
		t.Row(doc.Cell{Value: run.ID, Text: fmt.Sprint(run.ID), Link: doc.RunLink(run.ID)}, doc.Cell{Value: present.VersionName(run.Input), Link: doc.CaseLink(run.Input)},
			run.StartedAt.In(time.Local), status, cost, basis, listedGap(&run.Result), run.SolveSeconds)
	}
	return t
}

// runCell links to a stored run. It is blank for an ID of zero.
func runCell(id int64) doc.Cell {
	if id == 0 {
		return doc.Cell{}
	}
	return doc.Cell{Value: id, Text: fmt.Sprintf("Run %d", id), Link: doc.RunLink(id)}
}

// listedCost is for a column whose rows may differ in currency and in model. The
// basis says whether the cost is for one year or for a whole horizon.
func listedCost(run *plan.Run, currency string) (cost doc.Cell, basis string) {
	if !run.ExpectedCost.Set {
		return doc.Cell{}, ""
	}
	basis = "a year"
	if run.Input.Expansion {
		basis = "present value"
	}
	return doc.Cell{Value: run.ExpectedCost, Text: present.Money(run.ExpectedCost.Value, currency)}, basis
}

// listedGap is blank for a plan that is proven optimal.
func listedGap(r *plan.Result) doc.Cell {
	if !r.Gap.Set || !present.Doubtful(r) {
		return doc.Cell{}
	}
	gap := doc.Cell{Value: r.Gap, Text: gapInMoney(r, "")}
	if r.Status != plan.Optimal { // Otherwise the status gives the share.
		gap.Text += " (" + present.Gap(r.Gap.Value) + ")"
	}
	return gap
}

// gapInMoney rounds up, to three digits, so that a proof is never overstated.
func gapInMoney(r *plan.Result, currency string) string {
	gap := r.ExpectedCost.Value - r.LowerBound.Value
	if gap <= 0 {
		return present.Money(0, currency)
	}
	step := math.Pow10(int(math.Floor(math.Log10(gap))) - 2)
	return present.RoundMoney(step*math.Ceil(gap/step-1e-9), currency)
}

// StudyTable lists stored sweeps.
func StudyTable(studies []plan.Study) *doc.Table {
	t := doc.NewTable("sweeps", "Earlier sweeps", doc.Exact("Study", ""), doc.Text("Case"), doc.Mixed("Begun"), doc.Prose("Varies"), doc.Exact("Points", ""))
	for _, s := range studies {
		points := doc.Cell{Value: s.Solved}
		if !s.Finished {
			points.Text, points.Tone = fmt.Sprintf("%d of %d, unfinished", s.Solved, len(s.Places())), doc.Caution
		}
		t.Row(s.ID, present.VersionName(s.Input), s.StartedAt.Local(), doc.Cell{Value: present.StudySubject(&s), Link: doc.StudyLink(s.ID)}, points)
	}
	return t
}
