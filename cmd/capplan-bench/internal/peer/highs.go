package peer

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/capplan/capplan/solver/plan"
)

// The second wording is for a model without integers.
var highsTime = regexp.MustCompile(`(?m)^(?:  Timing|HiGHS run time +:) +([\d.]+)`)

var highsStatuses = map[string]plan.Status{
	"Optimal":            plan.Optimal,
	"Infeasible":         plan.Infeasible,
	"Time limit reached": plan.Stopped,
	// No plan costs less than nothing, so it is not unbounded.
	"Primal infeasible or unbounded": plan.Infeasible,
}

func solveWithHiGHS(ctx context.Context, j *job) (Answer, error) {
	options := fmt.Appendf(nil, "threads = 1\nmip_rel_gap = %g\nmip_abs_gap = 0\ntime_limit = %g\n", j.Gap, j.TimeLimit.Seconds())
	if err := os.WriteFile(filepath.Join(j.dir, "options"), options, 0o600); err != nil {
		return Answer{}, err
	}
	solution, err := j.run(ctx, "--options_file", "options", "--solution_file", "solution", j.model)
	if err != nil {
		return Answer{}, err
	}
	return parseHiGHS(string(solution))
}

// parseHiGHS reads the status, the objective and the columns, in that order.
func parseHiGHS(solution string) (Answer, error) {
	status, _, _ := strings.Cut(strings.TrimSpace(strings.TrimPrefix(solution, "Model status")), "\n")
	answer := Answer{Status: highsStatuses[strings.TrimSpace(status)], Values: map[string]float64{}}
	if answer.Status == "" {
		return Answer{}, fmt.Errorf("ended with the status %q", status)
	}
	primal, _, _ := strings.Cut(solution, "# Rows")
	for line := range strings.Lines(primal) {
		name, text, _ := strings.Cut(strings.TrimSpace(line), " ")
		switch value, err := strconv.ParseFloat(text, 64); {
		case name == "Feasible" && answer.Status == plan.Stopped:
			answer.Status = plan.Feasible
		case err != nil: // a heading
		case name == "Objective":
			answer.Cost = value
		default:
			answer.Values[name] = value
		}
	}
	return answer, nil
}
