package source

import (
	"context"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/series"
)

// demandFiles leaves out the files that hold only series to be read beside the demand.
func demandFiles(ctx context.Context, paths []string, want Request) []string {
	if len(want.Beside) == 0 {
		return paths
	}
	kept := slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		own := holdingOf(ctx, path, want)
		return len(own.names()) == 0 && !own.hasDemand && len(holdingNames(ctx, path, want.Beside, want).subtract) > 0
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
	for _, path := range paths {
		if h := holdingNames(ctx, path, []string{name}, want); len(h.subtract) > 0 {
			holders = append(holders, path)
			if h.byFileName {
				want.Columns = nil
			}
			if !h.hasLabels && path != paths[0] {
				want.Zones = nil
			}
		}
	}
	if len(holders) == 0 { // The name may be a label of rows. If not, reading says what there is.
		holders = paths
	}
	readings, tables, err := readAlike(ctx, holders, want, log)
	if err == nil && len(tables) > 0 {
		align(readings, tables[0], demand, log)
	}
	return readings, tables, err
}
