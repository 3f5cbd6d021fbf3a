package risk

import (
	"slices"

	"github.com/capplan/capplan/solver/expansion"
)

// branches groups futures by who decides for them just after the near term. Once the
// near term is held, no decision joins one group to another. A future whose parent is
// not among them starts a group of its own.
func branches(c *expansion.Case, futures []int) (groups [][]int) {
	groupOf := map[int]int{}
	for _, s := range futures {
		group := len(groups)
		if s > 0 && c.Futures[s].KnownIn > c.NearTermEnd()+1 {
			if parents, isAmong := groupOf[c.Parent(s)]; isAmong {
				group = parents
			}
		}
		if group == len(groups) {
			groups = append(groups, nil)
		}
		groupOf[s] = group
		groups[group] = append(groups[group], s)
	}
	return groups
}

// branchCase returns the case as it stands once one of the given futures is sure to
// come about. Each but the first must split from another of them.
func branchCase(c *expansion.Case, futures []int) *expansion.Case {
	branch := *c
	branch.Futures, branch.Outlook = nil, nil
	total := 0.0
	for _, s := range futures {
		total += c.Futures[s].Probability
	}
	for _, s := range futures {
		future := c.Futures[s]
		future.Probability = 1 / float64(len(futures))
		if total > 0 {
			future.Probability = c.Futures[s].Probability / total
		}
		branch.Futures = append(branch.Futures, future)
		branch.Outlook = append(branch.Outlook, outlookOf(c, s)...)
	}
	branch.Futures[0].SplitsFrom, branch.Futures[0].KnownIn = "", 0
	return &branch
}

// outlookOf returns the rows of the Outlook that apply to a future, as its own.
func outlookOf(c *expansion.Case, future int) (rows []expansion.Trend) {
	lineage := []string{c.Futures[future].Name}
	for s := future; s > 0; {
		s = c.Parent(s)
		lineage = append(lineage, c.Futures[s].Name)
	}
	for _, name := range append(lineage, "") {
		for _, row := range c.Outlook {
			isTaken := slices.ContainsFunc(rows, func(r expansion.Trend) bool { return r.Quantity == row.Quantity && r.Of == row.Of })
			if row.Future == name && len(row.Figures) > 0 && !isTaken {
				row.Future = lineage[0]
				rows = append(rows, row)
			}
		}
	}
	return rows
}
