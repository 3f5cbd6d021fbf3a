package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
)

// By default cobra refuses to run when Windows Explorer starts the program.
func init() { cobra.MousetrapHelpText = "" }

// runFromDesktop is Run for a program that was started by a double-click. It opens
// the workbench, on any files that were dropped on the program. Its window closes when it ends, so after
// a failure it waits for the message to be read.
func runFromDesktop(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	code := int(exitFailure)
	if args, err := desktopArguments(args); err != nil {
		fmt.Fprintf(stderr, "Error: there is no folder for the database: %v. Set %s to a file's path.\n", err, databaseVariable)
	} else {
		code = Run(ctx, args, stdout, stderr)
	}
	if code != 0 && ctx.Err() == nil {
		fmt.Fprint(stderr, "\nPress Enter to close this window.")
		bufio.NewScanner(stdin).Scan()
	}
	return code
}

// desktopArguments keeps the database in the user's home folder. The program's
// own folder may be read-only or temporary, and Documents is often synchronised
// to the cloud, which can corrupt a database that is in use.
func desktopArguments(given []string) ([]string, error) {
	// Explorer gives each dropped file's whole path. Other arguments are a shortcut's.
	if len(given) > 0 && !filepath.IsAbs(given[0]) {
		return given, nil
	}
	serve := append([]string{"serve", "--open"}, given...)
	if os.Getenv(databaseVariable) != "" {
		return serve, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return nil, err
	}
	folder := filepath.Join(home, "capplan")
	return append(serve, "--db", filepath.Join(folder, defaultDatabase)), os.MkdirAll(folder, 0o755)
}
