package importer

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// particulars matches the quoted names and the figures in a message, which are
// what differs when one mistake is repeated down a column.
var particulars = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\b\d[\d.]*(?:e[-+]\d+)?`)

// Group shortens a list for people to read. Where three or more cells of a column
// have the same kind of problem, it keeps the first and adds the rows of the others
// to its message.
func Group(problems []Problem) []Problem {
	const fewest = 3
	kindOf := func(p Problem) Problem {
		p.Cell, p.Message = strings.TrimRight(p.Cell, "0123456789"), particulars.ReplaceAllString(p.Message, "")
		return p
	}
	rows := map[Problem][]int{}
	for _, p := range problems {
		if kind := kindOf(p); kind.Cell != "" {
			row, _ := strconv.Atoi(p.Cell[len(kind.Cell):]) // a cell's name ends in its row
			rows[kind] = append(rows[kind], row)
		}
	}
	grouped, listed := make([]Problem, 0, len(problems)), map[Problem]bool{}
	for _, p := range problems {
		kind := kindOf(p)
		if listed[kind] {
			continue
		}
		if len(rows[kind]) >= fewest {
			p.Message += fmt.Sprintf(" (likewise in rows %s)", rowRanges(rows[kind][1:]))
			listed[kind] = true
		}
		grouped = append(grouped, p)
	}
	return grouped
}

// rowRanges writes ascending rows as "3, 5, 8 to 20".
func rowRanges(rows []int) string {
	var ranges []string
	for rows = slices.Compact(rows); len(rows) > 0; {
		run := 1
		for run < len(rows) && rows[run] == rows[0]+run {
			run++
		}
		if run < 3 {
			run = 1
			ranges = append(ranges, strconv.Itoa(rows[0]))
		} else {
			ranges = append(ranges, fmt.Sprintf("%d to %d", rows[0], rows[run-1]))
		}
		rows = rows[run:]
	}
	return strings.Join(ranges, ", ")
}
