package workbench_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// byHand is an edit as an analyst would make it in Excel.
type byHand struct {
	sheet     string
	columns   []string
	key, name string // only rows with this name in this column; blank: all
	retype    func(old float64) float64
}

func (h byHand) do(t *testing.T, book *excelize.File) {
	t.Helper()
	rows, err := book.GetRows(h.sheet, excelize.Options{RawCellValue: true})
	must(t, err)
	for r, row := range rows[1:] {
		if h.key != "" && row[slices.Index(rows[0], h.key)] != h.name {
			continue
		}
		for c, heading := range rows[0] {
			if slices.Contains(h.columns, heading) {
				old, _ := strconv.ParseFloat(append(row, make([]string, c+1)...)[c], 64) // a blank is 0
				cell, _ := excelize.CoordinatesToCellName(c+1, r+2)
				must(t, book.SetCellFloat(h.sheet, cell, h.retype(old), 20, 64)) // its default would cut digits off
			}
		}
	}
}

// sampleEdits returns edits that fit the case, each with the same edit by hand.
func sampleEdits(c *plan.Case, dice *rand.Rand) (edits []string, hands []byHand) {
	add := func(edit string, hand byHand) {
		if len(edits) == 0 || dice.IntN(2) == 0 {
			edits, hands = append(edits, edit), append(hands, hand)
		}
	}
	plant, band := c.Plants[dice.IntN(len(c.Plants))], c.Bands[dice.IntN(len(c.Bands))]
	demand, inBand := []string{"demand_mw"}, byHand{"Scenarios", []string{"demand_mw"}, "band", band.Name, func(v float64) float64 { return v + 12.5 }}
	for _, b := range c.Bands {
		demand = append(demand, b.Name)
	}
	if c.Joint() {
		inBand.columns, inBand.key = []string{band.Name}, ""
	}
	add("demand*=1.05", byHand{"Scenarios", demand, "", "", func(v float64) float64 { return v * 1.05 }})
	add(fmt.Sprintf("demand[%s]+=12.5", band.Name), inBand)
	add("co2_price=60", byHand{"Case", []string{"value"}, "setting", "co2_price", func(float64) float64 { return 60 }})
	add(fmt.Sprintf("plants[%s].capacity_mw=0", plant.Name), byHand{"Plants", []string{"capacity_mw"}, "plant", plant.Name, func(float64) float64 { return 0 }})
	add("plants.vom_per_mwh+=1.1", byHand{"Plants", []string{"vom_per_mwh"}, "", "", func(v float64) float64 { return v + 1.1 }})
	add("candidates.fixed_cost/=4", byHand{"Candidates", []string{"fixed_cost"}, "", "", func(v float64) float64 { return v / 4 }})
	if plant.Fuel != "" && !slices.ContainsFunc(c.Plants, func(p plan.Plant) bool { return p.Fuel == plant.Fuel && !p.FuelPrice.Set }) {
		add(fmt.Sprintf("plants[fuel=%s].fuel_price*=1.2", plant.Fuel), byHand{"Plants", []string{"fuel_price"}, "fuel", plant.Fuel, func(v float64) float64 { return v * 1.2 }})
	}
	return edits, hands
}

func TestVariantEqualsTheSameEditInTheWorkbook(t *testing.T) {
	bench, ctx, path := newBench(t), t.Context(), filepath.Join(t.TempDir(), "edited.xlsx")
	for seed := range uint64(24) {
		c := plantest.Shape{Plants: 5, Bands: 3, Levels: 4}.Mixed(seed)
		_, err := bench.Import(ctx, &importer.Input{Content: c}, workbench.ImportOptions{})
		must(t, err)
		edits, hands := sampleEdits(c, rand.New(rand.NewPCG(seed, 0)))
		variant, err := bench.SaveVariant(ctx, plan.Version{Case: c.Name, Number: 1}, edits, workbench.ImportOptions{Case: "variant"})
		must(t, err)

		var written bytes.Buffer
		must(t, importer.Write(&written, c))
		book, err := excelize.OpenReader(&written)
		must(t, err)
		for _, hand := range hands {
			hand.do(t, book)
		}
		must(t, errors.Join(book.SaveAs(path), book.Close()))
		input, err := importer.Read(path)
		must(t, err)

		stored, err := bench.Case(ctx, workbench.Ref(variant.Version))
		must(t, err)
		if stored.Content.Hash() != input.Case.Hash() {
			t.Errorf("seed %d, %q: the variant differs from the workbook by %+v", seed, edits, plan.Changes(input.Case, stored.Content))
		}
	}
}
