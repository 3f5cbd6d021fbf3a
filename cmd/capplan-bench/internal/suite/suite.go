// Package suite supplies the cases that the benchmarks run on.
package suite

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
)

// Read reads one workbook, or every workbook in a folder.
func Read(path string) ([]subject.Case, error) {
	files := []string{path}
	if entries, err := os.ReadDir(path); err == nil {
		files = nil
		for _, entry := range entries {
			if name := entry.Name(); filepath.Ext(name) == ".xlsx" && !strings.HasPrefix(name, "~$") {
				files = append(files, filepath.Join(path, name))
			}
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s holds no .xlsx file", path)
	}
	cases := make([]subject.Case, len(files))
	for i, file := range files {
		input, err := importer.File{Path: file}.Read()
		if err != nil {
			return nil, err
		}
		cases[i] = subject.Of(input.Content)[0]
	}
	return cases, nil
}

// Ratio is the fixed-cost ratio f/q of a case that is not about that ratio.
const Ratio = 1000

// Shapes makes cases of the sizes of each folder of reference cases.
var Shapes = map[string]func(seed uint64) []subject.Case{
	"grid": grid, "hard": hard, "large": large, "thermal": thermal, "sampled": sampled, "full": full,
}

func shape(plants, bands, levels int) plantest.Shape {
	return plantest.Shape{Plants: plants, Bands: bands, Levels: levels}
}

// nth gives each case of a set its own seed, which no other set's seed repeats.
func nth(seed uint64, n int) uint64 { return seed<<8 + uint64(n) }

// grid has the sizes and ratios of the paper's Table 1. The three cases of a
// size differ only in the ratio.
func grid(seed uint64) (cases []subject.Case) {
	for _, bands := range []int{10, 15, 20} {
		for _, levels := range []int{10, 15, 20} {
			first := len(cases)
			for _, ratio := range []float64{500, 1000, 1500} {
				cases = append(cases, subject.Case{OneYear: shape(10, bands, levels).Ample(ratio, nth(seed, first))})
			}
		}
	}
	return cases
}

func hard(seed uint64) (cases []subject.Case) {
	for n, s := range []plantest.Shape{shape(10, 20, 5), shape(10, 30, 10), shape(10, 50, 10), shape(20, 50, 20), shape(20, 100, 20)} {
		cases = append(cases, subject.Case{OneYear: s.Scarce(nth(seed, n))})
	}
	return cases
}

func large(seed uint64) (cases []subject.Case) {
	for n, s := range []plantest.Shape{shape(30, 40, 50), shape(50, 50, 100), shape(100, 100, 200), shape(200, 20, 20), shape(10, 200, 20)} {
		cases = append(cases, subject.Case{OneYear: s.Ample(Ratio, nth(seed, n))})
	}
	return cases
}

// utilities returns a case for each pair of years and futures. As in the reference
// cases, all are of one utility.
func utilities(generate func(expansiontest.Shape, uint64) *expansion.Case, seed uint64, sizes ...[2]int) (cases []subject.Case) {
	for _, size := range sizes {
		cases = append(cases, subject.Case{Expansion: generate(expansiontest.Shape{Years: size[0], Futures: size[1]}, seed)})
	}
	return cases
}

func thermal(seed uint64) []subject.Case {
	return utilities(expansiontest.Shape.Thermal, seed, [][2]int{{10, 1}, {20, 1}, {10, 3}, {20, 3}, {20, 9}}...)
}

func sampled(seed uint64) []subject.Case {
	return utilities(expansiontest.Shape.Sampled, seed, [][2]int{{10, 1}, {20, 1}, {10, 3}, {20, 3}, {10, 9}}...)
}

func full(seed uint64) []subject.Case {
	return utilities(expansiontest.Shape.Full, seed, [][2]int{{20, 1}, {20, 9}}...)
}

// RandomExpansion returns an expansion case that any solver proves in a moment. Nine
// in ten may use every column of the workbook, and the tenth is a small utility.
func RandomExpansion(seed uint64) *expansion.Case {
	switch seed % 10 {
	case 0:
		return expansiontest.Shape{Years: 6, Futures: 2, Plants: 12}.Thermal(seed)
	case 1:
		return expansiontest.Tiny(seed)
	default:
		return expansiontest.Small(seed)
	}
}

// Random returns a case that any solver proves in a moment. Seven in ten may use
// every column of the workbook. The rest are of the paper's model, and two of
// those are large enough to need a tree.
func Random(seed uint64) *plan.Case {
	switch seed % 10 {
	case 0:
		return shape(6, 10, 6).Ample(3*Ratio, seed)
	case 1:
		return shape(3, 4, 4).Ample(10*Ratio, seed)
	case 2:
		return shape(4, 14, 3).Scarce(seed)
	case 3, 4, 5:
		return shape(8, 4, 5).Mixed(seed)
	default:
		return shape(4, 3, 4).Mixed(seed)
	}
}
