package plan

import (
	"context"
	"errors"
	"fmt"
)

// ErrUnsupported matches the errors of a solve that the user can correct by changing
// the case or the options.
var ErrUnsupported = errors.New("cannot solve")

// CheckGap refuses a gap that is not a share.
func CheckGap(gap float64) error {
	if !(gap >= 0 && gap <= 1) {
		return fmt.Errorf("%w: the gap is %v; give a share from 0 to 1, such as 0.001", ErrUnsupported, gap)
	}
	return nil
}

// Gap returns the share of a cost by which it may be above the optimum.
func Gap(lower, cost Optional) Optional {
	switch {
	case !lower.Set || !cost.Set:
		return Optional{}
	case lower.Value >= cost.Value || cost.Value == 0:
		return Some(0)
	}
	return Some((cost.Value - lower.Value) / cost.Value)
}

// StopReasonOf returns why a search under ctx was cut short.
func StopReasonOf(ctx context.Context) StopReason {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return TimeLimitReached
	}
	return Interrupted
}
