package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/peer"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/referee"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

const (
	// The peers get a finer gap than capplan, so that they would notice it stop short.
	differentialGap = 1e-9
	// plainBands is the most bands whose plain form a peer proves in a moment.
	plainBands = 5
)

func differentialCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "differential",
		Short: "Check capplan against HiGHS and CBC on seeded random cases",
		Long: `Solve seeded random cases, and ask the peers in turn until one confirms each
result. A disagreement is settled by checking and pricing both plans. It fails if
capplan is shown wrong.`,
		Args: cobra.NoArgs,
	}
	findPeers := peersFlag(cmd)
	cases := cmd.Flags().Uint64("cases", 2000, "how many to try")
	first := cmd.Flags().Uint64("seed", 1, "of the first case; the others count up from it")
	isExpansion := cmd.Flags().Bool("expansion", false, "try expansion cases")
	limit := cmd.Flags().Duration("time-limit", 10*time.Second, "for each solve by a peer")
	keep := cmd.Flags().String("keep", "", "a `folder` for the workbooks of disputed cases")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		peers, err := findPeers()
		if err != nil {
			return err
		}
		d := differential{peers: peers, limit: *limit, rulings: map[tally]int{}}
		for n := range *cases {
			if err := d.check(cmd.Context(), randomCase(*first+n, *isExpansion), *first+n); err != nil {
				return fmt.Errorf("seed %d: %w", *first+n, err)
			}
		}
		fmt.Fprintf(cmd.OutOrStdout(), "%s cases from seed %d, against %s.\n", whole(d.cases), *first, versions(cmd.Context(), peers))
		d.print(cmd.OutOrStdout())
		if *keep != "" {
			err = writeCases(*keep, d.disputed)
		}
		switch {
		case d.shownWrong:
			return errShownWrong
		case d.confirmed == 0:
			return errors.New("no result was confirmed, so the run shows nothing")
		}
		return err
	}
	return cmd
}

// differential is the record of a run so far.
type differential struct {
	peers []peer.Peer
	limit time.Duration

	cases, infeasible, confirmed int
	rulings                      map[tally]int
	disputes                     [][]string
	disputed                     []schema.Case
	shownWrong                   bool
}

type tally struct {
	peer   string
	ruling referee.Ruling
}

func randomCase(seed uint64, isExpansion bool) schema.Case {
	name := fmt.Sprintf("seed-%d", seed)
	if isExpansion {
		c := suite.RandomExpansion(seed)
		c.Name = name
		return c
	}
	c := suite.Random(seed)
	c.Name = name
	return c
}

func (d *differential) check(ctx context.Context, c schema.Case, seed uint64) error {
	// The last digit of the seed chooses the kind of case, so the others vary how it is asked.
	turn := seed / 10
	options := plan.DefaultOptions()
	options.Threads = []int{1, 1, 2}[turn%3]
	ours, err := subject.Solve(ctx, c, options)
	if err != nil {
		return err
	}
	d.cases++
	if ours.Status == plan.Infeasible {
		d.infeasible++
	}

	var form milp.Form
	if c, isOneYear := c.(*plan.Case); isOneYear && turn%2 == 1 && len(c.Bands) <= plainBands {
		form = milp.Plain
	}
	export, err := subject.NewExport(c, form)
	if err != nil {
		return err
	}
	settings := peer.Settings{Format: []peer.Format{peer.LP, peer.MPS}[turn/2%2], Gap: differentialGap, TimeLimit: d.limit}
	for asked := range d.peers {
		p := d.peers[(turn/4+uint64(asked))%uint64(len(d.peers))]
		theirs, err := p.Solve(ctx, export.Program, settings)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		ruling, reason := referee.Judge(c, export, ours, theirs)
		if err != nil && ruling != referee.CapplanFault {
			reason = err.Error()
		}
		d.rulings[tally{p.Name, ruling}]++
		if ruling == referee.Agreed {
			d.confirmed++
			break
		}
		d.shownWrong = d.shownWrong || ruling == referee.CapplanFault
		d.disputes = append(d.disputes, []string{subject.Name(c), p.Name, fmt.Sprintf("%s .%s", export.Form, settings.Format), string(ruling), reason})
		if asked == 0 {
			d.disputed = append(d.disputed, c)
		}
	}
	return nil
}

func (d *differential) print(w io.Writer) {
	fmt.Fprintf(w, "%s are infeasible. A peer confirmed %s results, and none confirmed %s.\n\n",
		whole(d.infeasible), whole(d.confirmed), whole(d.cases-d.confirmed))
	rows := newTable(w, 1, "Peer", "Agreed", "Unproven", "The peer's fault", "capplan's fault")
	for _, p := range d.peers {
		count := func(r referee.Ruling) string { return whole(d.rulings[tally{p.Name, r}]) }
		rows.row(p.Name, count(referee.Agreed), count(referee.Unproven), count(referee.PeerFault), count(referee.CapplanFault))
	}
	if len(d.disputes) == 0 {
		return
	}
	fmt.Fprintln(w)
	rows = newTable(w, 5, "Case", "Peer", "File", "Ruling", "Reason")
	for _, dispute := range d.disputes {
		rows.row(dispute...)
	}
}
