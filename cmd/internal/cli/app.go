package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

const (
	databaseVariable = "CAPPLAN_DB"
	defaultDatabase  = "capplan.db"
)

// app is what the commands share during one invocation.
type app struct {
	db       string // the --db flag
	json     bool
	encoding string // the --encoding flag of the commands that read a case
	output   string // the -o flag of the commands that write a file
	full     bool   // the --full flag of the commands that print long tables

	stdout io.Writer
	out    *terminal.Printer // results
	log    *terminal.Printer // progress, warnings, errors and advice

	bench *workbench.Workbench
	exit  exitCode
}

func (a *app) database() string { return cmp.Or(a.db, os.Getenv(databaseVariable), defaultDatabase) }

// body is the work of a command.
type body func(ctx context.Context, args []string) error

// action makes do the body of a command. It deals with do's error itself, so
// that any error that cobra returns is one of usage.
func (a *app) action(do body) func(*cobra.Command, []string) {
	return func(cmd *cobra.Command, args []string) {
		a.bench = workbench.New(a.database())
		a.fail(do(cmd.Context(), args))
		a.fail(errors.Join(a.bench.Close(), a.out.Err()))
	}
}

// with returns a body that first finds what its argument refers to, such as a run or a case.
func with[T any](a *app, find func(*workbench.Workbench, context.Context, string) (T, error), do func(context.Context, T) error) body {
	return func(ctx context.Context, args []string) error {
		subject, err := find(a.bench, ctx, args[0])
		if err != nil {
			return err
		}
		return do(ctx, subject)
	}
}

// print prints a command's result: value under --json, and otherwise whatever
// text prints.
func (a *app) print(value any, text func()) error {
	if a.json {
		return terminal.WriteJSON(a.stdout, value)
	}
	text()
	return nil
}

// printWritten is the result of a command whose product is a file.
func (a *app) printWritten(what, path string) error {
	return a.print(api.File{File: path}, func() { a.out.Textf("Wrote %s to %s", what, path) })
}

// suggest offers the next step, as a command that can be pasted.
func (a *app) suggest(purpose, command, subject string, flags ...string) {
	if a.json || words.Safe(subject) != subject { // a name that is spelt out would not be found
		return
	}
	if a.db != "" {
		flags = append(flags, "--db", a.db)
	}
	words := slices.Concat([]string{"capplan", command, subject}, flags)
	if strings.HasPrefix(subject, "-") && subject != "--all" {
		words = slices.Concat(words[:2], flags, []string{"--", subject}) // or it would be taken for a flag
	}
	a.log.Blank()
	a.log.Textf("%s:", purpose)
	a.log.Command(strings.Join(list.Map(words, terminal.Quote), " "))
}
