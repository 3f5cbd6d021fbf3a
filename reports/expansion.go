package reports

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// The topics of an expansion run's document, after the decision that opens it.
const (
	scheduleTopic    = "Schedule"
	capacityTopic    = "Capacity"
	energyTopic      = "Energy"
	costTopic        = "Cost"
	reliabilityTopic = "Reliability"
)

// ExpansionRun is a run of an expansion case. Result must be a result of Case, as
// expansion.Verify checks, and Run must hold its totals.
type ExpansionRun struct {
	Case   *expansion.Case
	Run    *plan.Run
	Result *expansion.Result
}

// Focus chooses what a document shows where it cannot show every future and year.
// What is blank, or is not in the case, is chosen for the reader: the yearly charts
// then show the average of all futures, and the hardest week comes from the future
// and year with the most loss of load.
type Focus struct {
	Future string
	Year   int
}

// Document describes the plan: what to decide now, the schedule, and its capacity,
// energy, cost and reliability year by year. Without a plan, it says why there is none.
func (e ExpansionRun) Document(focus Focus) *doc.Document {
	r := newExpansionReport(e, focus)
	r.addResults()
	return r.Document
}

// Write writes the board's workbook: the Document, the hardest week, and what is needed
// to trace and repeat the run. It writes nothing to w unless all of that can be built.
func (e ExpansionRun) Write(w io.Writer, focus Focus) error {
	r := newExpansionReport(e, focus)
	r.addResults()
	if e.Result.Status.HasPlan() {
		if err := r.addWeek(); err != nil {
			return err
		}
	}
	// The pages that a board reads come first, and the long tables behind them after.
	slices.SortStableFunc(r.Sections, func(a, b *doc.Section) int { return cmp.Compare(max(a.Layout, doc.Page), max(b.Layout, doc.Page)) })
	r.addProvenance()
	addInputs(r.Document, e.Case, e.Case.Currency, e.Run.Warnings)
	return Write(w, r.Document)
}

func (r *expansionReport) addProvenance() {
	const cuts = "Inequalities that bound the cost of operation, or that whole units imply"
	r.addRecord(present.ExpansionSize(r.c), presentValueUnit(r.c), cuts, doc.List{
		"Money is in real terms. Capital is paid as an annuity in each year of service within the horizon, so there is no salvage value.",
		"Futures that cannot yet be told apart take the same decisions.",
		"Each year is dispatched with perfect foresight, and all storage runs as one pool with one efficiency.",
		"Loss of load is measured on the finished plan, with independent outages and without the annual limits. The plan is not made to meet its target.",
		"There is no network, ramping, start-up cost or tax, and no year after the horizon counts.",
	})
}

// expansionReport builds a document about one expansion run. Each section is one of its methods.
type expansionReport struct {
	runPages
	c       *expansion.Case
	result  *expansion.Result
	futures []expansion.Future
	focus   Focus

	// Set only if there is a plan.
	paths    []path // parallel to futures
	average  path
	shown    path // the one in focus
	tree     []*branch
	timeline *expansion.Timeline
	layers   []resource
	colors   map[string]present.Color // of the layers
}

func newExpansionReport(e ExpansionRun, focus Focus) *expansionReport {
	pages := newRunPages("Expansion plan", e.Case.Name, e.Run, expansionStatus(&e.Run.Result, e.Case.Currency))
	r := &expansionReport{runPages: pages, c: e.Case, result: e.Result, futures: e.Case.AllFutures(), focus: focus}
	r.Caveat = r.status
	if e.Result.Status.HasPlan() {
		r.timeline, _ = e.Case.Timeline() // It fails only for a case that cannot be solved.
		r.tracePaths()
		r.layers = r.resources()
		r.colors = present.FuelColors(list.Map(r.layers, func(layer resource) string { return layer.name }))
		r.tree = growTree(e.Case, e.Result.Plan)
	}
	return r
}

func (r *expansionReport) addResults() {
	if !r.result.Status.HasPlan() {
		r.addNoPlan()
		return
	}
	r.addSummary()
	r.addSchedule()
	r.addCapacity()
	r.addEnergy()
	r.addCost()
	r.addReliability()
}

// expansionStatus says how much is known about the totals of an expansion run, and
// gives the gap in money.
func expansionStatus(r *plan.Result, currency string) doc.Notice {
	const usualGap = 0.001
	notice := doc.Notice{Tone: Standing(r).Tone, Title: present.Standing(r) + "."}
	switch {
	case r.Status == plan.Optimal && present.Gap(r.Gap.Value) == "0%":
		notice.Text = fmt.Sprintf("No plan that meets the limits has a lower present value: the gap is %s.", present.Money(0, currency))
	case r.Status == plan.Optimal:
		notice.Text = fmt.Sprintf("No plan that meets the limits is cheaper by more than %s in present value.", gapInMoney(r, currency))
		if notice.Tone == doc.Caution && r.Gap.Value <= usualGap {
			notice.Tone = doc.Plain
		}
	case r.Status == plan.Feasible && r.Gap.Set:
		notice.Text = fmt.Sprintf("%s. This plan meets every limit, but another may be up to %s (%s) cheaper in present value.",
			present.WhyUnproven(r), gapInMoney(r, currency), present.Gap(r.Gap.Value))
	case r.Status == plan.Stopped && r.LowerBound.Set:
		notice.Text = fmt.Sprintf("%s before it found a plan. Any plan has a present value of at least about %s.",
			present.WhyUnproven(r), present.RoundMoney(r.LowerBound.Value, currency))
	default: // These sentences name no amount, and so suit either model.
		notice.Text = present.Proof(&plan.Case{}, r)
	}
	return notice
}

// presentValueUnit names the unit of a present value: "USD, discounted to 2027".
func presentValueUnit(c *expansion.Case) string {
	return strings.TrimPrefix(fmt.Sprintf("%s, discounted to %d", c.Currency, c.FirstYear), ", ")
}

func (r *expansionReport) money(amount float64) string {
	return present.RoundMoney(amount, r.c.Currency)
}

func (r *expansionReport) addNoPlan() {
	const mostCauses = 8 // that fit on the page
	s := openSummary(r.Document, r.c.Description, r.origin, r.Caveat, r.run.Warnings)
	if conflicts := r.result.Conflicts; len(conflicts) > 0 {
		first, all := conflicts[0], ExpansionConflictTable(conflicts)
		s.Add(doc.Heading("Why there is no plan"), doc.Paragraph(first.Message), doc.List(list.First(first.Causes, mostCauses)))
		s.Add(doc.Heading("What to do"), doc.Paragraph("Let more firm capacity arrive in time: shorten a lead time, raise a limit on building, "+
			"keep a plant longer, or add a candidate without a lead time, such as a capacity contract. Or lower the reserve margin. Then solve the case again."))
		if len(conflicts) > 1 || len(first.Causes) > mostCauses {
			s.AddAt(doc.Digest, all).AddAt(doc.Exhaustive, doc.Note("The Conflicts sheet has every year, future and cause."))
		}
		r.AddTable("Conflicts", all).Under("", doc.Exhaustive)
	} else if r.result.Status == plan.Infeasible {
		s.Add(doc.Heading("What to do"), doc.Paragraph("Relax the reserve margin, the Orders sheet or the limits on building, then solve the case again."))
	} else {
		s.Add(doc.Heading("What to do"), doc.Paragraph("There is no decision yet. Solve the case again, and allow it more time."))
	}
	s.AddAt(doc.Exhaustive, doc.Heading("The case"), doc.Paragraph("It covers "+present.ExpansionSize(r.c)+"."))
}

// ExpansionConflictTable lists why an expansion case has no plan.
func ExpansionConflictTable(conflicts []expansion.Conflict) *doc.Table {
	t := doc.NewTable("conflicts", "Where the limits cannot be met", doc.Year("Year"), doc.Text("Future"), doc.Number("Missing", "MW"),
		doc.Prose("Why").At(doc.Supporting))
	t.Noun = "conflict"
	for _, conflict := range conflicts {
		t.Row(unlessZero(float64(conflict.Year)), cmp.Or(conflict.Future, allFutures), unlessZero(conflict.MissingMW),
			strings.Join(append([]string{conflict.Message}, conflict.Causes...), " "))
	}
	return t
}
