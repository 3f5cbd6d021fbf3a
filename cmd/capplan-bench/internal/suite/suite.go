// Package suite supplies the cases that the benchmarks run on.
package suite

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/schema"
)

// Read reads one workbook, or every workbook in a folder.
func Read(path string) ([]schema.Case, error) {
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
	cases := make([]schema.Case, len(files))
	for i, file := range files {
		input, err := importer.File{Path: file}.Read()
		if err != nil {
			return nil, err
		}
		cases[i] = input.Content
	}
	return cases, nil
}

// Write writes a case as a workbook. It replaces no file, as the reference cases
// have the same names as fresh ones.
func Write(path string, c schema.Case) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(importer.WriteCase(file, c), file.Close())
}

// Ratio is the fixed-cost ratio f/q of a case that is not about that ratio.
const Ratio = 1000

// Shapes makes cases of the sizes of each folder of reference cases.
var Shapes = map[string]func(seed uint64) []schema.Case{
	"grid":    grid,
	"hard":    hard,
	"large":   large,
	"thermal": utilities{expansiontest.Shape.Thermal, [][2]int{{10, 1}, {20, 1}, {10, 3}, {20, 3}, {20, 9}}}.cases,
	"sampled": utilities{expansiontest.Shape.Sampled, [][2]int{{10, 1}, {20, 1}, {10, 3}, {20, 3}, {10, 9}}}.cases,
	"full":    utilities{expansiontest.Shape.Full, [][2]int{{20, 1}, {20, 9}}}.cases,
}

func shape(plants, bands, levels int) plantest.Shape {
	return plantest.Shape{Plants: plants, Bands: bands, Levels: levels}
}

// nth gives each case of a set its own seed, which no other set's seed repeats.
func nth(seed uint64, n int) uint64 { return seed<<8 + uint64(n) }

// grid has the sizes and ratios of the paper's Table 1. The three cases of a
// size differ only in the ratio.
func grid(seed uint64) (cases []schema.Case) {
	for _, bands := range []int{10, 15, 20} {
		for _, levels := range []int{10, 15, 20} {
			first := len(cases)
			for _, ratio := range []float64{500, 1000, 1500} {
				cases = append(cases, shape(10, bands, levels).Ample(ratio, nth(seed, first)))
			}
		}
	}
	return cases
}

func hard(seed uint64) (cases []schema.Case) {
	for n, s := range []plantest.Shape{shape(10, 20, 5), shape(10, 30, 10), shape(10, 50, 10), shape(20, 50, 20), shape(20, 100, 20)} {
		cases = append(cases, s.Scarce(nth(seed, n)))
	}
	return cases
}

func large(seed uint64) (cases []schema.Case) {
	for n, s := range []plantest.Shape{shape(30, 40, 50), shape(50, 50, 100), shape(100, 100, 200), shape(200, 20, 20), shape(10, 200, 20)} {
		cases = append(cases, s.Ample(Ratio, nth(seed, n)))
	}
	return cases
}

// utilities is a set of expansion cases. As in the reference cases, all are of one utility.
type utilities struct {
	generate func(expansiontest.Shape, uint64) *expansion.Case
	sizes    [][2]int // the years and futures of each case
}

func (u utilities) cases(seed uint64) (cases []schema.Case) {
	for _, size := range u.sizes {
		cases = append(cases, u.generate(expansiontest.Shape{Years: size[0], Futures: size[1]}, seed))
	}
	return cases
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
