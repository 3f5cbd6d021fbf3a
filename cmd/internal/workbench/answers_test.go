package workbench_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
)

func TestAnInterruptedAssessmentIsNotTakenForTheAnswer(t *testing.T) {
	bench, ctx := newBench(t), t.Context()
	input, err := importer.File{Path: "../cli/testdata/cove"}.Read()
	must(t, err)
	imported, err := bench.Import(ctx, input, workbench.ImportOptions{})
	must(t, err)
	solved, err := bench.Solve(ctx, imported.Version, workbench.DefaultOptions(imported.Version))
	must(t, err)
	isStored := func() bool {
		quick, err := bench.QuickAssess(ctx, solved)
		must(t, err)
		return quick.Defence != nil
	}

	interrupted, interrupt := context.WithCancel(ctx)
	var options workbench.AssessOptions
	options.Progress = func(int, int) { interrupt() }
	partial, err := bench.Assess(interrupted, solved, options)
	if !errors.Is(err, context.Canceled) || partial.Defence.IsComplete || isStored() {
		t.Fatalf("got %+v and %v, want an incomplete assessment that is not stored", partial.Defence, err)
	}
	whole, err := bench.Assess(ctx, solved, workbench.AssessOptions{})
	must(t, err)
	if !whole.Defence.IsComplete || !isStored() {
		t.Errorf("got %+v, want a complete assessment that is stored", whole.Defence)
	}
}

func TestTimeLeft(t *testing.T) {
	for done, want := range map[int]string{0: "", 1: "about 3 minutes left", 5: "about 20 seconds left", 10: ""} {
		if got := workbench.TimeLeft(20*time.Second, done, 10); got != want {
			t.Errorf("after %d of 10, got %q, want %q", done, got, want)
		}
	}
}
