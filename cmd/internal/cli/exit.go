package cli

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/remedy"
)

type exitCode int

const (
	exitDone        exitCode = 0
	exitFailure     exitCode = 1
	exitBadInput    exitCode = 2
	exitInfeasible  exitCode = 3
	exitInterrupted exitCode = 130
)

// byGravity orders the codes for a command that meets several outcomes.
var byGravity = []exitCode{exitDone, exitInfeasible, exitBadInput, exitFailure, exitInterrupted}

// exitWith sets the exit code, unless something graver has happened.
func (a *app) exitWith(code exitCode) {
	if slices.Index(byGravity, code) > slices.Index(byGravity, a.exit) {
		a.exit = code
	}
}

// usageError is a misuse of flags that shows only once a case has been looked up.
type usageError struct{ error }

// fail tells the user of an error, if there is one, and sets the exit code. The
// command may carry on with its other files or cases.
func (a *app) fail(err error) {
	if err == nil {
		return
	}
	var refused *importer.RefusedError
	switch {
	case errors.Is(err, context.Canceled):
		a.log.Textf("Interrupted.")
		a.exitWith(exitInterrupted)
	case errors.As(err, &refused) && !errors.As(err, new(*remedy.Error)):
		a.printRefusal(refused)
		a.exitWith(exitBadInput)
	case workbench.IsBadInput(err), errors.As(err, new(usageError)):
		a.printError(err)
		a.exitWith(exitBadInput)
	default:
		a.printError(err)
		a.exitWith(exitFailure)
	}
}

func (a *app) failUsage(cmd *cobra.Command, err error) {
	a.printError(err)
	a.log.Blank()
	a.log.Textf("For the usage and examples:")
	a.log.Command(cmd.CommandPath() + " --help")
	a.exitWith(exitBadInput)
}

// controlNames words remedies for the command line, where a control is a command or a flag.
var controlNames remedy.Names = func(control remedy.Control) string {
	switch control {
	case remedy.Cases, remedy.Runs, remedy.Studies, remedy.Solve:
		return "`capplan " + string(control) + "`"
	default:
		return "--" + string(control)
	}
}

func (a *app) printError(err error) {
	for i, line := range strings.Split(strings.TrimSpace(controlNames.Explain(err)), "\n") {
		if line = strings.TrimSpace(line); i == 0 {
			a.log.Textf("Error: %s", line)
		} else if line != "" {
			a.log.Textf("  %s", line)
		}
	}
}

func (a *app) printRefusal(refused *importer.RefusedError) {
	a.log.Headingf("%s cannot be used. It has %s to mend:", refused.Source, present.Count(len(refused.Problems), "problem"))
	for _, problem := range importer.Group(refused.Problems) {
		a.log.Item(problem.String())
	}
	a.warn(refused.Source, importer.Group(refused.Warnings))
}

func (a *app) warn(source string, warnings []importer.Problem) {
	if len(warnings) == 0 {
		return
	}
	a.log.Headingf("%s has %s:", source, present.Count(len(warnings), "warning"))
	for _, warning := range warnings {
		if warning.AffectsCost {
			warning.Message += " (this can change the cost)"
		}
		a.log.Item(warning.String())
	}
}
