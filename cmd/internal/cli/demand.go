package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/importer/table"
)

func (a *app) demandCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demand FILE...",
		Short: "Build a case's demand from its history",
		Long: `Build load bands and scenarios from hourly or finer demand, in CSV files or
workbooks as a system operator publishes them.

All years share one set of bands, fitted to their load-duration curves. Each year
is a scenario that keeps its peak and mean load.

With --into an expansion workbook, each year is instead a weather on its Hours
sheet, and --profile adds the output of wind or solar. Without -o, nothing is written.`,
		Example: `  capplan demand load-2023.csv
  capplan demand load-202?.xlsx --column Total --into fleet.xlsx -o case.xlsx
  capplan demand load.csv --column North --column South --subtract Wind \
    --bands 8 --growth 0%:0.25,5%:0.5,12%:0.25 --detrend -o demand.xlsx
  capplan demand load.csv output.csv --profile wind=Wind@3000 --profile solar=PV \
    --into expansion.xlsx -o case.xlsx`,
		Args: expect(1, -1, "the files of demand history"),
	}
	request := &workbench.DemandRequest{}
	a.outputFlag(cmd, "the `file` to write", "xlsx")
	historyFlags(cmd, &request.ReadOptions)
	bandFlags(cmd, request)

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		request.Files = expandWildcards(args, a.output, request.Into)
		request.Names = controlNames
		if err := a.checkOutput(workbench.DemandCase, request.Inputs()...); err != nil {
			return err
		}
		built, err := workbench.BuildDemand(ctx, *request)
		if choice, ok := errors.AsType[*demand.ChoiceError](err); ok {
			a.ask(choice)
			return nil
		} else if err != nil {
			return err
		}
		if a.output != "" {
			if err := a.bench.Save(a.output, workbench.DemandCase, built.Write, request.Inputs()...); err != nil {
				return err
			}
		}
		defer a.adviseOnDemand(built, a.output)
		return a.print(api.NewDemand(built, a.output), func() { a.printDemand(built, a.output) })
	})
	return cmd
}

func historyFlags(cmd *cobra.Command, options *demand.ReadOptions) {
	flags := cmd.Flags()
	flags.StringArrayVar(&options.Columns, demand.OptionColumn, nil, "the demand's `header`, part of it, or column letter; repeat it to sum zones")
	flags.StringArrayVar(&options.Subtract, demand.OptionSubtract, nil, "the `header` of a column to take off, such as wind, in the same files or its own; may be repeated")
	flags.StringArrayVar(&options.Zones, demand.OptionZone, nil, "the `name` of a zone that has its own rows, sheet or file; repeat it to sum zones, or give all")
	flags.Func(demand.OptionProfile, "a profile for Hours, as `name=COLUMN` to scale it by its own peak, or name=COLUMN@CAPACITY in MW or as a column; may be repeated", func(text string) error {
		output, err := demand.ParseOutput(text)
		options.Outputs = append(options.Outputs, output)
		return err
	})
	flags.StringVar(&options.Unit, "unit", "", "the figures' `unit`: MW, kW, GW, 万kW, or MWh, kWh, GWh in each interval (default: as the file says, else MW)")
	encodingFlag(cmd, &options.Encoding)
	flags.Var(parsed(&options.Decimal, "point|comma", parseDecimal), "decimal", "the decimal mark, if nothing in the file shows it")
	flags.Var(parsed(&options.YearStart, "month", demand.ParseMonth), "year-start", "the first month of each year (default: the data's first month if it spans whole years, else January)")
	flags.Var(parsed(&options.MaxGap, "hours", parseMaxGap), "max-gap", fmt.Sprintf("the longest gap to fill; a year with a longer one is left out (default %v)", demand.DefaultMaxGap.Hours()))
	flags.BoolVar(&options.DropSpikes, "drop-spikes", false, "treat suspicious spikes as gaps")
}

func bandFlags(cmd *cobra.Command, request *workbench.DemandRequest) {
	flags := cmd.Flags()
	flags.Var(parsed(&request.Bands, "number", atLeast(demand.MinBands)), "bands", fmt.Sprintf("how many bands to fit (default: as many as --into has, else %d)", demand.DefaultBands))
	flags.Func("hours", "the bands' `durations`, such as 8760,6000,1800,100, in place of fitting them", func(text string) (err error) {
		request.Hours, err = demand.ParseHours(text)
		return err
	})
	flags.Func("growth", "growth `rates` and their chances, such as 0%:0.25,5%:0.5,12%:0.25", func(text string) (err error) {
		if request.Growth != nil {
			return errors.New("give all the rates in one list")
		}
		request.Growth, err = demand.ParseGrowth(text)
		return err
	})
	flags.BoolVar(&request.Detrend, "detrend", false, "scale each year to the latest year's mean load")
	flags.Var(parsed(&request.Into, "file", notBlank("a file's name")), "into", "a workbook whose other sheets are kept, to make a complete case")
	_ = cmd.MarkFlagFilename("into", "xlsx", "xlsm") // fails only for an unknown flag
}

func parseDecimal(text string) (table.Notation, error) {
	switch strings.ToLower(text) {
	case "point", ".":
		return table.DecimalPoint, nil
	case "comma", ",":
		return table.DecimalComma, nil
	default:
		return 0, errors.New("choose point or comma")
	}
}

func parseMaxGap(text string) (time.Duration, error) {
	hours, err := strconv.Atoi(strings.TrimSuffix(text, "h"))
	if err != nil || hours < 1 || hours > table.HoursInYear {
		return 0, errors.New("give a whole number of hours, such as 168 for a week")
	}
	return time.Duration(hours) * time.Hour, nil
}

// expandWildcards does what Windows shells leave to the program. It passes over
// the command's other files, and the lock files of open workbooks. A pattern that
// matches nothing stays, to be reported as a missing file.
func expandWildcards(args []string, others ...string) (paths []string) {
	for _, arg := range args {
		before := len(paths)
		if _, missing := os.Stat(arg); missing != nil {
			// Brackets are common in the names of downloads, and mean nothing to Windows.
			matches, _ := filepath.Glob(strings.ReplaceAll(arg, "[", "[[]"))
			for _, match := range matches {
				isOther := func(other string) bool { return filepath.Clean(other) == filepath.Clean(match) }
				if !strings.HasPrefix(filepath.Base(match), "~$") && !slices.ContainsFunc(others, isOther) {
					paths = append(paths, match)
				}
			}
		}
		if len(paths) == before {
			paths = append(paths, arg)
		}
	}
	return paths
}
