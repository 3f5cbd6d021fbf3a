package view

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/cmd/internal/web/internal/chart"
	"github.com/capplan/capplan/cmd/internal/web/internal/grid"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// History is the page of a case.
type History struct {
	Version  plan.Version
	Archived bool
	Origin   string // of a variant
	Base     plan.Version
	Headline string
	Trend    *chart.Figure // nil with fewer than two costs
	Versions *grid.Table
	Runs     *document.Table
}

// NewHistory lists the versions of a case, newest first.
func NewHistory(open plan.Version, h *present.History, runs *document.Table) History {
	v := History{Version: open, Runs: runs, Headline: h.Headline(), Trend: trend(h.Trend())}
	v.Versions = grid.New("versions", "Versions", grid.Text("Version"), grid.Text("Date"), grid.Prose("What changed"), grid.Text("Note"),
		grid.Text("Result"), grid.Text("Status"), grid.Money("Expected cost", "a year"))
	v.Versions.PageSize = 10
	for i, round := range slices.Backward(h.Rounds) {
		if round.Version.Number == open.Number {
			v.Origin, v.Base = round.Origin(), round.Base
		}
		changes := grid.Cell{Text: round.Changes()}
		if i > 0 {
			changes.Link = ChangesLink("", h.Rounds[i-1].Version, round.Version)
		}
		run, status := grid.Cell{}, unsolvedCell
		if round.Run != nil {
			run, status = runCell(round.Run.ID), standingCell(&round.Run.Result)
		}
		v.Versions.Row(grid.Cell{Text: fmt.Sprintf("Version %d", round.Version.Number), Link: CaseLink("/inputs", round.Version)},
			round.Version.Date(), changes, round.Version.Note, run, status, moneyCell(round.Cost(), round.Case.Currency))
	}
	return v
}

func trend(rounds []present.Round) *chart.Figure {
	const mostRounds = 12
	if len(rounds) < 2 {
		return nil
	}
	shown, currency := rounds[max(0, len(rounds)-mostRounds):], rounds[0].Case.Currency
	axis := chart.Axis{Title: "Expected cost", Unit: present.PerYear(currency)}
	var rows []chart.Row
	for _, round := range shown {
		cost, fleet := round.Cost().Value, round.Run.Costs.Fleet()
		name := fmt.Sprintf("Version %d, %s", round.Version.Number, round.Version.Date())
		if present.Doubtful(&round.Run.Result) {
			name += " (not proven)"
		}
		axis = axis.Over(cost)
		rows = append(rows, chart.Row{Name: name, Value: present.RoundMoney(cost, currency), Bars: []chart.Bar{
			{Key: filled("Existing fleet", present.FleetColor), To: fleet, Tip: present.RoundMoney(fleet, currency)},
			{Key: filled("New plant", present.NewPlantColor), From: fleet, To: fleet + round.Run.Costs.NewPlant(), Tip: round.Decision()},
		}})
	}
	figure := chart.Bars("The expected cost of each version.", chart.Full, axis, rows)
	if len(shown) < len(rounds) {
		figure.Note = fmt.Sprintf("The last %d of %d solved versions.", len(shown), len(rounds))
	}
	return figure
}

func filled(name string, color present.Color) chart.Key {
	return chart.Key{Name: name, Color: color, Stroke: chart.Filled}
}
