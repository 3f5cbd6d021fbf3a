package source

import (
	"context"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/solver/words"
)

// demandFiles leaves out the files that hold only series to be read beside the demand.
func demandFiles(ctx context.Context, paths []string, want Request) []string {
	if len(want.Beside) == 0 {
		return paths
	}
	holdings := map[string]holding{}
	var exact []string
	for _, path := range paths {
		holdings[path] = holdingOf(ctx, path, want)
		exact = append(exact, holdings[path].exact...)
	}
	kept := slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		// A name that is a whole header in one file does not mean part of one in another.
		own := holdings[path]
		isMeant := func(name string) bool { return slices.Contains(own.exact, name) || !slices.Contains(exact, name) }
		return !slices.ContainsFunc(own.names(), isMeant) && !own.hasDemand && len(holdingNames(ctx, path, want.Beside, want).subtract) > 0
	})
	if len(kept) == 0 {
		return paths
	}
	return kept
}

// holdingNames finds series in a file as it would if they were to be subtracted:
// by a header, or else by the file's name.
func holdingNames(ctx context.Context, path string, names []string, want Request) holding {
	return holdingOf(ctx, path, Request{Subtract: names, Encoding: want.Encoding})
}

// ReadBeside returns one named series, such as the output of wind, from the files
// that hold it, on the clock of a table of demand.
func ReadBeside(ctx context.Context, paths []string, name string, want Request, demand Table, log *series.Log) ([]series.Reading, []Table, error) {
	want.Columns, want.Subtract, want.Beside = []string{name}, nil, nil
	var holders []string
	hasZones := false
	for _, path := range paths {
		if h := holdingNames(ctx, path, []string{name}, want); len(h.subtract) > 0 {
			holders = append(holders, path)
			if h.byFileName {
				want.Columns = nil
			}
			hasZones = hasZones || h.hasLabels || h.hasDemand
		}
	}
	if len(holders) == 0 { // The name may be a label of rows. If not, reading says what there is.
		holders = paths
	} else if !hasZones && !slices.Contains(want.Zones, allZones) {
		want.Zones = nil
	}
	readings, tables, err := readAlike(ctx, holders, want, log)
	if err == nil && len(tables) > 0 {
		align(readings, tables[0], demand, log)
	}
	for i := range tables {
		if strings.Contains(name, "*") {
			tables[i].Demand = words.Count(strings.Count(tables[i].Demand, " + ")+1, "column") + " like " + name
		}
	}
	return readings, tables, err
}
