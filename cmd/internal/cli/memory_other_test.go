//go:build !linux

package cli_test

import (
	"os"
	"testing"
)

func reportPeakMemory(b *testing.B, _ *os.ProcessState) {
	b.Log("peak memory is measured only on Linux")
}
