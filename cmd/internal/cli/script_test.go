package cli_test

import (
	"database/sql"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/cmd/internal/cli"
)

// TestMain puts this test binary on the PATH as capplan.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"capplan": func() { os.Exit(cli.Main()) }})
}

// TestScripts runs testdata/script. Each script starts beside a copy of the CSV
// folder harbour, whose optimum can be checked by hand: all 100 MW of the fleet
// cost 1,000,000, and in half of the futures a turbine adds 50,000 + 20 × 30,000,
// which makes 1,325,000. Covering only the low demand would cost 1,425,000.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(filepath.Join(env.WorkDir, "harbour"), os.DirFS("testdata/harbour"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":   exits,
			"harbour": copyCase("harbour"),
			"cove":    copyCase("cove"),
			"setcell": setCell,
			"sql":     execSQL,
		},
	})
}

// copyCase makes the command NAME DIR, which copies that folder of testdata.
func copyCase(name string) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, _ bool, args []string) {
		ts.Check(os.CopyFS(ts.MkAbs(args[0]), os.DirFS(filepath.Join("testdata", name))))
	}
}

// exits CODE COMMAND... runs a command that must end with that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit code %s", err, args[0])
	}
}

// setcell FILE SHEET CELL TEXT edits a workbook, as its owner might.
func setCell(ts *testscript.TestScript, _ bool, args []string) {
	workbook, err := excelize.OpenFile(ts.MkAbs(args[0]))
	ts.Check(err)
	ts.Check(workbook.SetCellStr(args[1], args[2], args[3]))
	ts.Check(errors.Join(workbook.Save(), workbook.Close()))
}

// sql FILE STATEMENT changes a database behind the program's back, first
// dropping the triggers that guard against doing so by accident.
func execSQL(ts *testscript.TestScript, _ bool, args []string) {
	db, err := sql.Open("sqlite", ts.MkAbs(args[0]))
	ts.Check(err)
	defer db.Close()
	var dropTriggers string
	ts.Check(db.QueryRow(`SELECT coalesce(group_concat('DROP TRIGGER ' || name || ';', ''), '')
		FROM sqlite_schema WHERE type = 'trigger'`).Scan(&dropTriggers))
	_, err = db.Exec(dropTriggers + args[1])
	ts.Check(err)
}
