package reports

import (
	"fmt"
	"io"
	"slices"
	"time"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// RoundsTopic is the topic of a history's document that tells of each version in words.
const RoundsTopic = "Rounds"

// HistoryDocument follows a case from version to version. It opens with the trend.
func HistoryDocument(h *present.History) *doc.Document {
	d := newTitledDocument("History of %s", h.Case)
	addHistorySummary(d.Add(doc.Page, "Summary", d.Title), h)
	versions := VersionTable(h)
	versions.Columns[changesColumn].Detail = doc.Digest // The next sheet has them in full.
	d.Add(doc.Sheet, "Versions", versions.Title).Under("", doc.Exhaustive).Add(doc.Note("Change is from the row above."), versions)
	addRounds(d, h)
	return d
}

// WriteHistory writes the workbook of a [HistoryDocument].
func WriteHistory(w io.Writer, h *present.History) error { return Write(w, HistoryDocument(h)) }

func addHistorySummary(s *doc.Section, h *present.History) {
	var trend trend
	unit := ""
	for _, round := range h.Trend() {
		label := roundLabel(round)
		if round.Expansion != nil {
			label += ", " + round.Expansion.Horizon()
		}
		if round.Compared().IsUnproven() {
			label += ", unproven"
		}
		trend.add(label, round.Compared())
		unit = round.Compared().CostUnit()
	}
	addCautions(s, doc.Essential, h.Cautions())
	s.Add(doc.Paragraph(h.Headline())).AddAt(doc.Digest, trend.latestCosts(unit)).AddAt(doc.Exhaustive, trend.costChart(unit))

	latest := h.Rounds[max(0, len(h.Rounds)-summaryLines):]
	t := doc.NewTable("latest", "Version by version", doc.Text("Version"), doc.Prose("Main changes to the inputs"), doc.Prose("Build decision"))
	for _, round := range latest {
		t.Row(roundLabel(round), round.Changes(), round.Decision())
	}
	s.AddAt(doc.Exhaustive, trend.secondChart(), t)
	if len(latest) < len(h.Rounds) {
		s.AddAt(doc.Exhaustive, doc.Note(fmt.Sprintf("These are the latest %d. The Versions sheet lists all %d.", len(latest), len(h.Rounds))))
	}
}

// changesColumn is where a VersionTable sums up the changes to the inputs.
const changesColumn = 2

// VersionTable lists every version of a history with its newest run, the earliest first.
func VersionTable(h *present.History) *doc.Table {
	basis := "a year"
	if len(h.Rounds) > 0 {
		basis = h.Rounds[0].Compared().CostBasis()
	}
	t := doc.NewTable("versions", "Every version, with its newest run",
		doc.Exact("Version", ""), doc.Day("Date"), doc.Prose("What changed").At(doc.Supporting), doc.Text("Note"), doc.Exact("Run", "").At(doc.Supporting), doc.Text("Status"),
		doc.Text("Currency").At(doc.Exhaustive), doc.Money("Expected cost", basis), doc.Money("Change", basis).Signed(), doc.Text("Caveat").At(doc.Exhaustive),
		doc.Percent("Chance of building").At(doc.Exhaustive), doc.Number("Fleet covers", "MW").At(doc.Exhaustive), doc.Number("Expected new plant", "MW").At(doc.Exhaustive),
		doc.Text("Horizon").At(doc.Exhaustive), doc.Money("Levelised cost", "per MWh").At(doc.Exhaustive))
	t.PageSize = 10
	for i, round := range h.Rounds {
		var run, cost doc.Cell
		status := doc.Cell{Value: round.Status(), Tone: doc.Plain}
		if round.Run != nil {
			run, status = runCell(round.Run.ID), Standing(&round.Run.Result)
			cost, _ = listedCost(round.Run, round.Compared().Currency())
		}
		change := doc.NewCell(h.CostChange(i))
		change.Text = h.CostCaveat(i)
		caveat := change.Text // A sheet shows a number in place of its text.
		if change.Value == nil {
			caveat = ""
		}
		changes := doc.Cell{Value: round.Changes()}
		if i > 0 {
			changes.Link = doc.ChangesLink{From: h.Rounds[i-1].Version, To: round.Version}
		}
		row := []any{doc.Cell{Value: round.Version.Number, Link: doc.InputsLink(round.Version)}, day(round.Version), changes, round.Version.Note, run, status,
			round.Compared().Currency(), cost, change, caveat}
		t.Row(append(row, modelFigures(round)...)...)
	}
	t.DropBlankColumns()
	return t
}

// modelFigures fills the last columns of a VersionTable, of which each model has its own.
func modelFigures(round present.Round) []any {
	switch e := round.Expansion; {
	case e != nil && round.Planned():
		return []any{nil, nil, nil, e.Horizon(), e.LevelisedCost()}
	case e != nil:
		return []any{nil, nil, nil, e.Horizon()}
	case round.Planned():
		result := &round.Run.Result
		return []any{present.BuildChance(round.Case, result), present.CoveredMW(result), present.ExpectedNewMW(result)}
	default:
		return nil
	}
}

// addRounds tells of each version briefly for a screen, and in full for the record.
func addRounds(d *doc.Document, h *present.History) {
	t := doc.NewTable("rounds", "What changed in each version, and what it builds", doc.Exact("Version", ""), doc.Day("Date"), doc.Text("About"), doc.Prose("Detail"))
	s := d.Add(doc.Sheet, "Changes and decisions", t.Title).Under(RoundsTopic, doc.Essential).AddAt(doc.Exhaustive, t)
	for _, round := range h.Rounds {
		version := round.Version
		brief := slices.DeleteFunc(doc.List{round.Origin(), round.Changes(), round.Decision()}, func(line string) bool { return line == "" })
		s.AddAt(doc.Digest, doc.Heading(present.VersionName(version)+", "+version.Date()), brief)

		t.Row(version.Number, day(version), "Source", version.Source).Marked = true
		if round.Inputs != nil {
			for _, sentence := range round.Inputs.Sentences() {
				t.Row(version.Number, day(version), "Input", sentence)
			}
		}
		t.Row(version.Number, day(version), "Decision", round.Decision()+".")
	}
	t.DropRowsBlankIn(3)
}

func roundLabel(round present.Round) string {
	return fmt.Sprintf("%s (v%d)", round.Version.Date(), round.Version.Number)
}

// day returns a version's date for a cell, so that it is sorted and filtered as one.
func day(v plan.Version) time.Time {
	date, _ := time.Parse(time.DateOnly, v.Date()) // a zero time is a blank cell
	return date
}
