package promises

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/cmd/internal/cli"
)

var record = flag.String("record", "", "write the golden files and the database with this released `program`")

// testdata is absolute, since the tests move to folders of their own.
var testdata, _ = filepath.Abs("testdata")

var releasedDatabase = filepath.Join(testdata, "release.db")

// outcome is all that a program can see of a command.
type outcome struct {
	Exit    int
	JSON    any
	Headers []header `json:",omitempty"` // of the workbook that -o names
}

func TestCommandsThatWrite(t *testing.T) {
	enterFolder(t)
	replay(t, "writes", slices.Concat(measured, stamped, searched))
	if *record != "" {
		db := connect(t, "capplan.db")
		_, err := db.ExecContext(t.Context(), "PRAGMA page_size = 1024; VACUUM") // to keep the repository small
		check(t, err)
		copyFile(t, "capplan.db", releasedDatabase)
	}
}

// What was stored must come back as it was, so times and counts are compared here too.
func TestCommandsThatReadTheReleasedDatabase(t *testing.T) {
	enterFolder(t)
	copyFile(t, releasedDatabase, "capplan.db")
	replay(t, "reads", nil)
}

func TestFlags(t *testing.T) {
	commandLine := regexp.MustCompile(`(?m)^  ([a-z]+)  `)
	flagLine := regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)`)
	_, help := capplan(t, "--help")
	var flags []string
	for _, command := range commandLine.FindAllStringSubmatch(help, -1) {
		_, help := capplan(t, command[1], "--help")
		for _, names := range flagLine.FindAllStringSubmatch(help, -1) {
			flags = append(flags, strings.TrimSpace(command[1]+" "+names[2]+" "+names[1]))
		}
	}
	for _, want := range golden(t, "flags", flags) {
		if !slices.ContainsFunc(flags, func(got string) bool { return got == want || strings.HasPrefix(got, want+" ") }) {
			t.Errorf("%s is gone", want)
		}
	}
}

// replay runs each command of a script, and compares its outcome with the release's.
// Of the fields that are named as free, only the type is compared.
func replay(t *testing.T, script string, free []string) {
	text, err := os.ReadFile(filepath.Join(testdata, script+".txt"))
	check(t, err)
	for line := range strings.Lines(string(text)) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		words := strings.Fields(line)
		name, args := words[0], words[1:]
		got := observe(t, args)
		want := golden(t, filepath.Join(script, name), got)
		faults := slices.Concat(breaks("", want.JSON, got.JSON, free), lostColumns(want.Headers, got.Headers))
		if got.Exit != want.Exit {
			faults = append(faults, fmt.Sprintf("the exit code is %d, and was %d", got.Exit, want.Exit))
		}
		if len(faults) > 0 {
			t.Errorf("capplan %s:\n%s", strings.Join(args, " "), strings.Join(faults, "\n"))
		}
	}
}

func observe(t *testing.T, args []string) outcome {
	exit, printed := capplan(t, slices.Concat(args, []string{"--json"})...)
	seen := outcome{Exit: exit}
	if err := json.Unmarshal([]byte(printed), &seen.JSON); err != nil {
		t.Fatalf("capplan %s ended with code %d, and printed no JSON: %v", args, exit, err)
	}
	if i := slices.Index(args, "-o"); i >= 0 && filepath.Ext(args[i+1]) == ".xlsx" {
		seen.Headers = readHeaders(t, args[i+1])
	}
	return seen
}

// capplan runs this program, or the released one while recording.
func capplan(t *testing.T, args ...string) (exit int, stdout string) {
	var out, log strings.Builder
	if *record == "" {
		exit = cli.Run(t.Context(), args, &out, &log)
	} else {
		cmd := exec.CommandContext(t.Context(), *record, args...)
		cmd.Stdout, cmd.Stderr = &out, &log
		err := cmd.Run()
		if _, exited := errors.AsType[*exec.ExitError](err); !exited {
			check(t, err)
		}
		exit = cmd.ProcessState.ExitCode()
	}
	if exit != 0 && out.Len() == 0 {
		t.Log(log.String())
	}
	return exit, out.String()
}

// golden returns what the release gave. While recording, it first saves got as that.
func golden[T any](t *testing.T, name string, got T) (want T) {
	path := filepath.Join(testdata, "golden", name+".json")
	if *record != "" {
		text, err := json.MarshalIndent(got, "", "\t")
		check(t, err)
		check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		check(t, os.WriteFile(path, append(text, '\n'), 0o666))
	}
	text, err := os.ReadFile(path)
	check(t, err)
	check(t, json.Unmarshal(text, &want))
	return want
}

// enterFolder moves the test to a new folder that holds the inputs.
func enterFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("CAPPLAN_DB", "")
	check(t, os.CopyFS(".", os.DirFS(filepath.Join(testdata, "inputs"))))

	// Two years of load, with a daily wave, a yearly wave and growth.
	load := bytes.NewBufferString("Time,Load (MW)\n")
	start := time.Date(2022, 1, 1, 0, 0, 0, 0, time.UTC)
	for hour := range 2 * 8760 {
		h := float64(hour)
		mw := 300 + h/900 + 60*math.Sin(2*math.Pi*h/24) + 45*math.Cos(2*math.Pi*h/8760)
		fmt.Fprintf(load, "%s,%.2f\n", start.Add(time.Duration(hour)*time.Hour).Format("2006-01-02 15:04"), mw)
	}
	check(t, os.WriteFile("load.csv", load.Bytes(), 0o666))
}

func copyFile(t *testing.T, from, to string) {
	content, err := os.ReadFile(from)
	check(t, err)
	check(t, os.WriteFile(to, content, 0o666))
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
