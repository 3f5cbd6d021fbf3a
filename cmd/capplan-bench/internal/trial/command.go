package trial

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/solver/schema"
)

// AsCapplan is the first argument under which this program must act as capplan does.
const AsCapplan = "capplan"

// Desk is a database with one case, on which capplan is run as a user runs it.
type Desk struct {
	command []string
	dir     string
	c       schema.Case
}

// NewDesk imports a case into a database in an empty folder. It uses the given capplan
// program or, if that is blank, this program's own copy of it.
func NewDesk(ctx context.Context, dir, program string, c schema.Case) (*Desk, error) {
	d := &Desk{command: []string{program}, dir: dir, c: c}
	if program == "" {
		self, err := os.Executable()
		if err != nil {
			return nil, err
		}
		d.command = []string{self, AsCapplan}
	}
	path := filepath.Join(dir, "case.xlsx")
	if err := suite.Write(path, c); err != nil {
		return nil, err
	}
	_, err := d.run(ctx, "import", path)
	return d, err
}

// Solve runs `capplan solve` in a new process, on one thread and with its usual settings. The result's
// SolveSeconds is what that command reports.
func (d *Desk) Solve(ctx context.Context, limit time.Duration) (Outcome, error) {
	started := time.Now()
	printed, err := d.run(ctx, "solve", "--all", "--threads", "1", "--time-limit", limit.String())
	elapsed := time.Since(started)
	// An infeasible case has an exit code of its own, and still prints its run.
	var runs []json.RawMessage
	if unread := json.Unmarshal(printed, &runs); unread != nil || len(runs) != 1 {
		return Outcome{}, errors.Join(errors.New("capplan solve printed no run"), err, unread)
	}
	result, err := subject.ParseRun(d.c, runs[0])
	return Outcome{Result: result, CommandSeconds: elapsed.Seconds()}, err
}

func (d *Desk) run(ctx context.Context, args ...string) ([]byte, error) {
	args = slices.Concat(d.command[1:], args, []string{"--json", "--db", filepath.Join(d.dir, "capplan.db")})
	var log bytes.Buffer
	cmd := exec.CommandContext(ctx, d.command[0], args...)
	cmd.Stderr = &log
	printed, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%w: %s", err, bytes.TrimSpace(log.Bytes()))
	}
	return printed, err
}
