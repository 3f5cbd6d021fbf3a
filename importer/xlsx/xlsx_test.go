package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/importer/table"
)

func reopened(t *testing.T, b *Book) (*Book, []byte) {
	t.Helper()
	var file bytes.Buffer
	if err := b.Write(&file); err != nil {
		t.Fatal(err)
	}
	again, err := Open(file.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return again, file.Bytes()
}

// bookOf returns a workbook whose sheets, given as names and contents, have that XML.
func bookOf(sheets ...string) *Book {
	b := New()
	for pair := range slices.Chunk(sheets, 2) {
		b.putSheet(pair[0], []byte(`<worksheet xmlns="`+mainSpace+`">`+pair[1]+`</worksheet>`))
	}
	return b
}

func (b *Book) sheetXML(name string) string { return string(b.read(b.sheetLink(name).target)) }

func wantIn(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%s\nlacks %s", got, want)
		}
	}
}

func TestFormulasThatReadASheet(t *testing.T) {
	d := &detacher{Book: bookOf("First", "", "O'Hare bands", "", "Bands", "", "Last", "", "Old Bands", ""), sheets: map[int]bool{1: true, 2: true}, words: map[string]string{"bandst": "BandsT"}}
	for formula, want := range map[string]bool{
		`2*Bands!B3`: true, `SUM(bands!A:A)`: true, `'O''Hare bands'!A1`: true, `SUM(First:Last!A1)`: true, `SUM(BandsT[[#All],[a'[b]])`: true,
		`ROWS(BandsT)`: true, `INDIRECT("Bands!A"&B1)`: true, `INDIRECT("Bands"&"!A1")`: true, `Last!A1:Bands!A1`: true,
		`'Old Bands'!A1`: false, `[1]Bands!A1`: false, `'[1]O''Hare bands'!A1`: false, `"Bands!A1"`: false, `MyBands!A1`: false,
		`Other[BandsT]`: false, `BandsT2[hours]`: false, `SUM('Last:Old Bands'!A1)`: false,
	} {
		if _, got := d.reads(formula); got != want {
			t.Errorf("%s reads the sheets: got %v, want %v", formula, got, want)
		}
	}
}

func TestDetach(t *testing.T) {
	b := bookOf("Bands", "<sheetData/>", "Mine", `<sheetData><row><c><f t="shared" si="0" ref="A1:A2">Bands!A1</f><v>1</v></c><c><f>Twice</f></c><c><f>A1</f></c></row>`+
		`<row><c><f t="shared" si="0"/><v>2</v></c></row></sheetData>`+
		`<conditionalFormatting><cfRule><formula>A1&gt;SUM(T[a])</formula></cfRule></conditionalFormatting>`+
		`<dataValidations><dataValidation><formula1>Bands!A:A</formula1></dataValidation></dataValidations>`)
	b.addLink(b.sheetLink("Bands").target, "table", b.create("xl/tables/table1.xml", typePrefix+"table+xml", []byte(`<table displayName="T"/>`)))
	b.addLink(b.sheetLink("Mine").target, "chart", b.create("xl/charts/chart1.xml", "chart", []byte(`<chart><f>Bands!A1:A2</f></chart>`)))
	b.addLink(b.sheetLink("Mine").target, "pivotCacheDefinition", b.create("xl/pivot1.xml", "pivot", []byte(`<p><worksheetSource name="T"/></p>`)))
	b.define("Mine", "Twice", "2*Once")
	b.define("Mine", "Once", "SUM(T[a])")
	b.define("Bands", "_xlnm.Print_Titles", "Bands!$1:$1")

	got := b.Detach([]string{"Bands"}, func(_ string, column, row int) table.Cell {
		return table.Cell{Kind: table.Number, Number: float64(10*row + column)}
	})
	want := []Dependent{
		{What: "the name Once", Table: "T"}, {What: "the name Twice", Table: "T"},
		{Sheet: "Mine", Column: 1, Row: 1}, {Sheet: "Mine", Column: 2, Row: 1, Table: "T"}, {Sheet: "Mine", Column: 1, Row: 2},
		{Sheet: "Mine", What: "a chart"}, {Sheet: "Mine", What: "a pivot table", Table: "T"}, {Sheet: "Mine", What: "a list, a rule or a sparkline", Table: "T"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("dependents (-want +got):\n%s", diff)
	}
	b.Remove("Bands")
	b, _ = reopened(t, b)
	wantIn(t, b.sheetXML("Mine"), `<c r="A1"><v>11</v></c><c r="B1"><v>12</v></c><c r="C1"><f>A1</f></c>`, `<c r="A2"><v>21</v></c>`, "SUM(#REF!)")
	wantIn(t, string(b.read(b.main)), `<definedNames><definedName name="Twice" localSheetId="0">2*Once</definedName><definedName name="Once" localSheetId="0">SUM(#REF!)</definedName></definedNames>`)
	if b.part("xl/tables/table1.xml") != nil || b.override("xl/tables/table1.xml") != nil {
		t.Error("the table outlived its sheet")
	}
}

func TestMarkKeepsPrefixesAndOrder(t *testing.T) {
	b := New()
	b.putSheet("S", []byte(`<x:worksheet xmlns:x="`+mainSpace+`"><x:cols><x:col min="2" max="2" style="1"/></x:cols>`+
		`<x:sheetData><x:row><x:c><x:v>1</x:v></x:c></x:row><x:row spans="1:3"><x:c><x:v>2</x:v></x:c><x:c r="C2"/></x:row></x:sheetData><x:pageMargins/><x:tableParts/></x:worksheet>`))
	b.styleID(Style{Format: "@"})
	b.Mark("S", []Mark{{"B2", "FFC7CE", "blank"}})
	b, _ = reopened(t, b)
	wantIn(t, b.sheetXML("S"), `<x:row><x:c><x:v>1</x:v></x:c></x:row><x:row r="2"><x:c r="A2"><x:v>2</x:v></x:c><x:c r="B2" s="2"/><x:c r="C2"/>`,
		`<x:pageMargins/><x:legacyDrawing r:id="rId2"/><x:tableParts/>`)
	if got := attr(b.entry("cellXfs", "xf", 2), "numFmtId"); got != "49" {
		t.Errorf("the marked cell has the format %s, want its column's 49", got)
	}
}

func TestMarkingTwiceLeavesOneNoteAndOneBox(t *testing.T) {
	b := bookOf("S", "<sheetData/>")
	for _, note := range []string{"first", "second", "second"} {
		b.Mark("S", []Mark{{Cell: "B3", Note: note}})
		b, _ = reopened(t, b)
	}
	var texts []string
	for _, text := range b.root("xl/comments1.xml").FindElements("commentList/comment/text/r/t") {
		texts = append(texts, text.Text())
	}
	if boxes := vmlShape.FindAll(b.read("xl/drawings/vmlDrawing1.vml"), -1); len(boxes) != 1 || !slices.Equal(texts, []string{"second\n\nfirst"}) {
		t.Errorf("got %d boxes and the text %q, want one with the second note over the first", len(boxes), texts)
	}
}

func TestShowSelectsOneSheet(t *testing.T) {
	b := bookOf("A", `<sheetViews><sheetView tabSelected="1"/></sheetViews><sheetData/>`, "B", "<sheetData/>")
	b.Show("B")
	if got := b.sheetXML("A") + b.sheetXML("B"); strings.Count(got, "tabSelected") != 1 || strings.Contains(b.sheetXML("A"), "tabSelected") {
		t.Errorf("got %s, want only B selected", got)
	}
}

func TestMacrosAreLeftOut(t *testing.T) {
	b := bookOf("A", "<sheetData/>")
	b.setType(b.main, "application/vnd.ms-excel.sheet.macroEnabled.main+xml")
	b.addLink(b.main, "vbaProject", b.create("xl/vbaProject.bin", "application/vnd.ms-office.vbaProject", []byte("macro")))
	b, _ = reopened(t, b)
	_, file := reopened(t, b)
	parts, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	all := string(b.read(contentTypes)) + string(b.read(linksPart(b.main)))
	for _, p := range parts.File {
		all += fmt.Sprintln(p.Name)
	}
	if strings.Contains(all, "vba") || strings.Contains(all, "macro") {
		t.Errorf("macros remain in %s", all)
	}
}

func TestARowGrowsToShowTextThatWraps(t *testing.T) {
	sheet := New().AddSheet("S", Columns{{Width: 12}, {Width: 12}})
	const twoWords = "0123456789 0123456789"
	wrap := Style{Size: 10, Wrap: true}
	for name, tt := range map[string]struct {
		row  Row
		want float64
	}{
		"two lines":         {Row{Cells: []Cell{{Text: twoWords, Style: wrap}}}, 30.5},
		"a line break":      {Row{Cells: []Cell{{}, {Text: "a\nb", Style: wrap}}}, 30.5},
		"one line, merged":  {Row{Cells: []Cell{{Text: twoWords, Style: wrap, Span: 2}}}, 0},
		"one line, too low": {Row{Cells: []Cell{{Text: "a", Style: wrap}}, Height: 8}, 17},
		"high enough":       {Row{Cells: []Cell{{Text: twoWords, Style: wrap}}, Height: 40}, 40},
		"no wrapping":       {Row{Cells: []Cell{{Text: twoWords}}}, 0},
	} {
		if got := sheet.HeightOf(tt.row); got != tt.want {
			t.Errorf("%s: got a height of %v, want %v", name, got, tt.want)
		}
	}
}
