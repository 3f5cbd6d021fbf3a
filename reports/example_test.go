package reports_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

// quayRound solves a version of a case in which one plant gives 80,000 MWh a year.
func quayRound(number int, date string, vom float64) present.Compared {
	c := &plan.Case{
		Name: "quay", Currency: "EUR",
		Plants:     []plan.Plant{{Name: "Quay", CapacityMW: plan.Some(100), VOMPerMWh: vom}},
		Bands:      []plan.Band{{Name: "Peak", Hours: 1000, Levels: []plan.Level{{DemandMW: 80, Probability: 1}}}},
		Candidates: []plan.Candidate{{Name: "Turbine", FixedCost: 50_000, CostPerMWh: 30}},
	}
	result, err := solver.Solve(context.Background(), c, plan.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	input := plan.Version{Case: c.Name, Number: number, AsOf: date}
	return present.Compared{Case: c, Run: &plan.Run{ID: int64(number), Input: input, Result: *result}}
}

// printSentences prints the paragraphs and lists with which a document opens.
func printSentences(d *document.Document) {
	for _, block := range d.Blocks(document.Brief, "") {
		switch block := block.(type) {
		case document.Paragraph:
			fmt.Println(block)
		case document.List:
			for _, sentence := range block {
				fmt.Println(sentence)
			}
		}
	}
}

func ExampleComparisonDocument() {
	first, last := quayRound(1, "2030-03-31", 10), quayRound(2, "2031-03-31", 12)
	bridge, err := study.NewBridge(context.Background(), study.BridgeEnd{Case: first.Case, Result: &first.Run.Result},
		study.BridgeEnd{Case: last.Case, Result: &last.Run.Result}, study.BridgeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	inputs := present.NewDifference(first.Run.Input, first.Case, last.Run.Input, last.Case)
	printSentences(reports.ComparisonDocument(&present.Comparison{Runs: []present.Compared{first, last}, Inputs: inputs, Bridge: bridge}))
	// Output:
	// quay@2 (run 2) costs 160,000 EUR a year more than quay@1 (run 1) (+20%).
	// The build decision stands: neither plan needs new plant.
	// Variable O&M of Quay up from 10 to 12.
}

func ExampleDifferenceDocument() {
	first, last := quayRound(1, "2030-03-31", 10), quayRound(2, "2031-03-31", 12)
	printSentences(reports.DifferenceDocument(present.NewDifference(first.Run.Input, first.Case, last.Run.Input, last.Case)))
	// Output: Variable O&M of Quay up from 10 to 12.
}

func ExampleHistoryDocument() {
	h := &present.History{Case: "quay"}
	for _, solved := range []present.Compared{quayRound(1, "2030-03-31", 10), quayRound(2, "2031-03-31", 12)} {
		h.Rounds = append(h.Rounds, present.Round{Version: solved.Run.Input, Case: solved.Case, Run: solved.Run})
	}
	printSentences(reports.HistoryDocument(h))
	// Output: The expected cost went up 20%, from 800,000 EUR a year in version 1 (2030-03-31) to 960,000 EUR a year in version 2 (2031-03-31).
}

func ExampleRunDocument() {
	solved := quayRound(1, "2030-03-31", 10)
	d := reports.RunDocument(solved.Case, solved.Run)
	fmt.Println(d.Title)
	for _, block := range d.Blocks(document.Brief, "") {
		if figures, ok := block.(document.Figures); ok {
			fmt.Println(figures[0].Column.Name, figures[0].Text(), figures[0].Column.Unit)
		}
	}
	// Output:
	// Capacity plan: quay
	// Expected cost 800,000 EUR a year
}

func ExampleAssessmentDocument() {
	solved := quayRound(1, "2030-03-31", 10)
	risk, err := study.Assess(context.Background(), solved.Case, &solved.Run.Result, study.AssessOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(reports.AssessmentDocument(solved.Case, solved.Run, risk, nil).Topics(document.Brief))
	// Output: [Risk]
}

func ExampleWrite() {
	first, last := quayRound(1, "2030-03-31", 10), quayRound(2, "2031-03-31", 12)
	d := reports.DifferenceDocument(present.NewDifference(first.Run.Input, first.Case, last.Run.Input, last.Case))
	var file bytes.Buffer
	if err := reports.Write(&file, d); err != nil {
		log.Fatal(err)
	}
	workbook, err := excelize.OpenReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Join(workbook.GetSheetList(), ", "))
	// Output: Summary, Input changes, Chart data
}

func ExampleStudyDocument() {
	c := quayRound(1, "2030-03-31", 10).Case
	sweep, err := study.NewStudy(c, study.Design{Tornado: true})
	if err == nil {
		err = study.Sweep(context.Background(), c, sweep, func([]plan.Point) error { return nil }, nil)
	}
	if err != nil {
		log.Fatal(err)
	}
	for _, section := range reports.StudyDocument(c, sweep).Sections[:2] {
		fmt.Println(section.Name)
	}
	// Output:
	// Summary
	// Ranking
}
