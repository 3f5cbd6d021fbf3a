// Package peer runs other MILP solvers on capplan's exports.
package peer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/plan"
)

// Resolution is the step, in seconds, in which both peers report their time.
const Resolution = 0.01

// Peer is another solver.
type Peer struct {
	Name    string
	program string

	versionFlag string
	version     *regexp.Regexp
	seconds     *regexp.Regexp // finds the time of a solve in what the peer prints
	solve       func(context.Context, *job) (Answer, error)
}

var known = []Peer{
	{"HiGHS", "highs", "--version", regexp.MustCompile(`version (\S+)`), highsTime, solveWithHiGHS},
	{"CBC", "cbc", "-quit", regexp.MustCompile(`Version: (\S+)`), cbcTime, solveWithCBC},
}

// Find returns the peers with the given program names or, with none, those on the PATH.
func Find(programs ...string) ([]Peer, error) {
	var peers []Peer
	for _, program := range programs {
		i := slices.IndexFunc(known, func(p Peer) bool { return strings.EqualFold(p.program, program) })
		if i < 0 {
			return nil, fmt.Errorf("there is no peer %q; use highs or cbc", program)
		}
		if known[i].missing() {
			return nil, fmt.Errorf("%s is not on the PATH", program)
		}
		peers = append(peers, known[i])
	}
	if len(programs) == 0 {
		peers = slices.DeleteFunc(slices.Clone(known), Peer.missing)
	}
	if len(peers) == 0 {
		return nil, errors.New("neither highs nor cbc is on the PATH")
	}
	return peers, nil
}

func (p Peer) missing() bool {
	_, err := exec.LookPath(p.program)
	return err != nil
}

// Version returns the peer's name and version.
func (p Peer) Version(ctx context.Context) string {
	output, _ := exec.CommandContext(ctx, p.program, p.versionFlag).Output()
	if match := p.version.FindSubmatch(output); match != nil {
		return p.Name + " " + string(match[1])
	}
	return p.Name
}

// Format is a file format, by its extension.
type Format string

// The formats.
const (
	LP  Format = "lp"
	MPS Format = "mps"
)

// Settings steer a peer, which always gets one thread.
type Settings struct {
	Format    Format
	Gap       float64
	TimeLimit time.Duration
}

// Answer is what a peer says of a model.
type Answer struct {
	Status  plan.Status        // Feasible and Stopped mean that it ran out of time
	Cost    float64            // in the case's currency
	Gap     float64            // within which Optimal is proven
	Values  map[string]float64 // of the columns, by name
	Seconds float64            // by its own clock, without reading the file

	CommandSeconds float64 // from the start of its process to the end
}

// Solve has the peer solve a model in a new process.
func (p Peer) Solve(ctx context.Context, m *milp.Program, settings Settings) (Answer, error) {
	dir, err := os.MkdirTemp("", "capplan-peer-")
	if err != nil {
		return Answer{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	j := &job{Settings: settings, program: p.program, dir: dir, model: "model." + string(settings.Format)}
	write := m.WriteLP
	if settings.Format == MPS {
		write = m.WriteMPS
	}
	file, err := os.Create(filepath.Join(dir, j.model))
	if err != nil {
		return Answer{}, err
	}
	if err := errors.Join(write(file), file.Close()); err != nil {
		return Answer{}, err
	}
	started := time.Now()
	answer, err := p.solve(ctx, j)
	if errors.Is(err, errOverran) {
		return Answer{Status: plan.Stopped, Seconds: settings.TimeLimit.Seconds(), CommandSeconds: settings.TimeLimit.Seconds()}, nil
	}
	if err == nil {
		answer.Seconds, err = j.reportedSeconds(p.seconds)
	}
	if err != nil {
		return Answer{}, fmt.Errorf("%s: %w", p.Name, err)
	}
	answer.CommandSeconds = time.Since(started).Seconds()
	answer.Cost *= m.Scale()
	answer.Gap = settings.Gap
	return answer, nil
}

// grace is how long a peer may overrun its time limit, which it checks only now and then.
const grace = 30 * time.Second

var errOverran = errors.New("overran its time limit")

// job is one solve, in a folder of its own.
type job struct {
	Settings
	program, dir, model string
	log                 string // what the peer printed
}

// run starts the peer, and returns the file "solution" that the arguments ask for.
func (j *job) run(ctx context.Context, args ...string) ([]byte, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, j.TimeLimit+grace, errOverran)
	defer cancel()
	cmd := exec.CommandContext(ctx, j.program, args...)
	cmd.Dir = j.dir
	output, err := cmd.CombinedOutput()
	j.log = string(output)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	// HiGHS exits with 1 on a warning, such as the time limit. Its solution file says more.
	if err != nil && cmd.ProcessState.ExitCode() != 1 {
		return nil, fmt.Errorf("%w, after %q", err, j.lastLine())
	}
	return j.read("solution")
}

// read returns a file that the peer should have written.
func (j *job) read(name string) ([]byte, error) {
	content, err := os.ReadFile(filepath.Join(j.dir, name))
	if len(content) == 0 {
		return nil, fmt.Errorf("wrote no solution, and ended with %q", j.lastLine())
	}
	return content, err
}

func (j *job) lastLine() string {
	log := strings.TrimSpace(j.log)
	return log[strings.LastIndexByte(log, '\n')+1:]
}

// reportedSeconds returns the number in the log's first match of pattern.
func (j *job) reportedSeconds(pattern *regexp.Regexp) (float64, error) {
	match := pattern.FindStringSubmatch(j.log)
	if match == nil {
		return 0, fmt.Errorf("reported no time, and ended with %q", j.lastLine())
	}
	return strconv.ParseFloat(match[1], 64)
}
