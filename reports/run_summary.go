package reports

import (
	"fmt"
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// summaryConflicts is as many as fit on the first page.
const summaryConflicts = 12

const bandsBuildAlone = "In a one-year case, each band builds its own plant once demand is known. " +
	"So the builds depend on how the load is cut into bands, and are not a list of units to order ahead."

// openSummary starts the first page of a document.
func openSummary(d *doc.Document, description, origin string, status doc.Notice, warnings []plan.Warning) *doc.Section {
	caveat := d.Caveat
	d.Caveat = doc.Notice{} // The status says the same, in its place.
	s := d.Add(doc.Page, "Summary", d.Title).Add(doc.Note(description)).AddAt(doc.Exhaustive, doc.Note(origin)).Add(status)
	d.Caveat = caveat
	return s.Add(costWarnings(warnings)...)
}

func (r *runReport) addSummary(bands, scenarios *doc.Table) {
	s := openSummary(r.Document, r.c.Description, r.origin, r.status, r.run.Warnings)
	s.Add(r.keyFigures(), doc.Heading("The decision"), doc.List(present.Decision(r.c, r.result)))
	s.AddAt(doc.Supporting, doc.Paragraph(present.Bottlenecks(r.c, r.result)))
	s.Add(doc.Note(bandsBuildAlone), loadDurationChart(r.c, r.result))
	s.AddAt(doc.Digest, bands)
	if r.result.BuildProbability > 0 {
		s.AddAt(doc.Digest, scenarios)
	}
	s.AddAt(doc.Exhaustive, doc.Heading("Where the money goes"), r.costTable(),
		doc.Note("Figures are shown rounded, so parts may differ from their total in the last digit."))
	s.Add(doc.Charts{r.costChart(), chanceChart(r.result)})
	s.AddAt(doc.Digest, r.bindingTable(), effort(present.MethodName(r.run.Method), r.run.Search))
}

// effort says how much work a search was.
func effort(method string, search plan.Search) doc.Note {
	return doc.Note(fmt.Sprintf("%s took %s, with %s and %s.",
		method, words.Duration(search.SolveSeconds), present.Count(search.Nodes, "node"), present.Count(search.Cuts, "cut")))
}

func (r *runReport) keyFigures() doc.Figures {
	return doc.Figures{
		{Column: doc.Money("Expected cost", r.perYear), Value: r.result.ExpectedCost},
		{Column: doc.Percent("Chance of building").At(doc.Supporting), Value: present.BuildChance(r.c, r.result), Note: "In any band"},
		{Column: doc.Number("Expected new plant", "MW").At(doc.Supporting), Value: present.ExpectedNewMW(r.result), Note: "Averaged over all futures"},
		{Column: doc.Number("Fleet committed", "MW").At(doc.Supporting), Value: present.CoveredMW(r.result), Note: "Over " + present.Count(len(r.c.Bands), "band")},
	}
}

func (r *runReport) addNoPlan() {
	s := openSummary(r.Document, r.c.Description, r.origin, r.status, r.run.Warnings)
	s.Add(doc.Heading("What to do"), doc.Paragraph(present.Decision(r.c, r.result)[0]))
	if conflicts := ConflictTable(r.result.Conflicts); len(conflicts.Rows) > 0 {
		s.AddAt(doc.Digest, conflicts).AddAt(doc.Exhaustive, firstRows(conflicts, summaryConflicts))
		if all := len(conflicts.Rows); all > summaryConflicts {
			s.AddAt(doc.Exhaustive, doc.Note(fmt.Sprintf("These are the first %d. The Conflicts sheet lists all %d.", summaryConflicts, all)))
		}
		r.AddTable("Conflicts", conflicts).Under("", doc.Exhaustive)
	}
	s.AddAt(doc.Exhaustive, doc.Heading("The case"), doc.Paragraph(present.Size(r.c)+". The Input sheets hold it in full."))
	s.AddAt(doc.Digest, effort(present.MethodName(r.run.Method), r.run.Search))
}

func (r *runReport) costTable() *doc.Table {
	t := doc.NewTable("costs", "", doc.Text("Part"), doc.Prose("What it pays for"),
		doc.Money("Expected cost", r.perYear).Summed(), doc.Percent("Share").Summed())
	for _, part := range shownParts(r.result.Costs) {
		t.Row(part.Name, part.Meaning, part.Amount, ratio(part.Amount, r.result.Costs.Total()))
	}
	return t
}

// shownParts leaves out the parts of a cost that are zero, unless all are.
func shownParts(costs plan.Costs) []present.CostPart {
	parts := present.CostParts(costs)
	if costs.Total() == 0 {
		return parts[:1]
	}
	return slices.DeleteFunc(parts, func(p present.CostPart) bool { return p.Amount == 0 })
}

// TrialDocument describes in brief the result of a case that was edited from a
// version and not stored. Base is the optimum of that version, and is blank unless
// both costs are proven. The document opens with a notice of the result's status.
func TrialDocument(c *plan.Case, run *plan.Run, version plan.Version, base plan.Optional) *doc.Document {
	r := newRunReport(c, run)
	r.Caveat = r.status
	if run.StopReason != "" {
		r.Caveat.Text += " Save it as a variant to solve it to the end."
	}
	s := r.Add(doc.Page, "What if", r.Title)
	if !run.Status.HasPlan() {
		s.Add(ConflictTable(run.Conflicts))
		return r.Document
	}
	figures := r.keyFigures()[:3]
	if !run.Proven() {
		figures[0].Column.Name = "Best cost found, not proven"
	}
	if step := present.Step(base.Value, run.ExpectedCost.Value); base.Set && step != 0 {
		figures[0].Note = fmt.Sprintf("%s on version %d", signedMoney(step, c.Currency), version.Number)
	} else if base.Set {
		figures[0].Note = fmt.Sprintf("The same as version %d", version.Number)
	}
	outcomes := r.bandTable()
	if c.Joint() {
		outcomes = r.scenarioTable()
	}
	s.Add(figures, loadDurationChart(c, r.result), outcomes.Within(doc.Brief), doc.Heading("The decision"), doc.List(present.Decision(c, r.result)))
	return r.Document
}
