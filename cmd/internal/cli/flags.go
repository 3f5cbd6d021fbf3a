package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// optionsFor says how to solve a version.
type optionsFor = func(plan.Version) plan.Options

// solveFlags adds the flags that steer a solve. Where one is not given, each version
// gets the default of its model.
func solveFlags(cmd *cobra.Command) optionsFor {
	given := searchFlags(cmd)
	flags := cmd.Flags()
	flags.Var(parsed(&given.LogLimit, "rows", atLeast(0)), "log-limit", "rows to keep in each of the node and cut logs")
	for name, defaults := range map[string]string{"gap": "1e-6, or 0.1%", "time-limit": "none, or 10m", "threads": "1, or all"} {
		flag := flags.Lookup(name)
		flag.DefValue = ""
		flag.Usage += " (default: " + defaults + " for an expansion case)"
	}
	return func(v plan.Version) plan.Options {
		options, defaults := *given, workbench.DefaultOptions(v)
		if !flags.Changed("gap") {
			options.Gap = defaults.Gap
		}
		if !flags.Changed("time-limit") {
			options.TimeLimit = defaults.TimeLimit
		}
		if !flags.Changed("threads") {
			options.Threads = defaults.Threads
		}
		return options
	}
}

// searchFlags adds the flags of a solve that keeps no logs, and returns the options they set.
func searchFlags(cmd *cobra.Command) *plan.Options {
	options := new(plan.DefaultOptions())
	flags := cmd.Flags()
	choiceFlag(cmd, &options.Method, "method", "bc proves the optimum, dssp is a quick heuristic, bb is the slow baseline",
		plan.BranchAndCut, plan.SlopeScaling, plan.BranchAndBound)
	flags.Var(parsed(&options.Gap, "fraction", parseGap), "gap", "stop once no plan can be cheaper by more than this, such as 0.001 or 0.1%")
	flags.Var(parsed(&options.TimeLimit, "duration", parseTimeLimit), "time-limit", "keep the best plan found after this long, such as 30s or 5m")
	flags.Var(parsed(&options.Threads, "number", atLeast(1)), "threads", "cores to use on each case")
	return options
}

// outputFlag adds -o, for a file with one of the given extensions.
func (a *app) outputFlag(cmd *cobra.Command, usage string, extensions ...string) {
	cmd.Flags().StringVarP(&a.output, "output", "o", "", usage)
	_ = cmd.MarkFlagFilename("output", extensions...) // fails only for an unknown flag
}

func encodingFlag(cmd *cobra.Command, encoding *string) {
	cmd.Flags().Var(parsed(encoding, "name", table.ParseEncoding), "encoding", "that of CSV files that are not Unicode, such as windows-1251 or cp949 (default: detected)")
}

// choiceFlag adds a flag that takes one of a few words, and completes them.
func choiceFlag[T ~string](cmd *cobra.Command, target *T, name, usage string, choices ...T) {
	words := list.Map(choices, func(choice T) string { return string(choice) })
	cmd.Flags().Var(parsed(target, strings.Join(words, "|"), func(text string) (T, error) {
		if word := strings.ToLower(text); slices.Contains(words, word) {
			return T(word), nil
		}
		return "", fmt.Errorf("choose one of %s", strings.Join(words, ", "))
	}), name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)) // as above
}

// parsedFlag is a flag that is checked as it is read, before any work starts.
type parsedFlag[T comparable] struct {
	target *T
	kind   string
	parse  func(string) (T, error)
}

func parsed[T comparable](target *T, kind string, parse func(string) (T, error)) parsedFlag[T] {
	return parsedFlag[T]{target, kind, parse}
}

func (f parsedFlag[T]) Type() string { return f.kind }

func (f parsedFlag[T]) Set(text string) (err error) {
	*f.target, err = f.parse(text)
	return err
}

// String is blank for the zero value, which help then does not show as a default.
func (f parsedFlag[T]) String() string {
	if *f.target == *new(T) {
		return ""
	}
	return fmt.Sprint(*f.target)
}

// notBlank refuses a blank, such as a script's unset variable, which would quietly
// mean that the flag was not given.
func notBlank(what string) func(string) (string, error) {
	return func(text string) (string, error) {
		if text == "" {
			return "", errors.New("give " + what)
		}
		return text, nil
	}
}

func parseGap(text string) (float64, error) {
	number, percent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(number, 64)
	if percent {
		gap /= 100
	}
	if err != nil || math.IsNaN(gap) || gap < 0 || gap >= 1 {
		return 0, errors.New("give a fraction from 0 to below 1, such as 0.001, or a percentage, such as 0.1%")
	}
	return gap, nil
}

// givenGap returns a gap that the user gave for the many solves behind an answer about
// an expansion case. They would take zero for their default, which is far from exact.
func givenGap(gap float64) float64 { return cmp.Or(gap, expansion.ExactGap) }

func parseTimeLimit(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if err != nil || limit < 0 {
		return 0, errors.New("give a time with its unit, such as 30s, 5m or 1h")
	}
	return limit, nil
}

func atLeast(least int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least {
			return 0, fmt.Errorf("give a whole number, %d or more", least)
		}
		return n, nil
	}
}
