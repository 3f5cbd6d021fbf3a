package series

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/words"
)

const (
	// Two readings of one time that are closer than this are a figure and its
	// revision. A mean over a longer step may lie further from one of its parts.
	revisionShare, coarserShare = 0.02, 0.25

	// More conflicts than this are not slips: the rows are of different things.
	mostConflicts = 24
)

// ConflictError is two readings of one time, between which nothing decides.
type ConflictError struct{ First, Second Reading }

func (e *ConflictError) Error() string { return e.describe() + ". Delete the wrong one" }

func (e *ConflictError) withRemedy() error {
	return remedy.Add(e, "if the rows are of different zones, read one zone, or sum them with %s", remedy.Zone)
}

func (e *ConflictError) describe() string {
	return fmt.Sprintf("%s has two different readings: %s in %s, and %s in %s",
		When(e.First.At), megawatts(e.First.MW), e.First.Place(), megawatts(e.Second.MW), e.Second.Place())
}

func inTimeOrder(a, b Reading) int {
	if a.At != b.At || a.Repeat == b.Repeat {
		return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Step, b.Step))
	}
	if a.Repeat {
		return 1
	}
	return -1
}

// Merge sorts one zone's readings and leaves one for each time: the one with the
// shortest step, and of those the last.
func Merge(readings []Reading, log *Log) ([]Reading, error) {
	slices.SortStableFunc(readings, inTimeOrder)
	var duplicates, revisions Examples
	var conflicts []*ConflictError
	kept, last := readings[:0], [2]int{-1, -1} // the last kept in each pass of the clock
	for _, r := range readings {
		pass := &last[0]
		if r.Repeat {
			pass = &last[1]
		}
		if *pass < 0 || r.At >= kept[*pass].end() {
			*pass, kept = len(kept), append(kept, r)
			continue
		}
		earlier := &kept[*pass]
		duplicates.Add(func() string { return When(r.At) + " in " + r.Place() })
		if conflict := (&ConflictError{*earlier, r}); conflict.isWide() {
			if conflicts = append(conflicts, conflict); len(conflicts) > mostConflicts {
				return nil, conflicts[0].withRemedy()
			}
		} else if r.MW != earlier.MW && r.Step == earlier.Step {
			revisions.Add(conflict.describe)
		}
		if r.At == earlier.At && r.Step == earlier.Step {
			*earlier = r
		}
	}
	log.Duplicates += duplicates.Count
	duplicates.Report(log.Warnf, "Left out %s, so that each time counts once:", words.Count(duplicates.Count, "duplicate reading"))
	revisions.Report(log.Warnf, "Where duplicates differ slightly (%d of them), the later is used:", revisions.Count)
	return kept, reviewConflicts(conflicts, kept, log)
}

func (e *ConflictError) isWide() bool {
	share := revisionShare
	if e.First.Step != e.Second.Step {
		share = coarserShare
	}
	return math.Abs(e.First.MW-e.Second.MW) > share*max(math.Abs(e.First.MW), math.Abs(e.Second.MW))
}

// reviewConflicts lets a few pass with a warning, unless a peak may hang on one.
func reviewConflicts(conflicts []*ConflictError, kept []Reading, log *Log) error {
	const halfYear = 183 * stamp.Day
	for _, c := range conflicts {
		higher := func(r Reading) bool { return r.MW > max(c.First.MW, c.Second.MW) }
		if !slices.ContainsFunc(between(kept, c.First.At-halfYear, c.First.At+halfYear), higher) {
			return c.withRemedy()
		}
		log.Warnf("%s. The second is used.", c.describe())
	}
	return nil
}
