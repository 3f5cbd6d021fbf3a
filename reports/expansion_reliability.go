package reports

import (
	"cmp"
	"fmt"
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
)

func lostHours(y *expansion.Year) float64 { return y.LOLEHours }

// furtherMW is blank in a year that meets the target, and in an average year.
func furtherMW(y *expansion.Year) float64 { return orNaN(unlessZero(y.FurtherFirmMW)) }

func (r *expansionReport) missesTarget() bool { return r.occurs(furtherMW) }

func (r *expansionReport) addReliability() {
	hours, target := doc.Number("Expected loss of load", "hours a year"), r.c.LOLETargetHours
	targetLine := r.shown.series("Target", present.DemandColor, doc.Dashed, func(*expansion.Year) float64 { return orNaN(target) })
	loss := r.yearChart(r.titled("Loss of load"), hours, r.shown.series("Loss of load", present.FleetColor, "", lostHours), targetLine)
	further := r.yearChart(r.titled("Further firm capacity to meet the target"), doc.Number("Firm capacity", "MW"), r.shown.series("", amber, "", furtherMW))
	if r.isAverage() {
		loss = r.yearChart("Loss of load in each future", hours, append(r.byFuture(lostHours), targetLine)...)
		further = r.yearChart("Further firm capacity to meet the target in every future", doc.Number("Firm capacity", "MW"), doc.Series{Color: amber, Y: r.extreme(furtherMW, 1)})
	}
	r.addYearlyPage(reliabilityTopic, "Reliability").Add(doc.Heading("How often load would be lost"), doc.Paragraph(r.lossWords()), doc.Paragraph(r.targetWords()),
		doc.Paragraph(r.sheddingWords()),
		doc.Note("Loss of load is measured on the finished plan. Each unit fails independently, with its availability as the chance that it runs. "+
			"Plant with a profile gives its derated output, and storage its firm MW."), loss, further)
	r.addYearTable(reliabilityTopic, "Loss of load by year",
		"The expected figures allow for outages. Unserved in dispatch is what the plan pays for: load that its derated plant does not serve.", []yearColumn{
			{doc.Quantity("Expected loss of load", "hours"), lostHours},
			{doc.Quantity("Expected unserved", "MWh"), func(y *expansion.Year) float64 { return y.EUEMWh }},
			{doc.Quantity("Unserved in dispatch", "MWh"), func(y *expansion.Year) float64 { return y.UnservedMWh }},
			{doc.Number("Further to meet the target", "firm MW"), furtherMW},
		})
}

// hardestYear returns the one of some years with the most loss of load, and of equals the latest.
func hardestYear(years []expansion.Year) expansion.Year {
	return slices.MaxFunc(years, func(a, b expansion.Year) int { return cmp.Or(cmp.Compare(a.LOLEHours, b.LOLEHours), a.Year-b.Year) })
}

// when names a year, with its future if there are several.
func (r *expansionReport) when(y expansion.Year) string {
	if len(r.futures) == 1 {
		return fmt.Sprint(y.Year)
	}
	return fmt.Sprintf("%d (%s)", y.Year, y.Future)
}

func (r *expansionReport) lossWords() string {
	worst := hardestYear(r.result.Years)
	if present.Number(worst.LOLEHours) == "0" {
		return "No loss of load is expected in any year."
	}
	return fmt.Sprintf("The expected loss of load is highest in %s: %s hours, and %s MWh unserved.", r.when(worst), present.Number(worst.LOLEHours), present.Number(worst.EUEMWh))
}

// sheddingWords says where the dispatch itself leaves load unserved, which loss of
// load need not show: a CO2 cap can be the cause. It is blank if it nowhere does.
func (r *expansionReport) sheddingWords() string {
	const noise = 1e-9 // of the demand
	shed := list.Where(r.result.Years, func(y expansion.Year) bool { return y.UnservedMWh > noise*y.EnergyMWh })
	if len(shed) == 0 {
		return ""
	}
	worst := slices.MaxFunc(shed, func(a, b expansion.Year) int { return cmp.Compare(a.UnservedMWh, b.UnservedMWh) })
	return fmt.Sprintf("Even without outages, the plan leaves some load unserved, and pays %s a MWh for it: most in %s, %s MWh or %s of the demand.",
		r.money(r.c.UnservedCost), r.when(worst), present.Number(worst.UnservedMWh), present.Percent(worst.UnservedMWh/worst.EnergyMWh))
}

// targetWords says whether the plan meets the target for loss of load, and what would.
func (r *expansionReport) targetWords() string {
	if !r.c.LOLETargetHours.Set {
		return "The case sets no target. Give lole_target_hours to see what meeting one would take."
	}
	target := present.Exact(r.c.LOLETargetHours.Value)
	missed := list.Where(r.result.Years, func(y expansion.Year) bool { return y.FurtherFirmMW != 0 })
	if len(missed) == 0 {
		return fmt.Sprintf("The plan meets the target of %s lost hours a year, throughout.", target)
	}
	first := slices.MinFunc(missed, func(a, b expansion.Year) int {
		return cmp.Or(a.Year-b.Year, cmp.Compare(b.FurtherFirmMW, a.FurtherFirmMW))
	})
	worst := slices.MaxFunc(missed, func(a, b expansion.Year) int { return cmp.Compare(a.FurtherFirmMW, b.FurtherFirmMW) })
	sentence := fmt.Sprintf("The plan misses the target of %s lost hours a year, first in %s. A further %s of firm capacity would meet it then",
		target, r.when(first), present.RoundMW(first.FurtherFirmMW))
	if worst.FurtherFirmMW > first.FurtherFirmMW {
		sentence += fmt.Sprintf(", and %s at the worst, in %s", present.RoundMW(worst.FurtherFirmMW), r.when(worst))
	}
	return sentence + "."
}
