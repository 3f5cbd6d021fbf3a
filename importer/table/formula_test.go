package table_test

import (
	"fmt"
	"html"
	"strings"
	"testing"
)

// calculated returns the result of a formula that has no saved one, under:
//
//	10  Gas   1
//	20  Coal  2  (hidden)
//	30  Gas   3
//	5, as text
func calculated(t testing.TB, formula string) (string, error) {
	const row = `<row hidden="%t"><c><v>%d0</v></c><c t="str"><v>%s</v></c><c><v>%[2]d</v></c></row>`
	rows := fmt.Sprintf(row, false, 1, "Gas") + fmt.Sprintf(row, true, 2, "Coal") + fmt.Sprintf(row, false, 3, "Gas")
	sheet, err := load(zipped(t, parts(rows+`<row><c t="str"><v>5</v></c><c r="H4"><f>`+html.EscapeString(formula)+`</f></c></row>`)))
	if err != nil {
		return "", err
	}
	return sheet.Rows[len(sheet.Rows)-1].At(8).String(), nil
}

// The results are LibreOffice's: see TestLibreOfficeAgreesWithEachResult.
var formulaResults = map[string]string{
	`+A1*-2^2-10%`:                       "39.9",
	`100/5/2-2-3&A1`:                     "510",
	`1-0.9-0.1`:                          "0",
	`SUM(1,-0.9,-0.1)`:                   "0",
	`-1*0`:                               "0",
	`ROUNDUP(0.1+0.2,1)`:                 "0.3",
	`ROUNDDOWN(4.35*100,0)`:              "435",
	`ROUND(2.675,2)+ROUND(1250,-2)`:      "1302.68",
	`SUMPRODUCT(A1:A3,C1:C3)`:            "140",
	`AVERAGE(A1:A9)`:                     "20",
	`IF(D1="",1,2)+IF(D1=0,10,20)`:       "11",
	`IF(A1,3,1/0)`:                       "3",
	`IF(0.1+0.2=0.3,1,2)`:                "1",
	`INDEX(A1:A3,MATCH("coal",B1:B3,0))`: "20",
	`VLOOKUP(30,A1:C9,2,FALSE)`:          "Gas",
	`MIN(D1,5)`:                          "5",
	`ROUND(-PMT(7%,25,1000),4)`:          "85.8105",
}

func TestFormulasGiveASpreadsheetsResults(t *testing.T) {
	for formula, want := range formulaResults {
		if got, err := calculated(t, formula); got != want {
			t.Errorf("=%s gave %q, %v; want %s", formula, got, err, want)
		}
	}
}

func TestFormulasThatCouldComeOutWrongAreRefused(t *testing.T) {
	for formula, want := range map[string]string{
		`SUM(A1:A3*2)`:             "only Excel",
		`SUMIF(B1:B3,"Gas",A1:A3)`: "only Excel",
		`VLOOKUP(25,A1:C9,3)`:      "only Excel",
		`VLOOKUP(25,A1:C9,3,TRUE)`: "only Excel",
		`MATCH("G*",B1:B3,0)`:      "only Excel",
		`SUM(INDEX(A1:C3,0,1))`:    "only Excel",
		`SUBTOTAL(9,A1:A3)`:        "only Excel",
		`SUMPRODUCT(A1:A3,A1:C1)`:  "only Excel",
		`A4*2`:                     "only Excel",
		`SUM(A1:A3 A2:C2)`:         "only Excel",
		`H4+1`:                     "circular",
		`A1/D1`:                    "divides by zero",
		`MATCH(5,A1:A4,0)`:         "#N/A",
	} {
		if got, err := calculated(t, formula); !strings.Contains(got, want) {
			t.Errorf("=%s gave %q, %v; want an error that says %q", formula, got, err, want)
		}
	}
}

func FuzzFormula(f *testing.F) {
	for formula := range formulaResults {
		f.Add(formula)
	}
	f.Fuzz(func(t *testing.T, formula string) {
		first, _ := calculated(t, formula)
		if again, _ := calculated(t, formula); again != first {
			t.Errorf("=%s gave %q and then %q", formula, first, again)
		}
	})
}
