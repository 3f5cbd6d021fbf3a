package table_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/importer/table"
)

const sheetPart = "xl/sheet.xml"

// parts returns a workbook of one sheet. Its styles are plain, a date, a
// percentage and a number with a unit.
func parts(rows string) map[string]string {
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="http://x/%s" Target=%q/>`, id, kind, target)
	}
	return map[string]string{
		"_rels/.rels":     "<R>" + link("1", "officeDocument", "xl/workbook.xml") + "</R>",
		"xl/workbook.xml": `<workbook><workbookPr date1904="1"/><sheets><sheet name="S" r:id="a"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels": "<R>" + link("a", "worksheet", "/"+sheetPart) + link("b", "sharedStrings", "strings.xml") +
			link("c", "styles", "styles.xml") + "</R>",
		"xl/strings.xml": `<sst><si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si></sst>`,
		"xl/styles.xml": `<s><numFmts><numFmt numFmtId="164" formatCode="[Red]0.0\ &quot;days&quot;"/></numFmts>
			<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="164"/></cellXfs></s>`,
		sheetPart: `<?xml version="1.0"?><worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
	}
}

func zipped(t testing.TB, parts map[string]string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		w, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(w, parts[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return fileOf(t, "book.xlsx", data.String())
}

func TestCellsAsProgramsWriteThem(t *testing.T) {
	for rows, want := range map[string]string{
		`<row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" s="1"/><c><v>1.5</v></c></row><row><c t="b"><v>1</v></c></row>`:            "B3=東京|D3=1.5|A4=TRUE",
		`<x:row r = '2' note="a>b"><!-- <c> --><x:c t='inlineStr'><is><t>a&amp;<![CDATA[<&>]]>&#x42;_x000A_c</t></is></x:c></x:row>`: "A2=a&<&>B\nc",
		`<row><c><f>1+1</f><v>7</v></c><c><f>A1*2</f><v/></c><c><f>A1*3</f><v>0</v></c><c t="str"><f>""</f><v></v></c></row>`:        "A1=7|B1=14|C1=21",
		`<row><c><v>2</v></c><c><f t="shared" si="0" ref="B1:B2">A1*$A$1+ABS(0)</f></c></row>` +
			`<row><c><v>5</v></c><c><f t="shared" si="0"/></c><c><f>SUM(A:B)</f></c></row>`: "A1=2|B1=4|A2=5|B2=10|C2=21",
		`<row><c><f>C1</f></c><c><f>A1+1</f></c></row>`:                       "A1=0|B1=1",
		`<row><c><f>-2^2</f></c><c><f>2^3^2</f></c><c><f>50%*4</f></c></row>`: "A1=4|B1=64|C1=2",
	} {
		if sheet, err := load(zipped(t, parts(rows))); err != nil {
			t.Errorf("%s: %v", rows, err)
		} else if got := describe(sheet.Rows...); got != want {
			t.Errorf("%s\ngave %q, want %q", rows, got, want)
		}
	}
}

func TestStreamGivesTypedCells(t *testing.T) {
	book, err := table.Open(zipped(t, parts(`<row hidden="1"><c s="1"><v>1.5</v></c><c s="2"><v>0.9</v></c><c><v>2</v></c>`+
		`<c t="e"><v>#N/A</v></c><c s="1"><f>A1+1</f></c><c t="d"><v>1904-01-04T00:00:00Z</v></c></row>`)))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = book.Close() }()
	var got []table.Cell
	for row, err := range book.Stream(0) {
		if got = append(got, row.Cells...); err != nil || !row.Hidden {
			t.Fatalf("got %+v, %v; want a hidden row", row, err)
		}
	}
	want := []table.Cell{
		{Column: 1, Kind: table.Date, Number: 1.5}, {Column: 2, Kind: table.Number, Number: 0.9, Marks: table.Percent},
		{Column: 3, Kind: table.Number, Number: 2}, {Column: 4, Kind: table.Error, Text: "#N/A"},
		{Column: 5, Kind: table.Date, Number: 2.5}, {Column: 6, Kind: table.Date, Number: 3},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	if got, want := book.Time(1.5), time.Date(1904, 1, 2, 12, 0, 0, 0, time.UTC); !got.Equal(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	book := parts(`<row r="1"><c r="A1"><v>12</v></c></row><row r="2"><c r="A2" t="s"><v>0</v></c></row>`)
	whole := book[sheetPart]
	for n := range len(whole) {
		book[sheetPart] = whole[:n]
		if sheet, err := load(zipped(t, book)); err == nil {
			t.Fatalf("%q gave %s, want an error", whole[:n], describe(sheet.Rows...))
		}
	}
}

func TestOtherFilesAreNamed(t *testing.T) {
	var locked bytes.Buffer
	if err := excelize.NewFile().Write(&locked, excelize.Options{Password: "secret"}); err != nil {
		t.Fatal(err)
	}
	whole, _ := os.ReadFile(zipped(t, parts("")))
	for want, path := range map[string]string{
		"is encrypted":    fileOf(t, "a.xlsx", locked.String()),
		"(.xls)":          fileOf(t, "a.xls", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"+strings.Repeat("\x00", 600)),
		"(.ods)":          zipped(t, map[string]string{"content.xml": "<a/>"}),
		"(.xlsb)":         zipped(t, map[string]string{"xl/workbook.bin": ""}),
		"a zip archive":   zipped(t, map[string]string{"Plants.csv": ""}),
		"cut short":       fileOf(t, "a.xlsx", string(whole[:len(whole)/2])),
		"web page":        fileOf(t, "a.xls", "<html>"),
		"is named .xls":   fileOf(t, "a.xls", "no\ntable\n"),
		"is empty":        fileOf(t, "a.xlsx", ""),
		"lock file":       fileOf(t, "~$a.xlsx", "owner"),
		"not a text file": fileOf(t, "a.csv", "\x89PNG\x00\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09\x10\x11\x12\x13\x14\x15\x16\x17\x18"),
	} {
		if _, err := load(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that says %q", err, want)
		}
	}
}

// declaredBomb is a zip whose one part says that it unpacks to 8 GB.
func declaredBomb(t *testing.T) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: sheetPart, Method: zip.Deflate, UncompressedSize64: 8 << 30})
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return fileOf(t, "bomb.xlsx", data.String())
}

func TestLimits(t *testing.T) {
	sparse := fileOf(t, "huge.xlsx", "")
	if err := os.Truncate(sparse, table.MaxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	merged := parts(strings.Repeat(`<row><c><v>1</v></c></row>`, 400))
	merged[sheetPart] = strings.Replace(merged[sheetPart], "</sheetData>", `</sheetData><mergeCell ref="A1:XFD1048576"/>`, 1)
	for name, path := range map[string]string{
		"file size":     sparse,
		"unzipped size": declaredBomb(t),
		"rows":          zipped(t, parts(`<row r="1048577"><c><v>1</v></c></row>`)),
		"columns":       zipped(t, parts(`<row><c r="XFE1"><v>1</v></c></row>`)),
		"one cell":      zipped(t, parts(`<row><c t="str"><v>`+strings.Repeat("a", 1<<20)+`</v></c></row>`)),
		"merged cells":  zipped(t, merged),
		"formula work":  zipped(t, parts(strings.Repeat(`<row><c><f>SUM(C:C)</f></c></row>`, 3000))),
		"CSV rows":      fileOf(t, "a.csv", strings.Repeat("\n", table.MaxRows+1)),
		"CSV columns":   fileOf(t, "a.csv", "sep=,\n"+strings.Repeat(",", table.MaxColumns)),
	} {
		if _, err := load(path); !errors.Is(err, table.ErrTooLarge) {
			t.Errorf("%s: got %v, want ErrTooLarge", name, err)
		}
	}
}

func formattedToTheEnd(t testing.TB) string {
	rows := []byte(`<row r="1"><c r="A1"><v>1</v></c></row>`)
	for r := 2; r <= table.MaxRows; r++ {
		rows = fmt.Appendf(rows, `<row r="%d"><c r="A%[1]d" s="2"/></row>`, r)
	}
	return zipped(t, parts(string(rows)))
}

func TestSheetFormattedToItsLastRow(t *testing.T) {
	if sheet, err := load(formattedToTheEnd(t)); err != nil || describe(sheet.Rows...) != "A1=1" {
		t.Errorf("got %v, want only A1", err)
	}
}

func BenchmarkSheetFormattedToItsLastRow(b *testing.B) {
	path := formattedToTheEnd(b)
	for b.Loop() {
		if _, err := load(path); err != nil {
			b.Fatal(err)
		}
	}
}

func FuzzWorksheet(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="s"><v>0</v></c><c><f t="shared" si="0">SUM(A1:A2)</f></c></row><mergeCell ref="A1:B2"/>`)
	f.Add(`<row><c t="inlineStr"><is><t><![CDATA[a]]></t></is></c><c><f>IF(A1="a",B1,2)</f></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		sheet, err := load(zipped(t, parts(rows)))
		for i := 0; err == nil && i < len(sheet.Rows); i++ {
			for _, cell := range sheet.Rows[i].Cells {
				if cell.Kind == table.Blank || cell.Kind > table.Error || sheet.Rows[i].At(int(cell.Column)) != cell {
					t.Fatalf("row %d holds %+v", sheet.Rows[i].Number, cell)
				}
			}
		}
	})
}
