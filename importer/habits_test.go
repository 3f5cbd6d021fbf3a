package importer_test

import (
	"encoding/csv"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/width"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// TestStackedHabits saves random cases with many habits at once, on every sheet.
func TestStackedHabits(t *testing.T) {
	t.Parallel()
	for seed := range uint64(300) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 4))
			want := randomCase(rng)
			a := analyst{Rand: rng, t: t, csv: seed%3 == 0, japanese: rng.IntN(4) == 0, comma: rng.IntN(2) == 0}
			var drafts []*draft
			for _, sheet := range plan.Model.Sheets {
				if d := a.draft(want, sheet); len(d.rows) > 0 {
					drafts = append(drafts, d)
				}
			}
			t.Cleanup(func() {
				for i := 0; i < len(drafts) && t.Failed(); i++ {
					t.Logf("%s: %q", drafts[i].name, drafts[i].rows)
				}
			})
			rng.Shuffle(len(drafts), func(i, j int) { drafts[i], drafts[j] = drafts[j], drafts[i] })
			save := a.saveWorkbook
			if a.csv {
				save = a.saveFolder
			}
			sameCase(t, read(t, save(drafts)).Case, want)
		})
	}
}

// analyst has habits, chosen at random.
type analyst struct {
	*rand.Rand
	t                    *testing.T
	csv, japanese, comma bool
}

// draft is a sheet on its way to a file. A cell is nil, text, a float64, a
// formula or mergedUp.
type draft struct {
	name string
	rows [][]any
}

type (
	formula  string
	mergedUp struct{}
)

func (a analyst) often() bool { return a.IntN(3) == 0 }

func (a analyst) draft(c *plan.Case, sheet *schema.Sheet) *draft {
	d, content := &draft{name: a.loosely(sheet.Name)}, sheet.Table(c)
	if a.japanese {
		d.name = inJapanese(sheet.Aliases)
	}
	var values [][]plan.Value
	for row := range content.Rows {
		values = append(values, slices.Clone(row))
	}
	if len(values) == 0 {
		return d
	}
	var columns [][]any // each with its title, and a place for its unit
	bandUnit := a.IntN(3)
	for i, column := range content.Columns {
		cells := make([]plan.Value, len(values))
		for r := range values {
			cells[r] = values[r][i]
		}
		if column.Required || slices.ContainsFunc(cells, func(v plan.Value) bool { return v != plan.Value{} }) || a.often() {
			columns = append(columns, a.column(column, cells, bandUnit))
		}
	}
	if plan.Sheet(sheet.Name) == plan.SheetCase {
		d.rows = [][]any{{a.loosely("setting"), a.loosely("value")}}
		for _, column := range columns {
			d.rows = append(d.rows, []any{joined(column), column[2]})
		}
	} else {
		d.rows = a.arrange(columns, sheet)
	}
	a.decorate(d)
	return d
}

func inJapanese(aliases []string) string {
	return aliases[slices.IndexFunc(aliases, func(s string) bool { return s[len(s)-1] > 0x7f })]
}

func joined(column []any) any {
	if column[1] == nil {
		return column[0]
	}
	return fmt.Sprintf("%s (%s)", column[0], column[1])
}

type otherUnit struct {
	name  string
	power int // of ten, by which the figures grow
}

var otherUnits = map[schema.Unit][]otherUnit{
	schema.UnitMW:             {{"GW", -3}, {"kW", 3}, {"MW", 0}},
	schema.UnitShare:          {{"%", 2}},
	schema.UnitMWhAYear:       {{"GWh", -3}, {"TWh/yr", -6}},
	schema.UnitMoneyAYear:     {{"$k", -3}, {"$M per year", -6}, {"USD thousands", -3}},
	schema.UnitMoneyPerMWh:    {{"$/kWh", -3}, {"cents/kWh", -1}},
	schema.UnitMoneyPerMWYear: {{"$/kW-yr", -3}},
	schema.UnitTonnesAYear:    {{"Mt", -6}, {"kt CO2", -3}},
	schema.UnitTonnesPerMWh:   {{"kg/MWh", 3}, {"g/kWh", 3}},
	schema.UnitHours:          {{"h", 0}},
}

func (a analyst) column(column *schema.Column, values []plan.Value, bandUnit int) []any {
	title, isBand := a.loosely(column.Name), len(column.Aliases) == 0
	if a.japanese && !isBand {
		title = inJapanese(column.Aliases)
	}
	cells, unit := []any{title, nil}, otherUnit{}
	if units := otherUnits[column.Unit]; isBand && len(units) > 0 {
		unit = units[bandUnit]
	} else if len(units) > 0 && a.often() {
		unit = units[a.IntN(len(units))]
	}
	if unit.name != "" {
		cells[1] = unit.name
	}
	isReference := column.Name == "band" && plan.Sheet(column.Sheet.Name) != plan.SheetBands || plan.Sheet(column.Sheet.Name) == plan.SheetHeatRates
	style := a.IntN(6)
	for _, value := range values {
		switch {
		case value.Number.Set:
			cells = append(cells, a.number(value.Number.Value, unit, column, style))
		case value.Text == "":
			cells = append(cells, nil)
		case isReference:
			cells = append(cells, a.loosely(value.Text))
		default:
			cells = append(cells, value.Text)
		}
	}
	return cells
}

// shifted moves the decimal point exactly, and shows at least four decimals so
// that no reader could take the point for a thousands separator.
func shifted(v float64, power int) string {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'f', -1, 64) + "e" + strconv.Itoa(power))
	digits, _ := exact.FloatPrec()
	return exact.FloatString(max(digits, 4))
}

func (a analyst) number(v float64, unit otherUnit, column *schema.Column, style int) any {
	text := shifted(v, unit.power)
	if !a.csv && style < 3 {
		if style == 0 {
			return formula("2*" + text + "/2")
		}
		number, _ := strconv.ParseFloat(text, 64)
		return number
	}
	prefix, suffix := "", ""
	if style == 3 && column.Unit == schema.UnitShare {
		text, suffix = shifted(v, 2), "%"
	} else if style == 3 && column.Unit == schema.UnitMoneyAYear {
		prefix = "$"
	}
	point, group := ".", ","
	if a.comma {
		point, group = ",", "."
	}
	if style == 4 {
		group = " "
	}
	whole, fraction, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0 && style > 1; i -= 3 {
		whole = whole[:i] + group + whole[i:]
	}
	if text = prefix + whole + point + fraction + suffix; a.japanese && style == 5 {
		return width.Widen.String(text)
	}
	return text
}

func (a analyst) loosely(name string) string {
	return []string{name, name, strings.ToUpper(name), strings.ReplaceAll(name, "_", " ") + " ", strings.ReplaceAll(name, " ", "_")}[a.IntN(5)]
}

// arrange turns columns into rows, in any order and with extras.
func (a analyst) arrange(columns [][]any, sheet *schema.Sheet) (rows [][]any) {
	height := len(columns[0])
	if plan.Sheet(sheet.Name) == plan.SheetScenarios && !a.csv && a.often() {
		for r := height - 1; r > 2; r-- {
			if words.Fold(columns[0][r].(string)) == words.Fold(columns[0][r-1].(string)) {
				columns[0][r] = mergedUp{}
			}
		}
	}
	if a.often() {
		height++
		for i := range columns {
			columns[i] = append(columns[i], sumOf(columns[i][2:]))
		}
		columns[0][height-1] = []string{"Total", "TOTAL", "Grand total"}[a.IntN(3)]
	}
	if a.often() {
		notes := make([]any, height)
		notes[0], notes[2] = "Comment", "checked in spring"
		columns = append(columns, notes)
	}
	if a.often() {
		a.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
	}
	unitRow := a.often()
	for r := range height {
		row := make([]any, len(columns))
		for i, column := range columns {
			if row[i] = column[r]; r == 0 && !unitRow {
				row[i] = joined(column)
			}
		}
		if r > 2 && a.IntN(8) == 0 && !slices.Contains(row, any(mergedUp{})) {
			rows = append(rows, nil)
		}
		if r != 1 || unitRow {
			rows = append(rows, row)
		}
	}
	return rows
}

// sumOf adds up a column of true numbers, and gives nil for any other.
func sumOf(cells []any) any {
	var total any
	sum := 0.0
	for _, cell := range cells {
		if number, ok := cell.(float64); ok {
			sum += number
			total = sum
		}
	}
	return total
}

func (a analyst) decorate(d *draft) {
	if a.often() {
		d.rows = append(d.rows, nil, []any{"Source: budget round"})
	}
	if a.often() {
		d.rows = slices.Concat([][]any{{"Planning round 2027"}, {"Draft, not for circulation"}, nil}[:1+a.IntN(3)], d.rows)
	}
	margin := make([]any, a.IntN(3))
	for i, row := range d.rows {
		d.rows[i] = slices.Concat(margin, row)
	}
}

func (a analyst) saveWorkbook(drafts []*draft) string {
	e := editor{excelize.NewFile(), a.t}
	e.row("Sheet1", "A1", "Read me first")
	for _, d := range drafts {
		e.replace(d.name)
		for r, row := range d.rows {
			for c, value := range row {
				cell, _ := excelize.CoordinatesToCellName(c+1, r+1)
				switch value := value.(type) {
				case formula:
					e.formula(d.name, cell, string(value))
				case mergedUp:
					above, _ := excelize.CoordinatesToCellName(c+1, r)
					must(a.t, e.MergeCell(d.name, above, cell)) // joins the range that holds it
				default:
					must(a.t, e.SetCellValue(d.name, cell, value))
				}
			}
			must(a.t, e.SetRowVisible(d.name, r+1, a.IntN(10) > 0))
		}
	}
	return written(a.t, "habits.xlsx", func(w io.Writer) error { return e.Write(w) })
}

func (a analyst) saveFolder(drafts []*draft) string {
	folder := a.t.TempDir()
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), charmap.Windows1252,
	}
	if a.japanese {
		encodings[4] = japanese.ShiftJIS
	}
	for _, d := range drafts {
		var text strings.Builder
		out := csv.NewWriter(&text)
		out.Comma, out.UseCRLF = rune(",;\t"[a.IntN(3)]), a.often()
		for _, row := range d.rows {
			fields := make([]string, len(row))
			for i, value := range row {
				fields[i], _ = value.(string)
			}
			must(a.t, out.Write(fields))
		}
		out.Flush()
		data, err := encodings[a.IntN(len(encodings))].NewEncoder().String(text.String())
		must(a.t, err, os.WriteFile(filepath.Join(folder, d.name+".csv"), []byte(data), 0o600))
	}
	return folder
}
