package importer

import (
	"io"
	"time"

	"github.com/capplan/capplan/importer/internal/form"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

const (
	headersStep = "Dark headers are required. Pale ones may be left blank or deleted. Point at a header for its note."
	unitsStep   = "Money is in one currency. Each fuel is counted in any one unit, the same in its heat rate, price and limits."
	lastStep    = "Then drop the file on the Import page of the workbench, or run: capplan check FILE"
)

var oneYearSteps = []string{
	"Fill in Plants, Bands, Candidates and Scenarios. Case, Heat rates and Fuels may stay empty.",
	headersStep, unitsStep,
	"Scenarios has a second form, for futures that move all bands together: the columns scenario and probability, then a column of MW for each band.",
	lastStep,
}

var expansionSteps = []string{
	"1. On Case, give the years of the plan, the discount rate and the cost of unserved energy. All money is real: leave inflation out.",
	"2. On Plants, list the units that you have, and when each closes or may close. On Candidates, list what you could order, at its overnight cost.",
	"3. On Hours, paste a year of load, and a column from 0 to 1 for each wind or solar profile. The Demand page of the workbench fills it from " +
		"an operator's files, and so does: capplan demand LOAD.csv --into FILE -o NEW.xlsx",
	"4. On Outlook, give the forecast. A row with the quantity peak_mw, 2,000 under 2030 and 2,500 under 2040 means 2,050 MW in 2031, and 2,000 MW " +
		"before 2030. Type any years as headers.",
	"5. If the years ahead are uncertain, list them on Futures. With Base at 70% and High at 30%, known in 2032, the orders up to 2031 are the " +
		"same in both. Then give High its own row of peak_mw on Outlook. Futures, Fuels and Orders may stay empty.",
	headersStep, unitsStep, lastStep,
}

// WriteTemplate writes a one-year workbook to fill in, with every sheet and a
// guide to them. It holds the example, or nothing if that is nil.
func WriteTemplate(w io.Writer, example *plan.Case) error {
	if example == nil {
		example = &plan.Case{}
	}
	return writeGuided(w, formOf(example), oneYearSteps)
}

// WriteExpansionTemplate writes an expansion workbook to fill in, with every sheet
// and a guide to them. What it holds depends on from:
//
//   - nil: nothing.
//   - An expansion case: that case, as an example.
//   - A one-year case: its fleet, candidates, fuels and load, as far as they have
//     the same meaning in an expansion case.
//
// The cells that are left to fill in or to check are yellow, and the guide lists them.
func WriteExpansionTemplate(w io.Writer, from schema.Case) error {
	d := &draft{Case: &expansion.Case{}}
	switch from := from.(type) {
	case *expansion.Case:
		d.Case = from
	case *plan.Case:
		d.askForSettings()
		d.carryOver(from)
	default:
		d.askForSettings()
	}
	f := formOf(d.Case)
	f.Gaps, f.Years = d.gaps, forecastYears(time.Now().Year())
	return writeGuided(w, f, expansionSteps)
}

// forecastYears returns next year, and then the years that end in 0 or 5 for twenty more.
func forecastYears(thisYear int) []int {
	years := []int{thisYear + 1}
	for year := (thisYear+1)/5*5 + 5; len(years) <= 4; year += 5 {
		years = append(years, year)
	}
	return years
}

// writeGuided opens the workbook on its guide if that lists gaps.
func writeGuided(w io.Writer, f form.Form, steps []string) error {
	b := writeSheets(xlsx.New(), f, f.Case.Schema().Sheets)
	f.AddGuide(b, guideSheet, steps)
	if len(f.Gaps) > 0 {
		b.Show(guideSheet)
	}
	return b.Write(w)
}
