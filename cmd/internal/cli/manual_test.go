package cli_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/importer/table"
)

// sheetInManual matches a paragraph that opens with a sheet's name, and the table after it.
var sheetInManual = regexp.MustCompile(`(?m)^\*\*(\w+)\*\* .*\n\n((?:\|.*\n)+)`)

// fillIn types the manual's tables into a template, under the headers that it has.
func (d desk) fillIn(path, manual string) {
	file, err := excelize.OpenFile(path)
	d.check(err)
	for _, found := range sheetInManual.FindAllStringSubmatch(manual, -1) {
		sheet := found[1]
		stored, err := file.GetRows(sheet)
		d.check(err)
		var typed [][]string
		for line := range strings.Lines(found[2]) {
			typed = append(typed, strings.Split(strings.TrimSpace(line), "|")[1:])
		}
		for i, cells := range typed[2:] {
			row := i + 2
			if sheet == "Case" {
				row = 1 + slices.IndexFunc(stored, func(r []string) bool { return r[0] == strings.TrimSpace(cells[0]) })
			}
			for j, cell := range cells[:len(cells)-1] {
				column := 1 + slices.Index(stored[0], strings.TrimSpace(typed[0][j]))
				d.check(file.SetCellDefault(sheet, table.Address(column, row), strings.TrimSpace(cell)))
			}
		}
	}
	d.check(file.Save())
}

// TestTheWalkThrough follows docs/first-plan.md, whose costs must be the ones printed.
func TestTheWalkThrough(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	page, err := os.ReadFile("../../../docs/first-plan.md")
	d.check(err)
	var printed string
	for _, found := range regexp.MustCompile(`(?m)^    capplan (.*)`).FindAllStringSubmatch(string(page), -1) {
		args := strings.Fields(strings.ReplaceAll(found[1], `"`, ""))
		for i, arg := range args {
			if strings.HasSuffix(arg, ".xlsx") {
				args[i] = d.path(arg)
			}
		}
		stdout, stderr := d.run(0, args...)
		printed += stdout
		if strings.Contains(stderr, "warning") {
			t.Errorf("%s warns:\n%s", found[0], stderr)
		}
		if args[0] == "template" {
			d.fillIn(args[1], string(page))
		}
	}
	costs := regexp.MustCompile(`[\d,.]+ million`).FindAllString(string(page), -1)
	if len(costs) == 0 {
		t.Error("the page gives no cost")
	}
	for _, cost := range costs {
		if !strings.Contains(printed, cost) {
			t.Errorf("the page says %s, but the commands print:\n%s", cost, printed)
		}
	}
}
