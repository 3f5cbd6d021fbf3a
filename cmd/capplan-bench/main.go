// Command capplan-bench measures capplan, and checks it against other solvers.
// It prints Markdown, for the manual.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/trial"
	"github.com/capplan/capplan/cmd/internal/cli"
)

func main() {
	if len(os.Args) > 1 && os.Args[1] == trial.AsCapplan {
		os.Args = os.Args[1:]
		os.Exit(cli.Main())
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := rootCommand().ExecuteContext(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
		os.Exit(1)
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:               "capplan-bench",
		Short:             "Measure capplan, and check it against other solvers",
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.AddCommand(table1Command(), peersCommand(), generateCommand(), differentialCommand(), scalingCommand(), samplingCommand())
	root.AddCommand(&cobra.Command{
		Use:    trial.Command,
		Hidden: true,
		RunE:   func(cmd *cobra.Command, _ []string) error { return trial.Serve(cmd.Context(), os.Stdin, os.Stdout) },
	})
	return root
}
