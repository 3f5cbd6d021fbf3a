package peer

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/capplan/capplan/solver/plan"
)

// This matches the time of the solve or, if there was no search, the total that follows it.
var cbcTime = regexp.MustCompile(`\(Wallclock seconds\): +([\d.]+)`)

func solveWithCBC(ctx context.Context, j *job) (Answer, error) {
	// CBC is serial unless it is given -threads.
	solution, err := j.run(ctx, j.model, "-ratioGap", fmt.Sprint(j.Gap), "-timeMode", "elapsed", "-seconds", fmt.Sprint(j.TimeLimit.Seconds()),
		"-solve", "-solution", "solution", "-saveSolution", "numbers")
	if err != nil {
		return Answer{}, err
	}
	verdict, columns, _ := strings.Cut(string(solution), "\n")
	answer := Answer{Status: cbcStatus(verdict)}
	if answer.Status == "" {
		return Answer{}, fmt.Errorf("ended with the status %q", verdict)
	}
	if !answer.Status.HasPlan() {
		return answer, nil
	}
	numbers, err := j.read("numbers")
	if err != nil {
		return Answer{}, err
	}
	answer.Cost, answer.Values, err = parseCBC(columns, numbers)
	return answer, err
}

func cbcStatus(verdict string) plan.Status {
	switch {
	case strings.HasPrefix(verdict, "Optimal"):
		return plan.Optimal
	case strings.HasPrefix(verdict, "Infeasible"), strings.HasPrefix(verdict, "Integer infeasible"):
		return plan.Infeasible
	case strings.HasPrefix(verdict, "Stopped on time -"):
		return plan.Feasible
	case strings.HasPrefix(verdict, "Stopped on"):
		return plan.Stopped
	}
	return ""
}

// parseCBC takes the names from the printed solution and the values from the
// binary one, because eight printed digits cannot tell if a demand is covered.
// The binary one holds a header, the rows' values and prices, and then the columns' values.
func parseCBC(columns string, numbers []byte) (cost float64, values map[string]float64, err error) {
	var header struct {
		Rows, Columns uint32
		Objective     float64
	}
	file := bytes.NewReader(numbers)
	err = binary.Read(file, binary.NativeEndian, &header)
	body := make([]float64, file.Len()/8)
	if err = errors.Join(err, binary.Read(file, binary.NativeEndian, body)); err != nil {
		return 0, nil, fmt.Errorf("reading the saved solution: %w", err)
	}
	first := 2 * int(header.Rows)
	values = map[string]float64{}
	for line := range strings.Lines(columns) {
		var index int
		var name string
		if _, err := fmt.Sscan(strings.TrimLeft(line, "* "), &index, &name); err != nil || first+index >= len(body) {
			return 0, nil, fmt.Errorf("cannot read the solution's line %q", line)
		}
		values[name] = body[first+index]
	}
	return header.Objective, values, nil
}
