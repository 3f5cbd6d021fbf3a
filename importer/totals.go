package importer

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// statistic is what a row may hold in place of data.
type statistic int

const (
	sumOf statistic = iota
	meanOf
	largestOf
	smallestOf
)

// fleetWords label a total on Plants only: a scenario may well be called All.
const fleetWords = "all allplants allunits fleet wholefleet overall system 全体"

// totalWords are the labels of such rows, folded.
var totalWords = func() map[string]statistic {
	words := map[string]statistic{}
	for kind, list := range map[statistic]string{
		sumOf:      "total totals sum subtotal grandtotal summe gesamt insgesamt totale totaal totalt suma somme σ 合計 小計 総計 計 " + fleetWords,
		meanOf:     "average avg mean expected expectedvalue weightedaverage 平均 期待値",
		largestOf:  "max maximum 最大",
		smallestOf: "min minimum 最小",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = kind
		}
	}
	return words
}()

// totalPhrase matches "Total fleet", "Gas total" and their like.
var totalPhrase = regexp.MustCompile(`(?i)^(?:sub-?)?total\b|\b(?:sub-?)?total:?$|^(?:合計|小計)|(?:合計|小計)$`)

func isTotalWord(folded string) bool {
	_, found := totalWords[folded]
	return found
}

// bareLabel folds a label without its unit, as in "Sum (MW)".
func bareLabel(text string) string {
	if i := strings.IndexAny(text, "(（["); i > 0 {
		text = text[:i]
	}
	return table.Fold(text)
}

func looksLikeTotal(text string) bool {
	const longest = 40
	if text == "" || len(text) > longest {
		return false
	}
	mayBePhrase := strings.Contains(text, "計") || strings.Contains(strings.ToLower(text), "total")
	// The digit in most names spares them the cost of folding.
	return mayBePhrase && totalPhrase.MatchString(text) || !strings.ContainsAny(text, "0123456789") && isTotalWord(bareLabel(text))
}

// totalLabel returns the cell that calls a row a total.
func (g *grid) totalLabel(row table.Row) (label table.Cell, found bool) {
	for _, f := range g.fields {
		switch cell := row.At(f.at); {
		case f.column.Numeric():
		case cell.Has(table.Literal) && cell.Kind != table.Blank:
			return table.Cell{}, false
		case !found && looksLikeTotal(cell.Text) && (g.kind == plan.SheetPlants || !slices.Contains(strings.Fields(fleetWords), bareLabel(cell.Text))):
			label, found = cell, true
		}
	}
	return label, found
}

// described reports whether a row has words besides its label. A plant named
// Total with a fuel beside it is a plant, but a count or "All" is no fuel.
func (g *grid) described(row table.Row, label table.Cell) bool {
	return g.kind != plan.SheetScenarios && slices.ContainsFunc(g.fields, func(f *field) bool {
		cell := row.At(f.at)
		word := table.Fold(cell.String())
		return !f.column.Numeric() && cell.Column != label.Column && !cell.Has(table.Merged) && word != "" && !isTotalWord(word) && !isFigure(cell)
	})
}

// placeName matches the end of a name that only begins like a total's label.
var placeName = regexp.MustCompile(`(?i)\b(?:park|dam|falls)(?:\s*\d+)?$|[町村川山]$`)

// judgeTotal says whether a row with a total's label, or none, is surely a total,
// or may be one. The figures decide.
func (r *reader) judgeTotal(g *grid, row table.Row, label table.Cell, below []table.Row, found likeness) (sure, doubt bool) {
	kind, plain := totalWords[bareLabel(label.String())]
	named, several := label.Kind != table.Blank, len(g.rows) > 1
	addsUp := found.figures == 0 || len(g.rows) > 0 && (found.telling > 0 || kind == sumOf && found.plausible(kind))
	switch {
	case r.isReference(g, label, addsUp):
		return false, false
	case g.kind == plan.SheetScenarios && kind != sumOf:
		// An average year is a scenario, unless it alone has no probability.
		chance := g.field("probability")
		return chance != nil && several && row.At(chance.at).Kind == table.Blank && found.within == found.figures,
			chance == nil && g.joint && several && found.exact()
	case placeName.MatchString(label.String()):
		return false, several && found.exact() && !g.described(row, label)
	case named && g.described(row, label):
		return several && found.exact() && kind == sumOf, false
	case found.figures == 0:
		return plain, false
	case found.exact() && (several || kind == sumOf && (plain || named && g.isSparse(row))):
		return true, false
	case !named, g.hasOwnChance(row), g.kind == plan.SheetCandidates && found.tooSmall(kind):
		return false, false
	default:
		return several && found.partly(kind, plain), g.mayBeStaleTotal(row, label, below, found)
	}
}

// skipTotal reports whether a row with a total's label, or none, is to be left
// out. Where the figures cannot tell, the row is a problem.
func (r *reader) skipTotal(g *grid, row table.Row, label table.Cell, below []table.Row, sums *tally) bool {
	kind, plain := totalWords[bareLabel(label.String())]
	at := g.place(row, max(int(label.Column), int(row.Cells[0].Column)))
	found := sums.compare(row, kind)
	skip, doubt := r.judgeTotal(g, row, label, below, found)
	switch {
	case skip:
		r.warnings.add(at, "row %d was skipped as a total", row.Number)
		if kind == sumOf {
			sums.restart()
		}
	case doubt && g.joint && found.exact():
		r.problems.add(at, "%s could be a scenario, or sum up the rows above; delete the row, or give each scenario a probability", quote(label.String()))
	case doubt && found.exact():
		r.problems.add(at, "%s could be a name, or sum up the rows above; delete the row, or if it is a name, type it as '%s", quote(label.String()), label.String())
	case doubt:
		r.problems.add(at, "%s reads like a total, but its figures are not the sums of the rows above; correct or delete the row, or if it is a name, type it as '%s", quote(label.String()), label.String())
	case plain && (g.kind == plan.SheetPlants || g.kind == plan.SheetCandidates) && !g.described(row, label):
		r.warnings.addCostly(at, "%s was read as a name, since its figures do not sum up the other rows; if it is a total, delete the row", quote(label.String()))
	}
	return skip || doubt
}

// isReference reports whether another sheet uses a label as a name. Scenarios
// may have a total of its own, so it does not speak for a row that adds up.
func (r *reader) isReference(g *grid, label table.Cell, addsUp bool) bool {
	name := plan.FoldName(label.Text)
	_, isPlant := r.plants[name]
	_, isBand := r.bands[name]
	switch g.kind {
	case plan.SheetHeatRates:
		return isPlant
	case plan.SheetScenarios:
		return isBand && !g.joint
	case plan.SheetFuels:
		return name != "" && slices.ContainsFunc(r.c.Plants, func(p plan.Plant) bool { return plan.FoldName(p.Fuel) == name })
	default:
		return g.kind == plan.SheetBands && !addsUp && r.labelsOnScenarios()[bareLabel(label.Text)]
	}
}

// labelsOnScenarios returns the bare texts of that sheet that read like totals.
func (r *reader) labelsOnScenarios() map[string]bool {
	if r.scenarioLabels != nil {
		return r.scenarioLabels
	}
	r.scenarioLabels = map[string]bool{}
	for _, i := range r.sheets[plan.SheetScenarios] {
		sheet, err := r.book.Load(i)
		if err != nil { // reported when the sheet is read
			continue
		}
		for _, row := range sheet.Rows {
			for _, cell := range row.Cells {
				if looksLikeTotal(cell.Text) {
					r.scenarioLabels[bareLabel(cell.Text)] = true
				}
			}
		}
	}
	return r.scenarioLabels
}

// hasOwnChance reports whether a joint scenario's probability is not the whole,
// as that of a total is.
func (g *grid) hasOwnChance(row table.Row) bool {
	if !g.joint || g.field("probability") == nil {
		return false
	}
	const shortSum = 0.1 // a total may show that the probabilities do not add up
	p, ok := g.roughly(g.field("probability"), row)
	return ok && math.Abs(p-1) > shortSum && math.Abs(p/100-1) > shortSum
}

// mayBeStaleTotal judges by its shape a row whose figures are not the sums: a
// total is larger than the rows that it adds up, and leaves columns blank.
func (g *grid) mayBeStaleTotal(row table.Row, label table.Cell, below []table.Row, found likeness) bool {
	kind, plain := totalWords[bareLabel(label.String())]
	if len(g.rows) == 0 { // it may stand over the rows that it adds up
		rest := *g
		rest.rows = below
		found = newTally(&rest).compare(row, kind)
		return plain && len(below) > 0 && g.filled(row) < g.filled(below[0]) && found.plausible(kind) &&
			(g.kind != plan.SheetCandidates || !found.tooSmall(kind))
	}
	plainSum, largest := plain && kind == sumOf, found.largest == found.figures
	if kind != sumOf {
		return len(g.rows) > 1 && g.isSparse(row) && found.plausible(kind)
	}
	return g.isSparse(row) && (plainSum && found.plausible(kind) || largest) || plainSum && largest && len(below) == 0
}

// isSparse reports whether a row fills fewer columns than the data above it.
func (g *grid) isSparse(row table.Row) bool {
	return len(g.rows) > 0 && g.filled(row) < g.filled(g.rows[len(g.rows)-1])
}
