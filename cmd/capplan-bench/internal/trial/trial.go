// Package trial times capplan in a process of its own, as the peers are timed,
// so that no solve gains from the heap or caches of an earlier one.
package trial

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// Command is the subcommand under which this program must call Serve.
const Command = "trial"

type request struct {
	Case    schema.Case
	Options plan.Options
}

// A request can hold a case of either model.
func init() {
	gob.Register(new(plan.Case))
	gob.Register(new(expansion.Case))
}

// Outcome is the solve of a new process.
type Outcome struct {
	subject.Result
	CommandSeconds float64 // of the whole process, if it was `capplan solve`
	Allocated      uint64  // bytes, by the solve; zero where that is not known
	Peak           uint64  // bytes resident in the process; zero where that is not known
}

// Run solves a case in a new process that does nothing else, so that its memory can be
// measured too. It gets no more cores than options.Threads.
func Run(ctx context.Context, c schema.Case, options plan.Options) (Outcome, error) {
	var in, out, log bytes.Buffer
	if err := gob.NewEncoder(&in).Encode(request{c, options}); err != nil {
		return Outcome{}, err
	}
	self, err := os.Executable()
	if err != nil {
		return Outcome{}, err
	}
	cmd := exec.CommandContext(ctx, self, Command)
	cmd.Env = append(os.Environ(), fmt.Sprintf("GOMAXPROCS=%d", options.Threads))
	cmd.Stdin, cmd.Stdout, cmd.Stderr = &in, &out, &log
	if err := cmd.Run(); err != nil {
		return Outcome{}, fmt.Errorf("solving %s: %w: %s", subject.Name(c), err, bytes.TrimSpace(log.Bytes()))
	}
	var outcome Outcome
	err = gob.NewDecoder(&out).Decode(&outcome)
	return outcome, err
}

// Serve is the other end of Run.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	var r request
	if err := gob.NewDecoder(in).Decode(&r); err != nil {
		return err
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	result, err := subject.Solve(ctx, r.Case, r.Options)
	if err != nil {
		return err
	}
	runtime.ReadMemStats(&after)
	outcome := Outcome{Result: result, Allocated: after.TotalAlloc - before.TotalAlloc, Peak: peakResident()}
	return gob.NewEncoder(out).Encode(outcome)
}

// peakResident asks Linux. The figure of getrusage will not do, as a child starts
// with its parent's.
func peakResident() uint64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, figure, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes uint64
	if _, err := fmt.Sscan(figure, &kilobytes); err != nil {
		return 0
	}
	return kilobytes << 10
}
