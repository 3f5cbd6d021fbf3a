package web

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// Where the workbench listens unless it is told otherwise, and if that is taken.
const (
	DefaultAddress = "127.0.0.1:8420"
	AnyPort        = "127.0.0.1:0"
)

// ParseAddress reads a loopback address and a port, and refuses any other
// address. It looks up no name, so its answer does not depend on the network.
func ParseAddress(text string) (netip.AddrPort, error) {
	host, portText, err := net.SplitHostPort(text)
	port, badPort := strconv.ParseUint(portText, 10, 16)
	if err != nil || badPort != nil {
		return netip.AddrPort{}, errors.New("give an address and a port, such as " + DefaultAddress)
	}
	address, ok := loopback(host)
	if !ok {
		return netip.AddrPort{}, fmt.Errorf("the workbench has no log-in, so it listens on loopback only, for this computer alone: use 127.0.0.1:%d", port)
	}
	return netip.AddrPortFrom(address, uint16(port)), nil
}

func loopback(host string) (netip.Addr, bool) {
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	address, err := netip.ParseAddr(host)
	return address.Unmap(), err == nil && address.IsLoopback() && address.Zone() == ""
}

// ErrPortTaken is wrapped by the error for a port that is in use or reserved.
var ErrPortTaken = errors.New("already in use")

// isPortTaken knows two errors of Windows that Go equates with no other. It gives
// the second for the ranges of ports that Hyper-V, WSL and Docker reserve.
func isPortTaken(err error) bool {
	const inUse, reserved = syscall.Errno(10048), syscall.Errno(10013) // WSAEADDRINUSE and WSAEACCES
	return errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, inUse) || errors.Is(err, reserved)
}

// Listen opens an address that ParseAddress accepts. Port 0 picks a free port.
func Listen(text string) (net.Listener, error) {
	address, err := ParseAddress(text)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", address.String())
	if isPortTaken(err) {
		return nil, fmt.Errorf("port %d is %w, or reserved. If that is another capplan, open http://%s/. Otherwise take any free port with --addr %s",
			address.Port(), ErrPortTaken, address, netip.AddrPortFrom(address.Addr(), 0))
	}
	return listener, err
}

// Serve answers requests until ctx ends. It returns once every solve has stored
// its best plan.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	defer s.Close()
	server := &http.Server{
		Handler:           s,
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       5 * time.Minute, // the largest upload, from a network drive
		WriteTimeout:      10 * time.Minute,
		IdleTimeout:       2 * time.Minute,

		DisableGeneralOptionsHandler: true, // which would answer before the guard
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// A browser opens connections ahead of need, and Shutdown would wait for them.
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}
