// Package peer runs other MILP solvers on capplan's exports.
package peer

import (
	"context"
	"errors"
	"fmt"
	"io"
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
	solve       func(j *job) (Answer, error)
}

var known = []Peer{
	{"HiGHS", "highs", "--version", regexp.MustCompile(`version (\S+)`), solveWithHiGHS},
	{"CBC", "cbc", "-quit", regexp.MustCompile(`Version: (\S+)`), solveWithCBC},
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

	j := &job{Settings: settings, dir: dir, model: "model." + string(settings.Format)}
	j.run = func(args ...string) (string, string, error) { return p.run(ctx, j, args) }
	write := m.WriteLP
	if settings.Format == MPS {
		write = m.WriteMPS
	}
	if err := j.create(j.model, write); err != nil {
		return Answer{}, err
	}
	started := time.Now()
	answer, err := p.solve(j)
	if errors.Is(err, errOverran) {
		return Answer{Status: plan.Stopped, Seconds: settings.TimeLimit.Seconds(), CommandSeconds: settings.TimeLimit.Seconds()}, nil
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

// run returns the file "solution" that the arguments ask for, and what the peer printed.
func (p Peer) run(ctx context.Context, j *job, args []string) (solution, log string, err error) {
	ctx, cancel := context.WithTimeoutCause(ctx, j.TimeLimit+grace, errOverran)
	defer cancel()
	cmd := exec.CommandContext(ctx, p.program, args...)
	cmd.Dir = j.dir
	output, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return "", "", context.Cause(ctx)
	}
	// HiGHS exits with 1 on a warning, such as the time limit. Its solution file says more.
	if err != nil && cmd.ProcessState.ExitCode() != 1 {
		return "", "", fmt.Errorf("%w, after %q", err, lastLine(string(output)))
	}
	content, err := j.read("solution", string(output))
	return string(content), string(output), err
}

// job is one solve, in a folder of its own.
type job struct {
	Settings
	dir, model string
	run        func(args ...string) (solution, log string, err error)
}

func (j *job) create(name string, write func(io.Writer) error) error {
	file, err := os.Create(filepath.Join(j.dir, name))
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// read returns a file that the peer should have written.
func (j *job) read(name, log string) ([]byte, error) {
	content, err := os.ReadFile(filepath.Join(j.dir, name))
	if len(content) == 0 {
		return nil, fmt.Errorf("wrote no solution, and ended with %q", lastLine(log))
	}
	return content, err
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// reportedSeconds returns the number in the first match of pattern.
func reportedSeconds(pattern *regexp.Regexp, log string) (float64, error) {
	match := pattern.FindStringSubmatch(log)
	if match == nil {
		return 0, fmt.Errorf("reported no time, and ended with %q", lastLine(log))
	}
	return strconv.ParseFloat(match[1], 64)
}
