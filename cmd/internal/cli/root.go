// Package cli is the command line: flags in, text or JSON out. Each command has
// a file of its own and leaves the work to package workbench.
package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/cmd/internal/version"
)

// Main runs the program with the arguments and streams of the process, and
// returns its exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first Ctrl-C lets a solve store its best plan. A second ends the program.
	context.AfterFunc(ctx, stop)
	if mousetrap.StartedByExplorer() {
		return runFromDesktop(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	}
	return Run(ctx, os.Args[1:], os.Stdout, os.Stderr)
}

// Run runs one command and returns its exit code.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, out: terminal.NewPrinter(stdout), log: terminal.NewPrinter(stderr)}
	root := a.rootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if cmd, err := root.ExecuteContextC(ctx); err != nil {
		a.failUsage(cmd, err)
	}
	return int(a.exit)
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "capplan",
		Short: "Plan generating capacity under uncertain demand",
		Long: `capplan reads a fleet and its demand scenarios from Excel, proves which plan has
the lowest expected cost, and writes a report that is ready to forward. A one-year
case asks how far to rely on the fleet. An expansion case asks which units to
order, and when, over many years and futures. The same commands serve both.

CASE is a stored case's name, for its newest version, or NAME@2 for an older one.
RUN is a run's number, or a CASE for that version's newest run.`,
		Example: `  capplan demo                        # see it work on a made-up utility
  capplan template fleet.xlsx         # start a workbook of your own
  capplan run fleet.xlsx -o plan.xlsx # import it, solve it and write the report`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("capplan {{.Version}}\n")
	root.PersistentFlags().Var(parsed(&a.db, "file", notBlank("a file's name")), "db", "the database (default: $"+databaseVariable+", or ./"+defaultDatabase+")")
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print the result as JSON")

	addGroup(root, "Start here", a.demoCommand(), a.serveCommand(), a.templateCommand(), a.runCommand())
	addGroup(root, "Step by step", a.demandCommand(), a.checkCommand(), a.importCommand(), a.solveCommand(), a.reportCommand())
	addGroup(root, "Look at stored work", a.casesCommand(), a.runsCommand(), a.showCommand(),
		a.logCommand(), a.verifyCommand(), a.exportCommand())
	addGroup(root, "Ask what changed, and why", a.historyCommand(), a.diffCommand(), a.compareCommand(), a.variantCommand())
	addGroup(root, "Ask how sure, and what if", a.assessCommand(), a.sweepCommand(), a.studiesCommand(), a.studyCommand())
	addGroup(root, "Look after the database", a.backupCommand(), a.archiveCommand())
	addGroup(root, "Beyond power", a.problemCommand())
	return root
}

// Help lists the commands in the order of the work, not of the alphabet.
func init() { cobra.EnableCommandSorting = false }

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}
