package cli_test

import (
	"os"
	"syscall"
	"testing"
)

func reportPeakMemory(b *testing.B, process *os.ProcessState) {
	b.ReportMetric(float64(process.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MB")
}
