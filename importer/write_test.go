package importer_test

import (
	"io"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

var awkwardNames = []string{
	"=1+1", "@SUM(A1)", "O'Hare; DROP", "../x", "001", "1", "1,250", "東京 1号", "x", "Total", "合計", "Average", "probability",
	"scenario", "band", "demand_mw", "plant", "name", "prob", "unit", "MW", "Peak (GW)", "Peak", "-", "* new", "Note: a", "TRUE", "#REF!",
	"a\x1b[31mb", "two\nlines", "a\rb", "_x0041_", "_x005F_", "<&amp;>", " padded ", "'quoted", "2027-01-01", "😀", "50%", "kW",
}

// awkwardCase has awkward names everywhere, and numbers of 17 digits.
func awkwardCase(rng *rand.Rand) *plan.Case {
	c := randomCase(rng)
	names := func() []string {
		list := slices.Clone(awkwardNames)
		rng.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
		return list
	}
	renamed := map[string]string{}
	for j, name := range names()[:len(c.Bands)] {
		renamed[c.Bands[j].Name], c.Bands[j].Name = name, name
		for s := range c.Bands[j].Levels {
			c.Bands[j].Levels[s] = plan.Level{Scenario: names()[0], DemandMW: rng.Float64(), Probability: 1 / float64(len(c.Bands[j].Levels))}
		}
	}
	other := names()
	c.Name, c.Description, c.Currency, renamed["Gas"], renamed["Hard coal"] = other[0], other[1], other[2], other[3], other[4]
	for i, name := range names()[:len(c.Plants)] {
		plant := &c.Plants[i]
		plant.Name, plant.Fuel, plant.CapacityMW = name, renamed[plant.Fuel], plan.Some(rng.Float64()*1e-7)
	}
	for k, name := range names()[:len(c.Candidates)] {
		c.Candidates[k].Name, c.Candidates[k].Band = name, renamed[c.Candidates[k].Band]
	}
	for s, name := range names()[:len(c.Scenarios)] {
		c.Scenarios[s].Name, c.Scenarios[s].Probability = name, 1/float64(len(c.Scenarios))
	}
	for f := range c.Fuels {
		c.Fuels[f] = plan.Fuel{Name: renamed[c.Fuels[f].Name]}
	}
	return c
}

func TestExportReadsBackExactly(t *testing.T) {
	t.Parallel()
	for seed := range uint64(200) {
		want := awkwardCase(rand.New(rand.NewPCG(seed, 2)))
		must(t, want.Validate())
		if got, err := importer.Read(exported(t, want)); err != nil {
			t.Errorf("seed %d: %v\n%+v", seed, err, want.Bands)
		} else {
			sameCase(t, got.Case, want)
		}
	}
}

func TestScaledProbabilitiesAreNotScaledAgain(t *testing.T) {
	scaled := read(t, edited(t, cleanPath, func(e editor) { e.col("Scenarios", "C2", 0.333, 0.334, 0.331) })).Case
	again := read(t, exported(t, scaled))
	if got, want := again.Case.Hash(), scaled.Hash(); got != want || len(again.Warnings) > 0 {
		t.Errorf("got hash %s and warnings %v, want %s and none", got, again.Warnings, want)
	}
}

func template(t *testing.T, example *plan.Case) string {
	return written(t, "template.xlsx", func(w io.Writer) error { return importer.WriteTemplate(w, example) })
}

func TestTemplate(t *testing.T) {
	example := read(t, template(t, riverside()))
	if sameCase(t, example.Case, riverside()); len(example.Warnings) > 0 {
		t.Errorf("got warnings %v, want none", example.Warnings)
	}
	empty := template(t, nil)
	if got := refusal(t, empty).Error(); !strings.Contains(got, "no bands") {
		t.Errorf("an empty template gave %q, want it to ask for bands", got)
	}
	filled := read(t, edited(t, empty, func(e editor) {
		notes, err := e.GetComments("Plants")
		must(t, err)
		rules, err := e.GetDataValidations("Plants")
		must(t, err)
		if len(notes) != 11 || len(rules) != 9 {
			t.Errorf("Plants has %d notes and %d rules, want one for each of its 11 columns and 9 numbers", len(notes), len(rules))
		}
		e.row("Plants", "A2", "Weir", nil, 10)
		e.row("Bands", "A2", "Base", 8760)
		e.row("Candidates", "A2", "New", nil, 5, nil, 2)
		e.row("Scenarios", "A2", "Base", 12, 1)
	}))
	sameCase(t, filled.Case, &plan.Case{
		Name: "edited", Plants: []plan.Plant{{Name: "Weir", CapacityMW: plan.Some(10)}},
		Bands:      []plan.Band{{Name: "Base", Hours: 8760, Levels: []plan.Level{{DemandMW: 12, Probability: 1}}}},
		Candidates: []plan.Candidate{{Name: "New", FixedCost: 5, CostPerMWh: 2}},
	})
}

func TestLibreOfficeResave(t *testing.T) {
	t.Parallel()
	soffice, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		t.Skip("needs soffice, and a few seconds")
	}
	paths := []string{exported(t, riverside()), template(t, riverside())}
	for name := range strings.FieldsSeq("clean japanese merged-bands numbers-as-text unsaved-formulas total-row titles-and-offset rounded-display") {
		paths = append(paths, "testdata/messy/"+name+".xlsx")
	}
	folder := t.TempDir()
	args := []string{"-env:UserInstallation=file://" + filepath.ToSlash(t.TempDir()), "--headless", "--convert-to", "xlsx", "--outdir", folder}
	if out, err := exec.CommandContext(t.Context(), soffice, append(args, paths...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for _, path := range paths {
		sameCase(t, read(t, filepath.Join(folder, filepath.Base(path))).Case, riverside())
	}
}

func marked(t *testing.T, path string, problems, warnings []importer.Problem) (*excelize.File, string) {
	t.Helper()
	copied := written(t, "marked.xlsx", func(w io.Writer) error { return importer.WriteMarked(w, path, problems, warnings) })
	file, err := excelize.OpenFile(copied)
	must(t, err)
	t.Cleanup(func() { must(t, file.Close()) })
	return file, copied
}

func TestMarkedCopy(t *testing.T) {
	withNote := edited(t, cleanPath, func(e editor) {
		must(t, e.AddComment("Plants", excelize.Comment{Cell: "C3", Author: "A", Text: "ask the station"}))
	})
	for path, want := range map[string]string{withNote: "too odd\n\nask the station", "testdata/messy/csv-folder": "too odd"} {
		problems := []importer.Problem{{Sheet: "Plants", Cell: "C3", Message: "too odd"}, {Message: "=1+1"}}
		file, copied := marked(t, path, problems, []importer.Problem{{Sheet: "Bands", Cell: "B2", Message: "look"}})
		for at, want := range map[[2]string]string{{"Plants", "C3"}: "FFC7CE", {"Bands", "B2"}: "FFEB9C"} {
			id, _ := file.GetCellStyle(at[0], at[1])
			if style, err := file.GetStyle(id); err != nil || !slices.Equal(style.Fill.Color, []string{want}) {
				t.Errorf("%v is filled with %v (%v), want %s", at, style.Fill.Color, err, want)
			}
		}
		notes, err := file.GetComments("Plants")
		must(t, err)
		if len(notes) != 1 || notes[0].Cell != "C3" || notes[0].Paragraph[0].Text != want {
			t.Errorf("got notes %+v, want %q on C3", notes, want)
		}
		if rows, _ := file.GetRows("capplan problems"); len(rows) != 4 || rows[2][3] != "=1+1" {
			t.Errorf("got the list %q, want a header and three findings", rows)
		}
		sameCase(t, read(t, copied).Case, riverside())
	}
}

func TestMarkedCopyOfUnreadableFile(t *testing.T) {
	file, _ := marked(t, "absent.xlsx", refusal(t, "absent.xlsx").Problems, nil)
	if got, _ := file.GetCellValue("capplan problems", "D2"); !strings.Contains(got, "does not exist") {
		t.Errorf("got %q, want the reason", got)
	}
}

func TestSheetsDeclareTheirSize(t *testing.T) {
	file, err := excelize.OpenFile(written(t, "template.xlsx", func(w io.Writer) error { return importer.WriteTemplate(w, riverside()) }))
	must(t, err)
	defer func() { must(t, file.Close()) }()
	for _, sheet := range file.GetSheetList() {
		rows, rowsErr := file.GetRows(sheet)
		got, err := file.GetSheetDimension(sheet)
		must(t, rowsErr, err)
		columns := len(slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) }))
		if want := "A1:" + table.Address(columns, len(rows)); got != want {
			t.Errorf("%s declares %s, want %s", sheet, got, want)
		}
	}
}

func TestLongProbabilitiesAreShownShortAndKeptWhole(t *testing.T) {
	want := riverside()
	want.Bands[0].Levels = []plan.Level{{DemandMW: 1500, Probability: 1.0 / 12}, {DemandMW: 1900, Probability: 11.0 / 12}}
	path := exported(t, want)
	sameCase(t, read(t, path).Case, want)
	edited(t, path, func(e editor) {
		id, err := e.GetCellStyle("Scenarios", "C2")
		must(t, err)
		style, err := e.GetStyle(id)
		must(t, err)
		if format := style.CustomNumFmt; format == nil || !strings.HasSuffix(*format, ";0.000000") {
			t.Errorf("got the format %v, want six decimals", format)
		}
	})
}

func TestCheckingAMarkedCopyTakesOffTheOldMarks(t *testing.T) {
	withNote := edited(t, cleanPath, func(e editor) {
		must(t, e.AddComment("Plants", excelize.Comment{Cell: "C3", Author: "A", Text: "ask the station"}))
	})
	_, first := marked(t, withNote, []importer.Problem{{Sheet: "Plants", Cell: "C3", Message: "too odd"}, {Sheet: "Plants", Cell: "C3", Message: "too big"}, {Sheet: "Plants", Cell: "D4", Message: "blank"}}, nil)
	file, _ := marked(t, first, nil, []importer.Problem{{Sheet: "Plants", Cell: "E2", Message: "look"}})
	notes, err := file.GetComments("Plants")
	must(t, err)
	var got []string
	for _, note := range notes {
		got = append(got, note.Cell+" "+note.Paragraph[0].Text)
	}
	if want := []string{"C3 ask the station", "E2 look"}; !slices.Equal(got, want) {
		t.Errorf("got the notes %q, want %q", got, want)
	}
	id, _ := file.GetCellStyle("Plants", "D4")
	if style, err := file.GetStyle(id); err != nil || len(style.Fill.Color) > 0 {
		t.Errorf("the mended cell is still filled with %v (%v)", style.Fill.Color, err)
	}
}
