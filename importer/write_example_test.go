package importer_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// save writes a workbook to a new folder, and returns it with what removes that.
func save(write func(io.Writer) error) (file importer.File, remove func()) {
	var workbook bytes.Buffer
	dir, err := os.MkdirTemp("", "example")
	file.Path = filepath.Join(dir, "case.xlsx")
	if err := errors.Join(err, write(&workbook), os.WriteFile(file.Path, workbook.Bytes(), 0o600)); err != nil {
		log.Fatal(err)
	}
	return file, func() { _ = os.RemoveAll(dir) }
}

func mustRead(file importer.File) *importer.Input {
	input, err := file.Read()
	if err != nil {
		log.Fatal(err)
	}
	return input
}

func smallPlan() *expansion.Case {
	return &expansion.Case{
		Name: "island", FirstYear: 2030, LastYear: 2039, DiscountRate: 0.06, UnservedCost: 5000,
		Candidates: []expansion.Candidate{{Name: "Engine", CapitalCostPerMW: 1e6, LifeYears: 25}},
		Hours:      expansion.Hours{Load: []float64{12, 8}, Duration: []float64{760, 8000}},
	}
}

func ExampleWriteCase() {
	c := smallPlan()
	file, remove := save(func(w io.Writer) error { return importer.WriteCase(w, c) })
	defer remove()
	fmt.Println(mustRead(file).Content.Hash() == c.Hash())
	// Output: true
}

func ExampleWriteTemplate() {
	example := mustRead(importer.File{Path: "testdata/messy/clean.xlsx"}).Case
	file, remove := save(func(w io.Writer) error { return importer.WriteTemplate(w, example) })
	defer remove()
	fmt.Println(mustRead(file).Case.Hash() == example.Hash())
	// Output: true
}

// What a one-year case cannot say is left blank, so the workbook is refused until
// it has been filled in.
func ExampleWriteExpansionTemplate() {
	oneYear := mustRead(importer.File{Path: "testdata/messy/clean.xlsx"}).Case
	file, remove := save(func(w io.Writer) error { return importer.WriteExpansionTemplate(w, oneYear) })
	defer remove()
	_, err := file.Read()
	if refused, ok := errors.AsType[*importer.RefusedError](err); ok {
		fmt.Println(refused.Problems[0].Sheet, refused.Problems[0].Cell)
	}
	// Output: Case B5
}

func ExampleFile_WriteMarked() {
	faulty := importer.File{Path: "testdata/messy/blank-cost.xlsx"}
	_, err := faulty.Read()
	refused, _ := errors.AsType[*importer.RefusedError](err)
	marked, remove := save(func(w io.Writer) error { return faulty.WriteMarked(w, refused.Problems, refused.Warnings) })
	defer remove()

	// The marks do not change what the copy means.
	_, err = marked.Read()
	again, _ := errors.AsType[*importer.RefusedError](err)
	fmt.Println(again.Problems[0] == refused.Problems[0])
	// Output: true
}

func ExampleFile_WriteDemand() {
	fleet := importer.File{Path: "testdata/messy/clean.xlsx"}
	bands, err := fleet.ReadBands()
	if err != nil {
		log.Fatal(err)
	}
	demand := &plan.Case{Bands: bands, Scenarios: []plan.Scenario{{Name: "2029", Probability: 1, DemandMW: []float64{1500, 600, 300}}}}
	file, remove := save(func(w io.Writer) error {
		_, err := fleet.WriteDemand(w, demand)
		return err
	})
	defer remove()
	fmt.Println(mustRead(file).Case.Scenarios)
	// Output: [{2029 1 [1500 600 300]}]
}

func ExampleFile_WriteHours() {
	into, removeOld := save(func(w io.Writer) error { return importer.WriteCase(w, smallPlan()) })
	defer removeOld()
	file, remove := save(func(w io.Writer) error {
		_, err := into.WriteHours(w, expansion.Hours{Load: []float64{9, 11, 14}})
		return err
	})
	defer remove()
	c := mustRead(file).Content.(*expansion.Case)
	fmt.Println(c.Candidates[0].Name, c.Hours.Load)
	// Output: Engine [9 11 14]
}
