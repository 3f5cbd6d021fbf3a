package reports

import (
	"fmt"
	"io"
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// The topics of an assessment's document.
const (
	RiskTopic   = "Risk"
	RegretTopic = "Regret"
)

// AssessmentDocument describes a run's risk. If against is not nil, it also shows the
// run's plan tried on another case.
func AssessmentDocument(c *plan.Case, run *plan.Run, risk *plan.Assessment, against *plan.Hindsight) *doc.Document {
	r := newRunReport(c, run)
	if against != nil {
		r.addTrials(against)
	}
	r.addRisk(risk)
	r.addRiskByScenario(risk)
	if risk.NoMeanPlan == "" {
		t := coverTable("This plan and the plan for mean demand", "This plan", r.result.Bands, "Mean plan", risk.MeanPlanBands)
		t.Note = "Both chances of building are under the real spread of demand."
		r.AddTable("Mean plan", t).Under(RiskTopic, doc.Supporting)
	}
	r.addProvenance()
	return r.Document
}

// WriteAssessment writes the workbook of an [AssessmentDocument].
func WriteAssessment(w io.Writer, c *plan.Case, run *plan.Run, risk *plan.Assessment, against *plan.Hindsight) error {
	if err := checkBelongs(c, &run.Result); err != nil {
		return fmt.Errorf("the run is not a result of case %q: %w", c.Name, err)
	}
	return Write(w, AssessmentDocument(c, run, risk, against))
}

func (r *runReport) addRisk(risk *plan.Assessment) {
	s := r.addTopicPage(RiskTopic, "Risk")
	s.Add(doc.Heading("How far the cost may stray"), doc.List(present.Risk(r.c, risk)))
	s.Add(r.costCurve(risk), r.riskTable(present.RiskFigures(risk)))
	for _, note := range present.RiskNotes(r.c, r.run, risk) {
		s.Add(doc.Note(note))
	}
	if evpi, vss := risk.EVPI.Value, risk.VSS.Value; evpi.Set && vss.Set && evpi.Value+vss.Value != 0 {
		chart := barChart("What each is worth", doc.Text("Saving"), doc.Money("Amount", r.perYear))
		addBar(chart, "A perfect forecast (EVPI)", evpi.Value, present.FleetColor)
		addBar(chart, "Planning for every future (VSS)", vss.Value, present.FleetColor)
		s.AddAt(doc.Exhaustive, chart)
	}
}

// riskTable leaves out the figures that are unknown, and the ranges if all are exact.
func (r *runReport) riskTable(figures []present.RiskFigure) *doc.Table {
	meaning := doc.Prose("Meaning")
	if slices.ContainsFunc(figures, func(f present.RiskFigure) bool { return f.Low.Set }) {
		meaning = meaning.At(doc.Supporting) // The ranges take its room.
	}
	t := doc.NewTable("measures", "The figures", doc.Text("Figure"), meaning,
		doc.Money("Amount", r.perYear), doc.Money("Range from", r.perYear), doc.Money("Range to", r.perYear))
	t.Ordered = true
	for _, f := range figures {
		if f.Estimate != (plan.Estimate{}) {
			t.Row(f.Name, f.Meaning, f.Value, f.Low, f.High)
		}
	}
	t.DropBlankColumns()
	return t
}

// costCurve returns nil if the cost is the same in every future.
func (r *runReport) costCurve(risk *plan.Assessment) *doc.Chart {
	if len(risk.Curve) < 2 {
		return nil
	}
	chart := spreadChart("The spread of the cost", doc.Money("Cost", r.perYear), risk.Curve)
	chart.Series = append(chart.Series, doc.Series{
		Name: "Expected cost", Color: present.DemandColor, Stroke: doc.Dashed, X: []float64{risk.ExpectedCost, risk.ExpectedCost}, Y: []float64{0, 1},
	})
	if p95 := risk.P95.Value; p95.Set {
		chart.Series = append(chart.Series, doc.Series{
			Name: "95th percentile", Color: present.NewPlantColor, Stroke: doc.Dot, X: []float64{p95.Value}, Y: []float64{0.95},
			Tips: []string{present.RoundMoney(p95.Value, r.c.Currency)},
		})
	}
	return chart
}

// spreadChart draws the chance that a cost is at most so much.
func spreadChart(title string, cost doc.Column, quantiles []plan.Quantile) *doc.Chart {
	curve := doc.Series{Color: present.FleetColor}
	curve.Point(quantiles[0].Cost, 0)
	for _, q := range quantiles {
		curve.Step(q.Cost, q.Probability)
	}
	return &doc.Chart{Form: doc.Lines, Title: title, X: cost, Y: doc.Percent("Chance of costing no more"), Series: []doc.Series{curve}, Rows: 12}
}

func (r *runReport) addRiskByScenario(risk *plan.Assessment) {
	if len(risk.Scenarios) == 0 {
		return
	}
	t := doc.NewTable("scenarios", "What each way of planning costs in each scenario",
		doc.Text("Scenario"), doc.Percent("Probability"), doc.Money("This plan", r.perYear),
		doc.Money("Known in advance", r.perYear), doc.Money("Planned for mean demand", r.perYear),
	)
	t.Note = "The row Expected weighs the others by their probability. It gives the expected cost, the wait-and-see cost and the mean-plan cost."
	for _, s := range risk.Scenarios {
		t.Row(s.Scenario, s.Probability, s.Cost, s.WaitAndSee, s.MeanPlan)
	}
	t.Row("Expected", 1, risk.ExpectedCost, risk.WaitAndSee.Value, risk.MeanPlan.Value).Strong = true
	t.DropBlankColumns()
	r.AddTable("Cost by scenario", t).Under(RiskTopic, doc.Supporting)
}

// coverTable sets two plans for the same bands side by side.
func coverTable(title, name string, bands []plan.BandResult, otherName string, others []plan.BandResult) *doc.Table {
	t := doc.NewTable("bands", title,
		doc.Text("Band"), doc.Number(name+" covers", "MW").Summed(), doc.Number(otherName+" covers", "MW").Summed(),
		doc.Percent(name+": chance of building"), doc.Percent(otherName+": chance of building"),
	)
	for j, band := range bands {
		t.Row(band.Band, band.CoveredMW, others[j].CoveredMW, band.BuildProbability, others[j].BuildProbability)
	}
	return t
}

func (r *runReport) addTrials(against *plan.Hindsight) {
	const mostObstacles = 6 // that fit on the page
	s := r.addTopicPage(RegretTopic, "An old plan tried again")
	for _, trial := range present.Trials(r.c, against) {
		s.Add(doc.Heading(trial.Title), doc.Note(trial.Note))
		for _, sentence := range present.Verdict(trial.Trial, trial.Currency) {
			s.Add(doc.Paragraph(sentence))
		}
		s.Add(doc.List(list.First(trial.Obstacles, mostObstacles)))
		if all := len(trial.Obstacles); all > mostObstacles {
			s.Add(doc.Note(fmt.Sprintf("These are the first %d. The table of obstacles in the report lists all %d.", mostObstacles, all)))
			t := &doc.Table{ID: "obstacles", Title: "Why the case does not allow the plan", Note: trial.Title}
			doc.AddColumn(t, doc.Prose("Obstacle"), trial.Obstacles)
			r.AddTable("Obstacles", t).Under(RegretTopic, doc.Supporting)
		}
		if trial.PlanCost.Set && trial.BestCost.Set {
			r.addTrialFigures(s, trial, trial.Trial == against.DemandOnly)
		}
	}
}

// addTrialFigures adds the costs of a trial, and its chances of building. Those of a
// trial on demand alone say so, since a page may set them apart from their heading.
func (r *runReport) addTrialFigures(s *doc.Section, trial present.NamedTrial, isDemandOnly bool) {
	perYear, best, which := present.PerYear(trial.Currency), "Best plan", ""
	if isDemandOnly {
		which = ", only demand changed"
	}
	if trial.BestStatus != plan.Optimal {
		best = "Best plan found, not proven"
	}
	figures := doc.Figures{
		{Column: doc.Money("Old plan"+which, perYear), Value: trial.PlanCost},
		{Column: doc.Money(best+which, perYear), Value: trial.BestCost},
	}
	if trial.Regret.Value.Set {
		figures = append(figures, doc.Figure{Column: doc.Money("Regret"+which, perYear), Value: trial.Regret.Value})
	}
	chart := &doc.Chart{
		Form: doc.Columns, Title: "Chance of building, by band" + which, X: doc.Text("Band"), Y: doc.Percent("Chance of building"),
		Series: []doc.Series{{Name: "Old plan", Color: grey}, {Name: "Best plan", Color: present.NewPlantColor}},
	}
	for j, old := range trial.Bands {
		chart.Categories = append(chart.Categories, old.Band)
		chart.Series[0].Y = append(chart.Series[0].Y, old.BuildProbability)
		chart.Series[1].Y = append(chart.Series[1].Y, trial.BestBands[j].BuildProbability)
	}
	s.Add(figures, chart)
	t := coverTable("The old plan and the best plan, by band", "Old plan", trial.Bands, "Best plan", trial.BestBands)
	t.Note = trial.Title
	r.AddTable("Old and best plan", t).Under(RegretTopic, doc.Supporting)
}
