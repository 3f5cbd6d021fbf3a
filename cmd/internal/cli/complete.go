package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/words"
)

var completeWorkbooks = cobra.FixedCompletions([]string{"xlsx", "xlsm"}, cobra.ShellCompDirectiveFilterFileExt)

// completeCases offers the names of cases for a command's first arguments. A
// most of -1 is no limit on their number.
func (a *app) completeCases(most int) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if most >= 0 && len(args) >= most {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		undo, _ := cmd.Flags().GetBool("undo") // only archive has it, and wants the archived cases
		return a.caseNames(cmd.Context(), typed, undo), cobra.ShellCompDirectiveNoFileComp
	}
}

func (a *app) caseNames(ctx context.Context, typed string, archived bool) (names []cobra.Completion) {
	bench := workbench.New(a.database())
	defer bench.Close()
	cases, _ := bench.Cases(ctx, archived) // a completion has no way to show an error
	for _, c := range cases {
		if c.Archived == archived && strings.HasPrefix(c.Case, typed) && isCompletable(c.Case) {
			names = append(names, c.Case)
		}
	}
	return names
}

// isCompletable leaves out the names that a terminal would obey, and those that
// a shell would expand when its completion script passes them to eval or compgen.
func isCompletable(name string) bool {
	return words.Safe(name) == name && !strings.ContainsAny(name, "$`<>")
}
