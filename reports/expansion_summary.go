package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// The most rows of the two tables on the first page.
const (
	summaryDecisions = 12
	summaryBranches  = 5
)

const rangeName = "Range over the futures"

func (r *expansionReport) addSummary() {
	s := openSummary(r.Document, r.c.Description, r.origin, r.Caveat, r.run.Warnings)
	s.Add(r.keyFigures(), doc.Heading("The decision"), doc.List(slices.Concat(r.nearTermWords(), r.needWords(), r.costWords())))
	if r.missesTarget() {
		s.Add(doc.Paragraph(r.targetWords()))
	}
	s.Add(doc.Paragraph(r.sheddingWords()))
	chart := r.firmChart(r.titled("Load against firm capacity"), r.shown)
	s.AddAt(doc.Digest, chart)
	r.addNearTerm(s)
	r.addWaiting(s)
	s.AddAt(doc.Exhaustive, chart)
	s.AddAt(doc.Digest, effort(present.MethodName(plan.BranchAndCut), r.result.Search))
}

// nearTerm returns the branch whose decisions cannot wait, or nil if the futures
// differ from the first year.
func (r *expansionReport) nearTerm() *branch {
	if r.isNearTerm(r.tree[0]) {
		return r.tree[0]
	}
	return nil
}

func (r *expansionReport) keyFigures() doc.Figures {
	figures := doc.Figures{{Column: doc.Money("Present value", r.c.Currency), Value: r.result.ExpectedCost}}
	if len(r.futures) > 1 {
		lowest, highest := r.costRange()
		figures = append(figures, rangeFigure(rangeName, lowest.Cost, highest.Cost, r.c.Currency))
	}
	need := doc.Figure{Column: doc.Year("First year of need").At(doc.Supporting), Value: "None", Note: fmt.Sprintf("Up to %d", r.c.LastYear)}
	if needs := r.needs(); len(needs) > 0 {
		need.Value, need.Note = needs[0].Year, "Without new plant"
		if len(needs) < len(r.futures) || needs[0].Year != needs[len(needs)-1].Year {
			need.Note = "In the earliest future"
		}
	}
	figures = append(figures, need)
	if now := r.nearTerm(); now != nil {
		mw := list.Sum(purchases(r.c, now.orders), func(p purchase) float64 { return p.mw })
		figures = append(figures, doc.Figure{Column: doc.Number(fmt.Sprintf("To order by %d", now.last), "MW").At(doc.Supporting), Value: mw})
	}
	return figures
}

// rangeFigure gives two amounts in the scale of the larger: "27.1 – 35.9" billion.
func rangeFigure(name string, low, high float64, currency string) doc.Figure {
	factor, scale := present.LargeScale(high)
	decimals := present.Decimals(high/factor, 3)
	return doc.Figure{
		Column: doc.Text(name).In(strings.TrimSpace(scale + " " + currency)).At(doc.Supporting),
		Value:  present.Fixed(low/factor, decimals) + " – " + present.Fixed(high/factor, decimals),
	}
}

func byFutureCost(a, b expansion.FutureCost) int { return cmp.Compare(a.Cost, b.Cost) }

func (r *expansionReport) costRange() (lowest, highest expansion.FutureCost) {
	return slices.MinFunc(r.result.Futures, byFutureCost), slices.MaxFunc(r.result.Futures, byFutureCost)
}

// nearTermWords says what to do in the first year, and in the rest of the near term.
func (r *expansionReport) nearTermWords() []string {
	now := r.nearTerm()
	if now == nil {
		return []string{fmt.Sprintf("The futures can be told apart from %d, the first year, so each has its own decisions.", r.c.FirstYear)}
	}
	actions := func(from, to int) string {
		orders := list.Where(now.orders, func(o expansion.Order) bool { return from <= o.Year && o.Year <= to })
		closures := list.Where(now.closures, func(c expansion.Retirement) bool { return from <= c.Year && c.Year <= to })
		return actionWords(r.c, orders, closures)
	}
	first, later := actions(now.first, now.first), actions(now.first+1, now.last)
	if first == "" && later == "" {
		return []string{fmt.Sprintf("Order nothing and close nothing in %s.", present.Span(now.first, now.last))}
	}
	sentences := []string{fmt.Sprintf("Now, in %d: %s.", now.first, cmp.Or(first, "order nothing and close nothing"))}
	if later != "" {
		whatever := ""
		if len(r.futures) > 1 {
			whatever = ", whatever the future"
		}
		sentences = append(sentences, fmt.Sprintf("Then, in %s%s: %s.", present.Span(now.first+1, now.last), whatever, later))
	}
	return sentences
}

// shortfall returns by how much the fleet would miss a year's requirement, or its peak
// if there is none, if nothing were ordered or closed.
func shortfall(y *expansion.Year) float64 {
	needed := y.RequiredMW.Or(y.PeakMW)
	if needed-y.FleetFirmMW <= 1e-9*needed {
		return 0
	}
	return needed - y.FleetFirmMW
}

// firstNeed returns the first year with a shortfall, or nil.
func (p path) firstNeed() *expansion.Year {
	if y := slices.IndexFunc(p.values(shortfall), func(mw float64) bool { return mw > 0 }); y >= 0 {
		return &p.years[y]
	}
	return nil
}

// needs returns the first year of need of each future that has one: the earliest
// first, and in one year the largest.
func (r *expansionReport) needs() (needs []*expansion.Year) {
	for _, p := range r.paths {
		if need := p.firstNeed(); need != nil {
			needs = append(needs, need)
		}
	}
	slices.SortStableFunc(needs, func(a, b *expansion.Year) int { return cmp.Or(a.Year-b.Year, cmp.Compare(shortfall(b), shortfall(a))) })
	return needs
}

func (r *expansionReport) needWords() []string {
	target := "the peak"
	if r.occurs(func(y *expansion.Year) float64 { return y.RequiredMW.Value }) {
		target = "the peak and its reserve margin"
	}
	needs := r.needs()
	if len(needs) == 0 {
		return []string{fmt.Sprintf("The existing fleet's firm capacity covers %s in every year.", target)}
	}
	first, last := needs[0], needs[len(needs)-1]
	sentence := fmt.Sprintf("Without new plant, firm capacity falls short of %s in %d", target, first.Year)
	switch spared := len(r.futures) - len(needs); {
	case len(r.futures) == 1:
		sentence += ", by " + present.RoundMW(shortfall(first))
	case spared == 0 && first.Year == last.Year:
		sentence += " in every future, by up to " + present.RoundMW(shortfall(first))
	case spared == 0:
		sentence += fmt.Sprintf(" at the earliest (%s), and in every future by %d", first.Future, last.Year)
	default:
		sentence += fmt.Sprintf(" at the earliest (%s). In %s it never does", first.Future, words.Count(spared, "future"))
	}
	return []string{sentence + "."}
}

func (r *expansionReport) costWords() []string {
	sentence := fmt.Sprintf("The present value of all costs in %s is %s, at a real discount rate of %s%%.",
		present.Span(r.c.FirstYear, r.c.LastYear), r.money(r.result.ExpectedCost.Value), present.Exact(100*r.c.DiscountRate))
	if lowest, highest := r.costRange(); r.money(lowest.Cost) != r.money(highest.Cost) {
		sentence += fmt.Sprintf(" That is the average over %s, which run from %s (%s) to %s (%s).", words.Count(len(r.futures), "future"),
			present.RoundMoney(lowest.Cost, ""), lowest.Future, present.RoundMoney(highest.Cost, ""), highest.Future)
	}
	return []string{sentence}
}

func (r *expansionReport) addNearTerm(s *doc.Section) {
	now := r.nearTerm()
	if now == nil || len(now.orders)+len(now.closures) == 0 {
		return
	}
	t := r.decisionTable(fmt.Sprintf("What to decide by %d", now.last), []*branch{now}, true)
	s.Add(firstRows(t, summaryDecisions))
	if len(t.Rows) > summaryDecisions {
		s.Add(doc.Note(fmt.Sprintf("These are the first %d of %d. The schedule lists all.", summaryDecisions, len(t.Rows))))
	}
}

// addWaiting says what follows the near term in the likeliest branches, and what
// would show that it is due.
func (r *expansionReport) addWaiting(s *doc.Section) {
	now := r.nearTerm()
	next := list.Where(r.tree, func(b *branch) bool { return b.parent == now })
	switch {
	case len(next) == 0:
		return
	case len(r.futures) == 1:
		s.Add(doc.Heading("What can wait"), doc.Paragraph(fmt.Sprintf("%s: %s.", present.Span(next[0].first, next[0].last), r.branchActions(next[0]))))
		return
	}
	t := doc.NewTable("waiting", "What can wait, and what would trigger it", doc.Text("Years"), doc.Text("Futures"), doc.Percent("Chance"),
		doc.Prose("Trigger"), doc.Prose("What to do"))
	t.Ordered = true
	for _, b := range list.First(list.LargestFirst(next, (*branch).probability), summaryBranches) {
		t.Row(present.Span(b.first, b.last), b.name(), b.probability(), b.trigger(r.timeline), r.branchActions(b))
	}
	s.Add(t)
	switch {
	case len(next) > summaryBranches:
		s.Add(doc.Note(fmt.Sprintf("These are the likeliest %d of %d branches. The decision tree has all, to %d.", summaryBranches, len(next), r.c.LastYear)))
	case slices.ContainsFunc(next, func(b *branch) bool { return b.last < r.c.LastYear }):
		s.Add(doc.Note(fmt.Sprintf("The futures divide again later. The decision tree follows them to %d.", r.c.LastYear)))
	}
}
