package terminal

import (
	"strings"
	"testing"

	"github.com/capplan/capplan/reports/document"
)

func TestAWindowWrapsWordsButNeverCutsThem(t *testing.T) {
	var out strings.Builder
	p := &Printer{w: &out, width: 30}
	p.Item("the report is in a/path/too/long/for/any/one/line.xlsx now")
	table := document.NewTable("", "", document.Number("MW", ""), document.Prose("Build"))
	table.Row(1250, "2 × Combined cycle and 1 × Gas turbine")
	p.Table(table)

	const want = `  - the report is in
    a/path/too/long/for/any/one/line.xlsx
    now
    MW  Build
──────────────────────────────
 1,250  2 × Combined cycle
        and 1 × Gas turbine
`
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestTheNextLineRubsOutTheStatus(t *testing.T) {
	var out strings.Builder
	p := &Printer{w: &out, width: 30}
	p.Status("gap 2%")
	p.Textf("Done")
	if want := "gap 2%\r" + strings.Repeat(" ", len("gap 2%^C")) + "\rDone\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
