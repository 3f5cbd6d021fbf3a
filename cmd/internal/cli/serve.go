package cli

import (
	"context"
	"errors"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/web"
	"github.com/capplan/capplan/store"
)

func (a *app) serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve [FILE]",
		Short: "Open the workbench in your browser",
		Long: `Open the workbench in your browser: import workbooks, solve them, try what-ifs,
compare runs and download the reports.

It works on the same database as the other commands, which you can go on using.
Given a workbook, it starts by checking that. Only this computer can reach it.
Press Ctrl-C to stop it.`,
		Example: `  capplan serve --open
  capplan serve --addr 127.0.0.1:0   # on any free port`,
		ValidArgsFunction: completeWorkbooks,
	}
	address := web.DefaultAddress
	cmd.Flags().Var(parsed(&address, "address", func(text string) (string, error) {
		_, err := web.ParseAddress(text)
		return text, err
	}), "addr", "the loopback address and port to listen on; port 0 picks a free one")
	browse := cmd.Flags().Bool("open", false, "open the workbench in your browser")

	cmd.Run = a.action(func(ctx context.Context, files []string) error {
		listener, err := a.listen(address, cmd.Flags().Changed("addr"))
		if err != nil {
			return err
		}
		defer listener.Close()
		return a.serve(ctx, listener, *browse, files)
	})
	return cmd
}

// listen takes any free port instead of one that is in use, unless that was asked
// for. Whoever started with a double click has no way to ask for another.
func (a *app) listen(address string, askedFor bool) (net.Listener, error) {
	listener, err := web.Listen(address)
	if errors.Is(err, web.ErrPortTaken) && !askedFor {
		a.log.Textf("The usual port is reserved or in use, perhaps by another capplan, so this one takes a free port.")
		return web.Listen(web.AnyPort)
	}
	return listener, err
}

func (a *app) serve(ctx context.Context, listener net.Listener, browse bool, files []string) error {
	// A file that is no database should be named here, not on every page.
	if _, err := a.bench.Cases(ctx, false); err != nil && !errors.Is(err, store.ErrNoDatabase) {
		return err
	}
	database, err := filepath.Abs(a.database())
	if err != nil {
		return err
	}

	if !signal.Ignored(syscall.SIGHUP) { // closing the window is as good as Ctrl-C
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}

	server, page := web.New(a.bench, database, os.TempDir()), "/"
	defer server.Close()
	if len(files) > 0 {
		if page, err = server.Offer(files); err != nil {
			return err
		}
	}
	url := "http://" + listener.Addr().String() + page
	if err := a.print(api.Server{URL: url, Database: database}, func() {
		a.out.Textf("The workbench is at %s", url)
		a.log.Textf("It keeps your work in %s", database)
		a.log.Textf("Leave this window open while you use it. Press Ctrl-C to stop.")
	}); err != nil {
		return err
	}
	if browse && openBrowser(url) != nil {
		a.log.Textf("No browser could be started. Open that address in yours.")
	}
	return server.Serve(ctx, listener)
}

func openBrowser(url string) error {
	var opener *exec.Cmd
	switch runtime.GOOS {
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	case "darwin":
		opener = exec.Command("open", url)
	default:
		opener = exec.Command("xdg-open", url)
	}
	if err := opener.Start(); err != nil {
		return err
	}
	go func() { _ = opener.Wait() }() // it may last as long as the browser
	return nil
}
