package reports

import (
	"fmt"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// What the gaps allow to be said of an extra cost.
const (
	costsMore    = "Costs more"
	sameCost     = "The same"
	tooClose     = "Too close to call"
	notPossible  = "Not possible"
	notWorkedOut = "Not worked out"
)

func verdictOf(extra expansion.Finding) string {
	switch {
	case extra.Status == expansion.Fails:
		return notPossible
	case extra.Status != expansion.Found:
		return notWorkedOut
	case extra.IsTooClose():
		return tooClose
	case extra.Value == 0:
		return sameCost
	}
	return costsMore
}

// moneyScale words the findings about a plan, in a unit that suits small differences
// from its cost.
type moneyScale struct {
	factor         float64
	unit, currency string
}

func newMoneyScale(cost float64, currency string) moneyScale {
	factor, word := present.LargeScale(cost / 100)
	return moneyScale{factor, strings.TrimSpace(word + " " + currency), currency}
}

func (m moneyScale) column(name string) doc.Column { return doc.Number(name, m.unit) }

// about gives an amount to three digits, for a sentence.
func (m moneyScale) about(amount float64) string {
	return present.RoundMoney(words.Round(amount, 3), m.currency)
}

// amount gives a finding for a sentence, as a range unless its ends read the same.
func (m moneyScale) amount(f expansion.Finding) string {
	if m.about(f.Low) == m.about(f.High) {
		return m.about(f.Value)
	}
	return fmt.Sprintf("between %s and %s", present.RoundMoney(words.Round(f.Low, 3), ""), m.about(f.High))
}

// findingColumns are those of findingCells. The last two stay blank if all is exact.
func (m moneyScale) findingColumns(name string) []doc.Column {
	return []doc.Column{m.column(name), doc.Number("At least", ""), doc.Number("At most", "")}
}

// findingCells returns a finding's figure, or the reason why it has none, and its range.
func (m moneyScale) findingCells(f expansion.Finding, failure string) []any {
	cells := []any{f.Value / m.factor, nil, nil}
	switch verdictOf(f) {
	case notPossible:
		cells[0] = doc.Cell{Value: failure, Tone: doc.Bad}
	case notWorkedOut:
		cells[0] = doc.Cell{Value: notWorkedOut, Tone: doc.Caution}
	case tooClose:
		cells[0] = doc.Cell{Value: "Too close", Tone: doc.Plain}
	}
	if !f.IsExact() {
		cells[1], cells[2] = f.Low/m.factor, f.High/m.factor
	}
	return cells
}

// pairChart returns a chart of two series of level bars, for addPair to fill.
func (m moneyScale) pairChart(title, category, amount, first, second string) *doc.Chart {
	return &doc.Chart{
		Form: doc.Bars, Title: title, X: doc.Text(category), Y: m.column(amount), Labelled: true, Wide: true, Rows: 7,
		Series: []doc.Series{{Name: first, Color: present.FleetColor}, {Name: second, Color: present.NewPlantColor}},
	}
}

// addPair draws only what is proven, so that no bar rests on a gap.
func (m moneyScale) addPair(chart *doc.Chart, name string, pair ...expansion.Finding) {
	const proven = ", at least"
	chart.Categories = append(chart.Categories, name)
	chart.Rows += 2
	for i, f := range pair {
		chart.Series[i].Y = append(chart.Series[i].Y, orNaN(unlessZero(words.Round(f.Low/m.factor, 3))))
		if !f.IsExact() {
			chart.Title = strings.TrimSuffix(chart.Title, proven) + proven
		}
	}
}

func decisionWords(d expansion.Decision) string {
	return fmt.Sprintf("%s in %d", present.Action(d), d.Year)
}

// decisionNoun names a decision: "the 2030 order of Turbine".
func decisionNoun(d expansion.Decision) string {
	if d.Plant != "" {
		return fmt.Sprintf("the %d closure of %s", d.Year, d.Plant)
	}
	return fmt.Sprintf("the %d order of %s", d.Year, d.Candidate)
}

// decisionList says all that some decisions come to, as a sentence.
func decisionList(decisions []expansion.Decision) string {
	if len(decisions) == 0 {
		return "Order nothing and close nothing."
	}
	return words.Capitalize(strings.Join(list.Map(decisions, decisionWords), "; ")) + "."
}

// changeList says how one near term differs from another, the largest change first. It
// is blank if they are the same.
func changeList(added, dropped []expansion.Decision) string {
	const most = 5
	type change struct {
		text string
		mw   float64
	}
	var changes []change
	added = slices.Clone(added)
	for _, old := range dropped {
		i := slices.IndexFunc(added, func(d expansion.Decision) bool {
			return d.Candidate == old.Candidate && d.Plant == old.Plant && d.Year == old.Year
		})
		if i < 0 {
			i = slices.IndexFunc(added, func(d expansion.Decision) bool { d.Year = old.Year; return d == old })
		}
		c := change{"drop " + decisionNoun(old), old.MW}
		switch {
		case i < 0:
		case added[i].Year != old.Year:
			c.text = fmt.Sprintf("move %s to %d", decisionNoun(old), added[i].Year)
		case added[i].MW > old.MW:
			c = change{fmt.Sprintf("raise %s to %s", decisionNoun(old), present.RoundMW(added[i].MW)), added[i].MW - old.MW}
		default:
			c = change{fmt.Sprintf("cut %s to %s", decisionNoun(old), present.RoundMW(added[i].MW)), old.MW - added[i].MW}
		}
		if i >= 0 {
			added = slices.Delete(added, i, i+1)
		}
		changes = append(changes, c)
	}
	for _, d := range added {
		changes = append(changes, change{decisionWords(d), d.MW})
	}
	largest := list.First(list.LargestFirst(changes, func(c change) float64 { return c.mw }), most)
	parts := list.Map(largest, func(c change) string { return c.text })
	if rest := len(changes) - most; rest > 0 {
		parts = append(parts, "make "+words.Count(rest, "smaller change"))
	}
	return words.List(parts)
}
