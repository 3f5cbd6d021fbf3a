package table_test

import (
	"fmt"
	"html"
	"testing"

	"github.com/capplan/capplan/importer/table"
)

func TestShownFollowsTheNumberFormat(t *testing.T) {
	for _, test := range []struct {
		format string
		stored float64
		want   table.Amount
	}{
		{`#,##0.00`, 1250.5, table.Amount{Value: 1250.5}},
		{`0.0%`, 0.9, table.Amount{Value: 0.9}},
		{`0.00E+00`, 1500, table.Amount{Value: 1500}},
		{`#\ ##0;[Red](#\ ##0);"-"`, 1500, table.Amount{Value: 1500}},
		{`#,##0,`, 5e6, table.Amount{Value: 5000}},
		{`#,##0,.0`, 5e6, table.Amount{Value: 5000}},
		{`"$"0.0"M"`, 21.5, table.Amount{Value: 21.5, Unit: "$ M"}},
		{`\$0.0,,\ \M`, 21.5e6, table.Amount{Value: 21.5, Unit: "$ M"}},
		{`0"%"`, 5, table.Amount{Value: 5, Unit: "%"}},
		{`0\%`, 5, table.Amount{Value: 5, Unit: "%"}},
		{`[$€-2] 0.00`, 2, table.Amount{Value: 2, Unit: "€"}},
		{`[$-409]0.00`, 2, table.Amount{Value: 2}},
		{`_("$"* #,##0_);_("$"* \(#,##0\);_("$"* "-"_);_(@_)`, 40, table.Amount{Value: 40, Unit: "$"}},
		{`General" GW"`, 1.2, table.Amount{Value: 1.2, Unit: "GW"}},
		{`[Blue]0.0 MW`, 80, table.Amount{Value: 80, Unit: "MW"}},
		{`0"."0,"万円"`, 125000, table.Amount{Value: 12.5, Unit: "万円"}},
		{`[>=1000000]0.0,,"M";[>=1000]0.0,"k";0`, 2e6, table.Amount{Value: 2, Unit: "M"}},
		{`[>=1000000]0.0,,"M";[>=1000]0.0,"k";0`, 2500, table.Amount{Value: 2.5, Unit: "k"}},
		{`[>=1000000]0.0,,"M";[>=1000]0.0,"k";0`, 25, table.Amount{Value: 25}},
	} {
		book := parts(fmt.Sprintf(`<row><c s="1"><v>%v</v></c><c s="1"><f>A1</f></c></row>`, test.stored))
		book["xl/styles.xml"] = `<s><numFmts><numFmt numFmtId="164" formatCode="` + html.EscapeString(test.format) +
			`"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>`
		sheet, err := load(zipped(t, book))
		if err != nil {
			t.Fatal(err)
		}
		for _, cell := range sheet.Rows[0].Cells {
			if got := cell.Shown(); got != test.want || cell.Number != test.stored || cell.Kind != table.Number {
				t.Errorf("%v in the format %s is shown as %+v, want %+v", cell.Number, test.format, got, test.want)
			}
		}
	}
}
