package importer_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

var update = flag.Bool("update", false, "rewrite the manual's tables of columns")

func columnReference(model *schema.Model) string {
	var text strings.Builder
	for _, sheet := range model.Sheets {
		optional := " (optional)"
		if sheet.Required {
			optional = ""
		}
		fmt.Fprintf(&text, "\n### %s%s\n\n%s Also named: %s.\n", sheet.Name, optional, sheet.Help, strings.Join(sheet.Aliases, ", "))
		text.WriteString(columnTable("Name", sheet.Columns))
		for _, column := range sheet.Columns {
			if column.Choices != nil {
				text.WriteString(columnTable("`"+column.Name+"`", column.Choices))
			}
		}
	}
	return text.String() + "\n"
}

func columnTable(title string, columns []*schema.Column) string {
	rows := []string{"", "| " + title + " | Unit and range | Meaning | Also named |", "| --- | --- | --- | --- |"}
	for _, column := range columns {
		name, unit, help := "`"+column.Name+"`", "text", column.Help
		if column.Required && slices.Contains(column.Sheet.Columns, column) {
			name = "**" + name + "**"
		}
		if column.Unit == schema.UnitShare || column.Unit == schema.UnitYear {
			unit = string(column.Unit)
		} else if column.Numeric() {
			unit = fmt.Sprintf("%s, %s", column.Unit, column.Range())
		}
		if column.Default.Set && slices.Contains(column.Sheet.Columns, column) {
			help += fmt.Sprintf(" Blank: %g.", column.Default.Value)
		}
		rows = append(rows, fmt.Sprintf("| %s | %s | %s | %s |", name, unit, help, strings.Join(column.Aliases, ", ")))
	}
	return strings.Join(rows, "\n") + "\n"
}

func TestManualListsEveryColumn(t *testing.T) {
	const start, end = "<!-- Written by: go test ./importer -run Manual -update -->\n", "<!-- End of the written part -->"
	for path, model := range map[string]*schema.Model{"../docs/workbook.md": plan.Model, "../docs/expansion-workbook.md": expansion.Model} {
		page, err := os.ReadFile(path)
		must(t, err)
		before, rest, _ := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), start)
		got, after, _ := strings.Cut(rest, end)
		if *update {
			must(t, os.WriteFile(path, []byte(before+start+columnReference(model)+end+after), 0o600))
		} else if diff := cmp.Diff(columnReference(model), got); diff != "" {
			t.Errorf("%s is out of step; run this test with -update (-want +got):\n%s", path, diff)
		}
	}
}
