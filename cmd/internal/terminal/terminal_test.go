package terminal_test

import (
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/words"
)

func TestJSONKeepsTextButHoldsNoControls(t *testing.T) {
	const want = "<東京> & \x1b[2J\u009b\u202e\x7f"
	var out strings.Builder
	if err := terminal.WriteJSON(&out, want); err != nil {
		t.Fatal(err)
	}
	if line := strings.TrimSpace(out.String()); words.Safe(line) != line {
		t.Errorf("JSON %q holds a control character", line)
	}
	var got string
	if err := json.Unmarshal([]byte(out.String()), &got); err != nil || got != want {
		t.Errorf("read back %q, %v; want %q", got, err, want)
	}
}

func TestQuoteSurvivesAShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs sh")
	}
	for _, want := range []string{"plain@2", "", "O'Hare; DROP", "$HOME *", `a\b"c`, "東京 1号", "#1?"} {
		got, err := exec.Command("sh", "-c", "printf %s "+terminal.Quote(want)).Output()
		if err != nil || string(got) != want {
			t.Errorf("the shell read %q, %v; want %q", got, err, want)
		}
	}
}

func TestTableAlignsWideLettersAndDropsBlankColumns(t *testing.T) {
	table := document.NewTable("", "", document.Text("Plant"), document.Text("Note"), document.Number("MW", ""))
	table.Row("東京 1号", "", 1250)
	table.Row("a\nb", "", 5)
	var out strings.Builder
	printer := terminal.NewPrinter(&out)
	printer.Status("a pipe gets no status line")
	printer.Table(table)

	const want = ` Plant        MW
─────────────────
 東京 1号  1,250
 a\nb          5
`
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestJSONIsIndentedAsTheStandardLibraryDoes(t *testing.T) {
	for _, value := range []any{nil, 1.5, []int{}, map[string]any{
		`a"{`: []any{`\`, `\",:[`, "東京", map[string]int{}, []any{[]int{}, true}, -1e-9}, "b": nil,
	}} {
		var out strings.Builder
		err := terminal.WriteJSON(&out, value)
		if want, _ := json.MarshalIndent(value, "", "  "); err != nil || out.String() != string(want)+"\n" {
			t.Errorf("got %s, %v; want %s", out.String(), err, want)
		}
	}
}
