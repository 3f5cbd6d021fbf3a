package importer_test

import (
	"fmt"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/schema"
)

func ExampleFile_Read() {
	input, err := importer.File{Path: "testdata/messy/total-row.xlsx"}.Read()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(schema.Setting(input.Content, "name"), "is a", input.Content.Schema().Name, "case")
	fmt.Println(input.Warnings[0], input.Warnings[0].AffectsCost)
	// Output:
	// riverside is a one-year case
	// Plants!A6: row 6 was skipped as a total false
}

func ExampleGroup() {
	var problems []importer.Problem
	for _, cell := range []string{"C2", "C3", "C4", "C5", "C9"} {
		problems = append(problems, importer.Problem{Sheet: "Plants", Cell: cell, Message: "capacity_mw is blank"})
	}
	fmt.Println(importer.Group(problems))
	// Output: [Plants!C2: capacity_mw is blank (likewise in rows 3 to 5, 9)]
}
