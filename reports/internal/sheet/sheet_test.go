package sheet_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/internal/sheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// single returns a document whose only sheet is named S.
func single(layout document.Layout, blocks ...document.Block) *document.Document {
	d := &document.Document{}
	d.Add(layout, "S", "Title").Add(blocks...)
	return d
}

func waterfall(title string, amounts ...float64) *document.Chart {
	return &document.Chart{
		Form: document.Waterfall, Title: title, X: document.Text("Step"), Y: document.Money("Cost", "USD"),
		Categories: strings.Split("ABCDE"[:len(amounts)], ""), Series: []document.Series{{Y: amounts}},
		Captions: list.Map(amounts, present.Number),
	}
}

func readBack(t *testing.T, d *document.Document) *excelize.File {
	t.Helper()
	var buf bytes.Buffer
	if err := sheet.Write(&buf, d); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(&buf)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return file
}

// shown writes one column and returns what its cells show, and its width.
func shown(t *testing.T, column document.Column, cells ...any) ([]string, float64) {
	t.Helper()
	table := document.NewTable("", "", document.Text("Row"), column)
	for _, cell := range cells {
		table.Row("x", cell)
	}
	file := readBack(t, single(document.Sheet, table))
	const firstRow = 4
	rows, err := file.GetRows("S")
	if err != nil {
		t.Fatal(err)
	}
	got := make([]string, len(cells))
	for i := range cells {
		got[i] = strings.Join(rows[firstRow-1+i][1:], "")
	}
	if formula, _ := file.GetCellFormula("S", fmt.Sprint("B", firstRow)); formula != "" {
		t.Errorf("the first cell holds the formula %q", formula)
	}
	width, _ := file.GetColWidth("S", "B")
	return got, width
}

func TestNumberFormats(t *testing.T) {
	for name, tt := range map[string]struct {
		column document.Column
		cells  []any
		want   []string
	}{
		"small is not zero": {document.Number("N", ""), []any{1250.26, 0.004, 0.0}, []string{"1,250.3", "0.004", "0.0"}},
		"large money":       {document.Money("N", ""), []any{1.5e12, 12.4}, []string{"1,500,000,000,000", "12"}},
		"small money":       {document.Money("N", ""), []any{6.625, 1}, []string{"6.625", "1.000"}},
		"cents":             {document.Money("N", ""), []any{6.75, 1}, []string{"6.75", "1.00"}},
		"just under a half": {document.Money("N", ""), []any{242.62499999999997, -242.62499999999997}, []string{"242.62", "-242.62"}},
		"inputs":            {document.Exact("N", ""), []any{2.11399, 10}, []string{"2.11399", "10.00000"}},
		"own decimals":      {document.Quantity("N", ""), []any{1.5e8, 0.25}, []string{"150,000,000", "0.25"}},
		"to be copied":      {document.Verbatim("N"), []any{12345.678901, 3}, []string{"12,345.678901", "3"}},
		"blanks":            {document.Number("N", ""), []any{math.NaN(), math.Inf(1), plan.Optional{}, time.Time{}}, []string{"", "", "", ""}},
		"before 1900":       {document.Mixed("N"), []any{time.Date(1850, 5, 3, 0, 0, 0, 0, time.UTC)}, []string{"1850-05-03 00:00"}},
		"dates in UTC":      {document.Mixed("N"), []any{time.Date(2026, 5, 3, 9, 30, 0, 0, time.FixedZone("", 9*3600))}, []string{"2026-05-03 00:30"}},
	} {
		got, width := shown(t, tt.column, tt.cells...)
		for i := range got {
			got[i] = strings.TrimSpace(got[i])
		}
		if !slices.Equal(got, tt.want) {
			t.Errorf("%s: got %q, want %q", name, got, tt.want)
		}
		if width < float64(len(got[0]))*0.9 {
			t.Errorf("%s: a width of %v is too narrow for %s", name, width, got[0])
		}
	}
}

func TestTextIsKept(t *testing.T) {
	want := []string{"=1+1", "001", " padded ", "two\nlines", "a\rb", "bell\a", "_x0041_", "_x005F_x0041_", "<&>", "𠮷田 1号"}
	var cells []any
	for _, text := range want {
		cells = append(cells, text)
	}
	if got, _ := shown(t, document.Text("T"), cells...); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLongSheetKeepsItsTextAndWidths(t *testing.T) {
	for _, text := range []string{" =1+1 <&>\n東京 ", "bell\a _x0041_"} {
		got, width := shown(t, document.Text("T"), slices.Repeat([]any{text}, 10_000)...)
		_, wantWidth := shown(t, document.Text("T"), text)
		if got = slices.Compact(got); !slices.Equal(got, []string{text}) || width != wantWidth {
			t.Errorf("got %q at width %v, want %q at %v", got, width, text, wantWidth)
		}
	}
}

func TestOverlongTextIsCutVisibly(t *testing.T) {
	got, _ := shown(t, document.Text("T"), strings.Repeat("𠮷", 20_000))
	if want := strings.Repeat("𠮷", 16_383) + "…"; got[0] != want {
		t.Errorf("got %d bytes, want %d", len(got[0]), len(want))
	}
}

func TestTextIsSharedForPreviews(t *testing.T) {
	kind, err := readBack(t, single(document.Sheet)).GetCellType("S", "A1")
	if err != nil || kind != excelize.CellTypeSharedString {
		t.Errorf("the title's type is %v (%v), want a shared string", kind, err)
	}
}

func TestFiguresOverWideColumnsAreAllShown(t *testing.T) {
	long := strings.Repeat("word ", 50)
	table := document.NewTable("", "", document.Prose("P"), document.Prose("Q"))
	table.Row(long, long)
	var figures document.Figures
	for i := range 4 {
		figures = append(figures, document.Figure{Column: document.Exact("N", ""), Value: i + 1})
	}
	rows, err := readBack(t, single(document.Sheet, figures, table)).GetRows("S")
	if want := []string{"1", "2", "3", "4"}; err != nil || !slices.Equal(rows[3], want) {
		t.Errorf("got %q (%v), want %q", rows[3], err, want)
	}
}

func TestAppendKeepsOtherSheetsAndReplacesItsOwn(t *testing.T) {
	first := single(document.Sheet, document.Paragraph("Old"))
	first.Add(document.Sheet, "Mine", "My title")
	var before, after bytes.Buffer
	if err := sheet.Write(&before, first); err != nil {
		t.Fatal(err)
	}
	if err := sheet.Append(&after, &before, single(document.Page, document.Paragraph("New"), waterfall("Bridge", 1, 2, 3))); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(&after)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	replaced, _ := file.GetCellValue("S", "A2")
	kept, _ := file.GetCellValue("Mine", "A1")
	got := append(file.GetSheetList(), replaced, kept)
	if want := []string{"S", "Mine", "Chart data", "New", "My title"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSheetNamesAreLegalAndUnique(t *testing.T) {
	book, long := &document.Document{}, strings.Repeat("長", 40)
	for _, name := range []string{"../x", "'O'Hare'", "[a]:b?", "", "history", "Plan", "PLAN", long, long} {
		book.Add(document.Sheet, name, "Title")
	}
	want := []string{
		".. x", "O Hare", "a b", "Sheet", "history (2)", "Plan", "PLAN (2)",
		strings.Repeat("長", 30) + "…", strings.Repeat("長", 26) + "… (2)",
	}
	if got := readBack(t, book).GetSheetList(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFilteredTableStillFitsThePage(t *testing.T) {
	table := document.NewTable("", "", document.Exact("N", ""))
	for i := range 50 {
		table.Row(i)
	}
	book := single(document.Sheet, table)
	props, err := readBack(t, book).GetSheetProps("S")
	if err != nil || props.FitToPage == nil || !*props.FitToPage {
		t.Errorf("the sheet is not fitted to the page (%v)", err)
	}
}

func TestLabelKeepsWhatTellsNamesApart(t *testing.T) {
	chart := &document.Chart{Categories: []string{"Super\npeak", "東京湾岸第二火力発電所更新計画 第2号機"}, Series: []document.Series{{Y: []float64{1, 2}}}}
	rows, err := readBack(t, single(document.Page, chart)).GetRows("Chart data")
	if err != nil {
		t.Fatal(err)
	}
	got := []string{rows[len(rows)-2][0], rows[len(rows)-1][0]}
	if want := []string{"Super peak", "東京湾岸第二火力発… 第2号機"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLongSheetListsItsColumnsInOrder(t *testing.T) {
	table := document.NewTable("", "", document.Text("A"), document.Text("A longer heading"), document.Text("C"))
	for range 10_000 {
		table.Row("a", "b", strings.Repeat("c", 30))
	}
	part, _ := readBack(t, single(document.Sheet, table)).Pkg.Load("xl/worksheets/sheet1.xml")
	var worksheet struct {
		Columns []struct {
			Min int `xml:"min,attr"`
		} `xml:"cols>col"`
	}
	if err := xml.Unmarshal(part.([]byte), &worksheet); err != nil || len(worksheet.Columns) < 3 {
		t.Fatal(worksheet, err)
	}
	for i, column := range worksheet.Columns {
		if column.Min != i+1 {
			t.Errorf("column %d is listed in place %d", column.Min, i+1)
		}
	}
}

func TestLongFooterFits(t *testing.T) {
	book := single(document.Sheet)
	book.Footer = strings.Repeat("&", 500)
	footer, err := readBack(t, book).GetHeaderFooter("S")
	if err != nil || !strings.Contains(footer.OddFooter, strings.Repeat("&&", 99)+"…") {
		t.Errorf("footer = %+v, %v; want each & doubled", footer, err)
	}
}

type savedCells struct {
	Reference string   `xml:"f"`
	Values    []string `xml:"numCache>pt>v"`
}

func TestChartsCarryTheirValues(t *testing.T) {
	book := single(document.Page, waterfall("A <bridge> & more", 100, 30, -50, 80))
	part, _ := readBack(t, book).Pkg.Load("xl/charts/chart1.xml")

	var chart struct {
		Title  string       `xml:"chart>title>tx>rich>p>r>t"`
		Series []savedCells `xml:"chart>plotArea>barChart>ser>val>numRef"`
	}
	if err := xml.Unmarshal(part.([]byte), &chart); err != nil {
		t.Fatal(err)
	}
	want := []savedCells{
		{"'Chart data'!$B$7:$B$10", []string{"100", "80"}},
		{"'Chart data'!$C$7:$C$10", []string{"100", "80"}},
		{"'Chart data'!$D$7:$D$10", []string{"30"}},
		{"'Chart data'!$E$7:$E$10", []string{"50"}},
		{"'Chart data'!$F$7:$F$10", nil},
		{"'Chart data'!$G$7:$G$10", nil},
	}
	if diff := cmp.Diff(want, chart.Series); diff != "" || chart.Title != "A <bridge> & more" {
		t.Errorf("title %q, series (-want +got):\n%s", chart.Title, diff)
	}
}

func TestWaterfallCrossesZero(t *testing.T) {
	book := single(document.Page, waterfall("Bridge", 100, -130, -10, 90, 50))
	rows, err := readBack(t, book).GetRows("Chart data", excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	want := [][]string{
		{"Step", "Base", "Total", "Increase", "Decrease", "Increase below zero", "Decrease below zero"},
		{"A\n100", "", "100"},
		{"B\n-130", "0", "", "", "100", "", "-30"},
		{"C\n-10", "-30", "", "", "", "", "-10"},
		{"D\n90", "0", "", "50", "", "-40"},
		{"E\n50", "", "50"},
	}
	if diff := cmp.Diff(want, rows[5:]); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestWhatExcelCannotHoldIsRefused(t *testing.T) {
	table := func(columns int) *document.Table {
		t := document.NewTable("", "", slices.Repeat([]document.Column{document.Number("N", "")}, columns)...)
		t.Row(1)
		return t
	}
	for name, d := range map[string]*document.Document{
		"256 series":     single(document.Sheet, &document.Chart{Categories: []string{"A"}, Series: slices.Repeat([]document.Series{{Y: []float64{1}}}, 256)}),
		"16,385 columns": single(document.Sheet, table(16_385)),
		"13 on a page":   single(document.Page, table(13)),
	} {
		if err := sheet.Write(io.Discard, d); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
