package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

func (a *app) printDemand(d *workbench.Demand, file string) {
	a.out.Document(d.Document(), false)
	if file != "" {
		a.out.Blank()
		a.out.Textf("Wrote %s to %s", d.Contents(), file)
	}
}

func (a *app) adviseOnDemand(d *workbench.Demand, file string) {
	printList(a.log, "The history has "+present.Count(len(d.Warnings), "warning")+":", d.Warnings)
	a.warn(d.Into, d.Dependents)
	a.printUnsolvable(d, cmp.Or(file, "The case"))
	switch {
	case a.json:
	case file == "":
		a.log.Blank()
		a.log.Textf("Nothing was written. Add -o FILE.xlsx for the workbook.")
	case d.Into == "":
		a.log.Blank()
		a.log.Textf("For a case that can be solved, add --into with the workbook of your fleet.")
	case len(d.Problems) > 0:
		a.suggest("To see the problems marked on a copy", "check", file, "-o", "marked.xlsx")
	default:
		a.suggest("To solve it and write the report", "run", file)
	}
}

func (a *app) printUnsolvable(d *workbench.Demand, name string) {
	if len(d.Problems) == 0 {
		return
	}
	unlisted := slices.DeleteFunc(slices.Clone(d.Problems), func(p importer.Problem) bool {
		return d.Weathers == nil && slices.ContainsFunc(d.Dependents, func(listed importer.Problem) bool { return listed.Sheet == p.Sheet && listed.Cell == p.Cell })
	})
	a.log.Blank()
	a.log.Headingf("%s cannot be solved yet. It has %s to mend:", name, present.Count(len(d.Problems), "problem"))
	if n := len(d.Problems) - len(unlisted); n > 0 {
		a.log.Item(fmt.Sprintf("the vanished bands in %s above. To keep the bands' names, leave out --bands and --hours", present.Count(n, "cell")))
	}
	for _, problem := range unlisted {
		a.log.Item(problem.String())
	}
}

// ask lists the columns, zones or encodings that the user must choose from.
func (a *app) ask(choice *demand.ChoiceError) {
	how, example := ", and repeat it to sum several", document.Exact("First figure", "")
	if choice.Option == demand.OptionEncoding {
		how, example = " the one that reads right", document.Text("Reads")
	}
	a.log.Textf("Error: %s: %s. Choose with --%s%s:", choice.Place, choice.Reason, choice.Option, how)
	a.log.Blank()
	t := document.NewTable("choices", "", document.Text("Give"), document.Text("Column"), example)
	for _, c := range choice.Choices {
		t.Row("--"+choice.Option+" "+terminal.Quote(c.Value), c.Letter, c.Example)
	}
	a.log.Table(t)
	a.exitWith(exitBadInput)
}
