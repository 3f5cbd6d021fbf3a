package cli

import (
	"strings"

	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// briefPoints is the longest table of points that is printed without --full.
const briefPoints = 45

// studyPrinter prints one study for a person to read.
type studyPrinter struct {
	*terminal.Printer
	c     *plan.Case
	study *plan.Study
	full  bool
}

func (p studyPrinter) print() {
	s := p.study
	p.Headingf("Study %d: %s, version %d", s.ID, s.Input.Case, s.Input.Number)
	if s.Kind == plan.Grid {
		for _, r := range s.Ranges {
			p.Textf("%s: %s", present.InputName(r), r)
		}
	}
	status, _ := present.StudyStatus(s)
	p.Textf("%s", status)
	p.Blank()
	for _, sentence := range present.StudyFindings(p.c, s) {
		p.Item(sentence)
	}
	if s.Kind == plan.Tornado {
		p.ranking()
	} else {
		p.points()
		p.breakEvens()
	}
	p.problems()
}

func (p studyPrinter) points() {
	ranges, points := p.study.Ranges, p.study.GridPoints()
	if len(points) == 0 {
		return
	}
	p.Blank()
	if len(points) > briefPoints && !p.full {
		p.Textf("The report lists the %s, and so does --full.", present.Count(len(points), "point"))
		return
	}
	var columns []terminal.Column
	for _, r := range ranges {
		columns = append(columns, terminal.Right(present.InputName(r)))
	}
	table := terminal.NewTable(append(columns, terminal.Right("Expected cost"), terminal.Right("Chance of building"), terminal.Right("Expected new, MW"))...)
	for _, point := range points {
		row := []string{present.InputValue(ranges[0], point.Value)}
		if point.Second.Set {
			row = append(row, present.InputValue(ranges[1], point.Second.Value))
		}
		table.Row(append(row, marked(point, amount(point.ExpectedCost)),
			optional(point.BuildProbability, present.Percent), optional(point.ExpectedNewMW, megawatts))...)
	}
	p.Table(table)
}

// marked adds the status of a point that is not optimal to one of its figures.
func marked(point *plan.Point, figure string) string {
	if point.Status == plan.Optimal {
		return figure
	}
	return strings.TrimSpace(present.PointStatus(point) + " " + figure)
}

func (p studyPrinter) breakEvens() {
	flips := p.study.BreakEvens()
	if len(flips) == 0 {
		return
	}
	p.Blank()
	p.Headingf("Where the decision flips, as the value rises")
	shown := flips
	if !p.full {
		shown = plan.Weightiest(flips, briefRows)
	}
	for _, flip := range shown {
		p.Item(present.Bracket(p.study, flip) + ": " + present.Flip(flip.Below, flip.Above))
	}
	if len(shown) < len(flips) {
		p.Textf("These %d move the most new plant. The report lists all %s, and so does --full.", len(shown), whole(len(flips)))
	}
}

func (p studyPrinter) ranking() {
	table := terminal.NewTable(terminal.Left("Input"), terminal.Left("Range"), terminal.Right("Change at low"), terminal.Right("Change at high"), terminal.Left("Decision flips"))
	for _, swing := range p.study.Swings() {
		table.Row(present.InputName(swing.Range), present.InputValue(swing.Range, swing.Low.Value)+" to "+present.Exact(swing.High.Value),
			p.change(swing.Low), p.change(swing.High), present.SwingFlips(p.study, swing))
	}
	if table.Len() > 0 {
		p.Blank()
		p.Table(table)
	}
}

// change gives the cost itself where the case as it stands has none to compare with.
func (p studyPrinter) change(point *plan.Point) string {
	change := present.CostChange(p.study, point)
	switch {
	case change.Value > 0:
		return marked(point, "+"+amount(change))
	case !change.Set && point.ExpectedCost.Set:
		return marked(point, "costs "+amount(point.ExpectedCost))
	default:
		return marked(point, amount(change))
	}
}

// problems gives the reason for the first point of each kind that has no plan.
func (p studyPrinter) problems() {
	told := map[plan.Status]bool{}
	for _, point := range p.study.GridPoints() {
		if point.Problem == "" || told[point.Status] {
			continue
		}
		told[point.Status] = true
		p.Blank()
		p.Textf("%s at %s: %s.", present.PointStatus(point), strings.Join(present.EditTexts(p.study, point), " and "), point.Problem)
	}
}
