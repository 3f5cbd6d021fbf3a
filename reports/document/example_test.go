package document_test

import (
	"fmt"

	"github.com/capplan/capplan/reports/document"
)

func Example() {
	t := document.NewTable("bands", "Cover by band", document.Text("Band"),
		document.Number("Fleet covers", "MW").Summed(), document.Percent("Chance of building").At(document.Supporting))
	t.Row("Base", 1250.25, 0)
	t.Row("Peak", 300, 0.25)

	d := &document.Document{Title: "Capacity plan"}
	d.AddTable("Cover", t).AddAt(document.Exhaustive, document.Note("For the record."))

	for _, block := range d.Blocks(document.Brief) {
		brief := block.(*document.Table).Within(document.Brief)
		total, _ := brief.Total()
		decimals := brief.Decimals()
		for _, row := range append(brief.Rows, total) {
			for i, column := range brief.Columns {
				fmt.Printf("%8s", column.Format(row.Cells[i], decimals[i]))
			}
			fmt.Println()
		}
	}
	// Output:
	//     Base 1,250.3
	//     Peak   300.0
	//    Total 1,550.3
}
