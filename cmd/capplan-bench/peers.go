package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/peer"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/referee"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/trial"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

func peersCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "peers DIR...",
		Short: "Time capplan against HiGHS and CBC",
		Long: `Time capplan against HiGHS and CBC on the workbooks in each DIR, or on single
workbooks, and check that the optima agree. It fails if capplan is shown wrong.`,
		Args: cobra.MinimumNArgs(1),
	}
	t, findPeers := timingFlags(cmd, 5*time.Minute), peersFlag(cmd)
	program := cmd.Flags().String("capplan", "", "the `program` to time (default: the capplan that is built into this one)")
	cmd.RunE = func(cmd *cobra.Command, dirs []string) error {
		peers, err := findPeers()
		if err != nil {
			return err
		}
		r := race{timing: t, program: *program, peers: peers, out: cmd.OutOrStdout()}
		return r.run(cmd.Context(), dirs)
	}
	return cmd
}

func peersFlag(cmd *cobra.Command) func() ([]peer.Peer, error) {
	programs := cmd.Flags().StringSlice("peers", nil, "highs, cbc or both (default: those on the PATH)")
	return func() ([]peer.Peer, error) { return peer.Find(*programs...) }
}

func versions(ctx context.Context, peers []peer.Peer) string {
	return strings.Join(list.Map(peers, func(p peer.Peer) string { return p.Version(ctx) }), " and ")
}

var errShownWrong = errors.New("capplan was shown wrong")

// race is one run of the peers command.
type race struct {
	*timing
	program string
	peers   []peer.Peer
	out     io.Writer

	scores     []*score
	shownWrong bool
}

// score holds the ratios of one peer's times to capplan's, on one set of cases.
type score struct {
	set, peer      string
	cases          int // more than the ratios, if the peer was too quick for its own clock
	solve, command []float64
	cutShort       bool // some ratios are only lower bounds
}

func (r *race) run(ctx context.Context, dirs []string) error {
	fmt.Fprintf(r.out, `capplan against %s, each on one thread with a gap of %g, or %g for an expansion case.
A peer gets the strong form where that applies, and its time is the one it reports, in steps of %g ms.
capplan's is the solve_seconds that "capplan solve" reports. A command's time is that of the whole process.
%s
`, versions(ctx, r.peers), plan.DefaultGap, expansion.DefaultOptions().Gap, 1000*peer.Resolution, r.timing)
	for _, dir := range dirs {
		if err := r.runSet(ctx, dir); err != nil {
			return err
		}
	}
	r.printScores()
	if r.shownWrong {
		return errShownWrong
	}
	return nil
}

func (r *race) runSet(ctx context.Context, dir string) error {
	cases, err := suite.Read(dir)
	if err != nil {
		return err
	}
	headings := []string{"Case", "Nodes", "capplan ms", "Command ms"}
	scores := make([]*score, len(r.peers))
	for i, p := range r.peers {
		scores[i] = &score{set: filepath.Base(dir), peer: p.Name, cases: len(cases)}
		headings = append(headings, p.Name+" ms", p.Name+" command ms", "Ratio", "Optimum")
	}
	r.scores = append(r.scores, scores...)
	fmt.Fprintln(r.out)
	rows := newTable(r.out, 1, headings...)
	for _, c := range cases {
		ours, err := r.solveAsUser(ctx, r.program, c)
		if err != nil {
			return fmt.Errorf("%s: %w", subject.Name(c), err)
		}
		cells := []string{subject.Name(c), nodeCount(ours), solveTime(ours), milliseconds(ours.CommandSeconds)}
		for i, p := range r.peers {
			more, err := r.challenge(ctx, p, c, ours, scores[i])
			if err != nil {
				return fmt.Errorf("%s: %w", subject.Name(c), err)
			}
			cells = append(cells, more...)
		}
		rows.row(cells...)
	}
	return nil
}

// challenge times a peer on a case, and returns its cells of the table.
func (r *race) challenge(ctx context.Context, p peer.Peer, c schema.Case, ours trial.Outcome, s *score) ([]string, error) {
	export, err := subject.NewExport(c, "")
	if err != nil {
		return nil, err
	}
	settings := peer.Settings{Format: peer.MPS, Gap: subject.DefaultOptions(c).Gap, TimeLimit: r.limit}
	seconds := func(a peer.Answer) float64 { return a.Seconds }
	runs, err := repeat(r.timing, func() (peer.Answer, error) { return p.Solve(ctx, export.Program, settings) }, seconds)
	if err != nil {
		return nil, err
	}
	theirs := median(runs, seconds)
	ruling, reason := referee.Judge(c, export, ours.Result, theirs)
	r.shownWrong = r.shownWrong || ruling == referee.CapplanFault
	verdict := strings.TrimSuffix(fmt.Sprintf("%s: %s", ruling, reason), ": ")
	whole := milliseconds(theirs.CommandSeconds)
	if theirs.Seconds < peer.Resolution {
		return []string{"< " + present.Fixed(1000*peer.Resolution, 0), whole, missing, verdict}, nil
	}

	late := theirs.Status == plan.Feasible || theirs.Status == plan.Stopped
	theirs.Seconds = min(theirs.Seconds, r.limit.Seconds()) // A peer may overrun, which is not held against it.
	solve := theirs.Seconds / ours.SolveSeconds
	command := theirs.CommandSeconds / ours.CommandSeconds
	if cutShort(ours) {
		// There is no ratio, and leaving the case out would flatter the summary.
		solve, command = math.NaN(), math.NaN()
	}
	s.solve = append(s.solve, solve)
	s.command = append(s.command, command)
	s.cutShort = s.cutShort || late
	return []string{atLeast(late, present.Fixed(1000*theirs.Seconds, 0)), whole, formatRatio(solve, late), verdict}, nil
}

func (r *race) printScores() {
	fmt.Fprintln(r.out)
	rows := newTable(r.out, 2, "Cases", "Peer", "Ratios", "Geometric mean", "Least", "Geometric mean, commands", "Least, commands")
	for _, s := range r.scores {
		rows.row(slices.Concat([]string{s.set, s.peer, fmt.Sprintf("%d of %d", len(s.solve), s.cases)}, s.summary(s.solve), s.summary(s.command))...)
	}
}

func (s *score) summary(ratios []float64) []string {
	if len(ratios) == 0 {
		return []string{missing, missing}
	}
	return []string{formatRatio(stat.GeometricMean(ratios, nil), s.cutShort), formatRatio(slices.Min(ratios), false)}
}

func formatRatio(ratio float64, lowerBound bool) string {
	if math.IsNaN(ratio) {
		return missing
	}
	return atLeast(lowerBound, times(ratio))
}
