package web

import (
	"net"
	"os"
	"syscall"
	"testing"
)

func TestAPortThatWindowsReservesCountsAsTaken(t *testing.T) {
	for errno, want := range map[syscall.Errno]bool{syscall.EADDRINUSE: true, 10048: true, 10013: true, syscall.EMFILE: false} {
		if got := isPortTaken(&net.OpError{Op: "listen", Err: os.NewSyscallError("bind", errno)}); got != want {
			t.Errorf("error %d: got %v, want %v", errno, got, want)
		}
	}
}
