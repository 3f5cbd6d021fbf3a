package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/solver/schema"
)

func generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate DIR",
		Short: "Write freshly seeded workbooks to a folder of DIR for each shape",
		Long: `Write seeded workbooks of the reference cases' sizes to show that a speed holds on
cases that it was not tuned on. DIR/grid, DIR/hard and DIR/large get one-year
cases, and DIR/thermal, DIR/sampled and DIR/full get expansion cases.`,
		Example: "  capplan-bench generate fresh --seed 7 && capplan-bench peers fresh/grid",
		Args:    cobra.ExactArgs(1),
	}
	seed := cmd.Flags().Uint64("seed", 1, "the same seed gives the same cases")
	shapes := cmd.Flags().StringSlice("shapes", slices.Sorted(maps.Keys(suite.Shapes)), "the sets to write")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		for _, shape := range *shapes {
			generate, known := suite.Shapes[shape]
			if !known {
				return fmt.Errorf("there is no shape %q; use grid, hard, large, thermal, sampled or full", shape)
			}
			dir, cases := filepath.Join(args[0], shape), generate(*seed)
			if err := writeCases(dir, cases); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %d cases to %s\n", len(cases), dir)
		}
		return nil
	}
	return cmd
}

func writeCases(dir string, cases []schema.Case) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, c := range cases {
		if err := suite.Write(filepath.Join(dir, subject.Name(c)+".xlsx"), c); err != nil {
			return err
		}
	}
	return nil
}
