package table_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/importer/table"
)

// randomFormula draws on numbers, text, blanks and TRUE in A1:E6.
func randomFormula(r *rand.Rand, depth int) string {
	oneOf := func(words string) string {
		all := strings.Fields(words)
		return all[r.IntN(len(all))]
	}
	if depth == 0 {
		return oneOf(`A1 A2 A3 A4 B1 C2 C3 D1 E1 E2 E3 E4 E5 0 1 2 3 0.1 0.9 2.5 7% -1 "gas" ""`)
	}
	pattern := oneOf(`#+# #-# #*# #/# (#-#)*# -#^2 2^-# #&# IF(#=#,#,#) IF(#<>#,#,#) IF(#<=#,#,#) IF(#>#,#,#) IF(#,#,#)
		SUM(@,#) AVERAGE(@,#) AVERAGE(@) MIN(@) MAX(@,#) ABS(#) SQRT(#) ROUND(#,1) ROUNDUP(#,-1) ROUNDDOWN(#,2) PMT(7%,#,#)
		SUMPRODUCT(@,@) INDEX(@,#) INDEX(A1:E6,#,#) MATCH(#,@,0) VLOOKUP(#,A1:E6,3,FALSE) VLOOKUP(#,B1:E6,4,0)`)
	var formula strings.Builder
	for _, c := range pattern {
		switch c {
		case '#':
			formula.WriteString(randomFormula(r, r.IntN(depth)))
		case '@':
			formula.WriteString(oneOf("A1:A6 B1:B6 C1:C6 D1:D6 E1:E6 A2:E2 A1:C3"))
		default:
			formula.WriteRune(c)
		}
	}
	return formula.String()
}

func TestLibreOfficeAgreesWithEachResult(t *testing.T) {
	soffice, err := exec.LookPath("soffice")
	if err != nil {
		t.Skip("LibreOffice (soffice) is not installed")
	}
	formulas, r := slices.Sorted(maps.Keys(formulaResults)), rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		formulas = append(formulas, randomFormula(r, 3))
	}
	file, folder := excelize.NewFile(), t.TempDir()
	for i, row := range [][]any{{10, "Gas", 1, nil, 0.1}, {20, "Coal", 2, nil, -2.675}, {30, "Gas", 3, nil, 1250}, {"5", nil, nil, nil, 0}, {nil, nil, nil, nil, true}} {
		err = errors.Join(err, file.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	for i, formula := range formulas {
		err = errors.Join(err, file.SetCellFormula("Sheet1", fmt.Sprint("H", i+1), formula))
	}
	unsaved := filepath.Join(folder, "formulas.xlsx")
	if err := errors.Join(err, file.SaveAs(unsaved)); err != nil {
		t.Fatal(err)
	}
	convert := exec.CommandContext(t.Context(), soffice, "-env:UserInstallation=file://"+filepath.ToSlash(folder)+"/profile",
		"--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(folder, "saved"), unsaved)
	if output, err := convert.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	results := func(path string) map[int]table.Cell {
		sheet, err := load(path)
		if err != nil {
			t.Fatal(err)
		}
		cells := map[int]table.Cell{}
		for _, row := range sheet.Rows {
			cells[row.Number-1] = row.At(8)
		}
		return cells
	}
	ours, theirs := results(unsaved), results(filepath.Join(folder, "saved", "formulas.xlsx"))
	compared := 0
	for i, formula := range formulas {
		got, want := ours[i], theirs[i]
		if got.Kind == table.Error {
			continue
		}
		compared++
		if truth, isTruth := map[string]float64{"TRUE": 1, "FALSE": 0}[want.Text]; isTruth && got.Kind == table.Number {
			want = table.Cell{Number: truth} // LibreOffice passes the format of TRUE on to sums.
		}
		if got.Text != want.Text || math.Abs(got.Number-want.Number) > 1e-13*math.Abs(want.Number) {
			t.Errorf("=%s gave %q, and in LibreOffice %q", formula, got, want)
		}
	}
	if compared < len(formulas)/3 {
		t.Errorf("only %d of %d formulas were calculated", compared, len(formulas))
	}
	t.Logf("compared %d of %d formulas", compared, len(formulas))
}
