package reports

import (
	"fmt"
	"io"
	"time"

	sheet "github.com/capplan/capplan/reports/internal/oldsheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// WriteHistory writes the workbook that follows a case from version to version.
func WriteHistory(w io.Writer, h *present.History) error {
	title := "History of " + sheet.Shorten(h.Case, summaryName)
	book := sheet.NewBook(title, title)
	addHistorySummary(book.Page("Summary", title), h)
	addRounds(book, h)
	addRoundChanges(book, h)
	return book.Write(w)
}

func addHistorySummary(s *sheet.Sheet, h *present.History) {
	s.Paragraph(h.Headline())
	for _, caution := range h.Cautions() {
		s.Banner(sheet.Caution, caution)
	}
	if trend := h.Trend(); len(trend) > 0 {
		runs := make([]labelledRun, len(trend))
		for i, round := range trend {
			label := roundLabel(round)
			if present.Doubtful(&round.Run.Result) {
				label += ", unproven"
			}
			runs[i] = labelledRun{label, present.Compared{Case: round.Case, Run: round.Run}}
		}
		s.Charts(costTrendChart(runs, trend[0].Case.Currency))
		s.Charts(chanceTrendChart(runs))
	}

	latest := h.Rounds[max(0, len(h.Rounds)-summaryLines):]
	t := sheet.NewTable(sheet.Text("Version").Span(2), sheet.Text("Main changes to the inputs").Span(6), sheet.Text("Build decision").Span(4))
	for _, round := range latest {
		t.Row(roundLabel(round),
			sheet.Shorten(round.Changes(), summaryDescription), sheet.Shorten(round.Decision(), summaryDescription))
	}
	s.Heading("Version by version")
	s.Table(t)
	if len(latest) < len(h.Rounds) {
		s.Note(fmt.Sprintf("These are the latest %d. The Versions sheet lists all %d.", len(latest), len(h.Rounds)))
	}
}

func addRounds(book *sheet.Book, h *present.History) {
	t := sheet.NewTable(sheet.Exact("Version", ""), sheet.Day("Date"), sheet.Text("Note"), sheet.Exact("Run", ""), sheet.Text("Status"),
		sheet.Text("Currency"), sheet.Money("Expected cost", "a year"), sheet.Money("Change", "a year"),
		sheet.Percent("Chance of building"), sheet.Number("Fleet covers", "MW"), sheet.Number("Expected new plant", "MW"))
	for i, round := range h.Rounds {
		var run, chance, covered, built plan.Optional
		if round.Run != nil {
			run = plan.Some(float64(round.Run.ID))
		}
		if round.Planned() {
			result := &round.Run.Result
			chance = plan.Some(present.BuildChance(round.Case, result))
			covered, built = plan.Some(present.CoveredMW(result)), plan.Some(present.ExpectedNewMW(result))
		}
		t.Row(round.Version.Number, day(round.Version), round.Version.Note, run, round.Status(),
			round.Case.Currency, round.Cost(), h.CostChange(i), chance, covered, built)
	}
	t.DropBlankColumns()
	s := book.Sheet("Versions", "Every version, with its newest run")
	s.Note("Change is from the row above.")
	s.Table(t)
}

func addRoundChanges(book *sheet.Book, h *present.History) {
	t := sheet.NewTable(sheet.Exact("Version", ""), sheet.Day("Date"), sheet.Text("About"), sheet.Text("Detail"))
	for _, round := range h.Rounds {
		t.Row(round.Version.Number, day(round.Version), "Source", round.Version.Source)
		t.Mark()
		if round.Inputs != nil {
			for _, sentence := range round.Inputs.Sentences() {
				t.Row(round.Version.Number, day(round.Version), "Input", sentence)
			}
		}
		t.Row(round.Version.Number, day(round.Version), "Decision", round.Decision()+".")
	}
	t.DropRowsBlankIn(3)
	book.Sheet("Changes and decisions", "What changed in each version, and what it builds").Table(t)
}

func roundLabel(round present.Round) string {
	return fmt.Sprintf("%s (v%d)", round.Version.Date(), round.Version.Number)
}

// day returns a version's date for a cell, so that Excel sorts and filters it as one.
func day(v plan.Version) time.Time {
	date, _ := time.Parse(time.DateOnly, v.Date()) // a zero time is a blank cell
	return date
}
