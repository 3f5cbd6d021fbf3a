package problemfile_test

import (
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/capplan/capplan/cmd/internal/problemfile"
	"github.com/capplan/capplan/solver/fixedcharge"
)

const full = `{"c": [1, -2], "A": [[0, -1]], "senses": [">="], "b": [-10], "T": [[1, 0], [-1, 1]],
"q": [3, 3], "f": [10, 10], "xi": [[4, 8], [-3, 5]], "p": [[0.5, 0.5], [0.5, 0.5]]}`

func edited(oldAndNew ...string) string { return strings.NewReplacer(oldAndNew...).Replace(full) }

func TestSpellingsOfOneProblem(t *testing.T) {
	type terms = []fixedcharge.Term
	tender := func(row terms, low, high float64) fixedcharge.Tender {
		return fixedcharge.Tender{
			Terms: row, Options: []fixedcharge.Option{{Fixed: 10, Variable: 3}},
			Demand: []fixedcharge.Outcome{{Demand: low, Probability: 0.5}, {Demand: high, Probability: 0.5}},
		}
	}
	want := fixedcharge.Problem{
		Cost:        []float64{1, -2},
		Constraints: []fixedcharge.Constraint{{Terms: terms{{Column: 1, Value: -1}}, Sense: fixedcharge.AtLeast, RHS: -10}},
		Tenders:     []fixedcharge.Tender{tender(terms{{Column: 0, Value: 1}}, 4, 8), tender(terms{{Column: 0, Value: -1}, {Column: 1, Value: 1}}, -3, 5)},
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(full)
	for _, text := range []string{
		full, "\ufeff" + full, utf16,
		edited(`"xi"`, `"ξ"`, `"A"`, `"a"`, `[">="]`, `"≥"`),
		edited(`[3, 3]`, `3`, `[10, 10]`, `1e1`, `[[0, -1]]`, `[0, -1]`, `[-10]`, `-10`),
		edited(`[[0.5, 0.5], [0.5, 0.5]]`, `[0.5, 0.5]`),
		edited(`[[0.5, 0.5], [0.5, 0.5]]`, `null`),
		edited(`0.5`, `0.499`),
	} {
		if file, err := problemfile.Parse([]byte(text)); err != nil || !reflect.DeepEqual(file.Problem, want) {
			t.Errorf("%s\ngot %+v, %v", text, file, err)
		}
	}
}

func TestAssumptionsAreNoted(t *testing.T) {
	for want, text := range map[string]string{
		"":               full,
		"is an equation": edited(`"senses": [">="], `, ``),
		"equally likely": edited(`, "p": [[0.5, 0.5], [0.5, 0.5]]`, ``),
		"scaled to 1":    edited(`0.5`, `0.499`),
		"are tiny":       edited(`[4, 8]`, `[4e-7, 8e-7]`),
	} {
		file, err := problemfile.Parse([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(file.Notes, " "); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got the notes %q, want %q", got, want)
		}
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for want, text := range map[string]string{
		"one JSON object":                         `[1]`,
		"not text in UTF-8":                       edited(`"c"`, "\"\xe9\""),
		"larger than 16 MB":                       full + strings.Repeat(" ", problemfile.MaxBytes),
		"line 2, column 9":                        edited(`[3, 3]`, `[3,]`),
		"after top-level value":                   full + full,
		`"sences" is unknown`:                     edited(`"senses"`, `"sences"`),
		"xi is given twice":                       edited(`"p"`, `"ξ"`),
		"f is missing":                            edited(`"f": [10, 10], `, ``),
		"c is empty":                              edited(`[1, -2]`, `[]`),
		"entry 2 of c is null":                    edited(`[1, -2]`, `[1, null]`),
		"entry 1 of b is 1e999":                   edited(`[-10]`, `[1e999]`),
		"b has 0 values, but A has 1":             edited(`"b": [-10], `, ``),
		"b has 1 value, but A has 0":              edited(`"A": [[0, -1]], `, ``),
		`entry 1 of senses is the text "!="`:      edited(`>=`, `!=`),
		"row 2 of T has 1 number":                 edited(`[-1, 1]`, `[-1]`),
		"q has 1 value, but T has 2":              edited(`[3, 3]`, `[3]`),
		"entry 2 of f is -1":                      edited(`[10, 10]`, `[10, -1]`),
		"xi has 1 list, but T has 2":              edited(`[[4, 8], [-3, 5]]`, `[4, 8]`),
		"row 1 of xi is empty":                    edited(`[4, 8]`, `[]`),
		"has 3 demands, but row 1 of p has 2":     edited(`[4, 8]`, `[4, 8, 9]`),
		"row 1 of p adds up to 100":               edited(`0.5`, `50`),
		"entry 2 of row 1 of p is -0.5":           edited(`[0.5, 0.5]`, `[1.5, -0.5]`),
		`entry 1 of row 1 of xi is the text "4,5`: edited(`[4, 8]`, `["4,5", 8]`),
	} {
		_, err := problemfile.Parse([]byte(text))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
