package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mattn/go-runewidth"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/relbound/relbound/internal/output"
)

const (
	progressDelay    = time.Second // quicker work is over before anyone wonders
	progressInterval = 200 * time.Millisecond
)

// progressLine tells on a terminal what is being done, and for how long. Elsewhere it is silent.
type progressLine struct {
	stage atomic.Pointer[string]
	// stop erases the line, and must be called before results are printed. It may be called again.
	stop func()
}

func startProgress(cmd *cobra.Command) *progressLine {
	p := &progressLine{stop: func() {}}
	p.set("working")
	if width := terminalWidth(cmd.ErrOrStderr()); width > 0 {
		done := make(chan struct{})
		var drawing sync.WaitGroup
		drawing.Go(func() { p.draw(cmd.ErrOrStderr(), width, progressDelay, done) })
		p.stop = sync.OnceFunc(func() {
			close(done)
			drawing.Wait()
		})
	}
	return p
}

// set names the present stage. It is cheap, and safe for concurrent use.
func (p *progressLine) set(stage string) { p.stage.Store(&stage) }

// draw overwrites with spaces, because not every console knows the escape code that erases.
func (p *progressLine) draw(w io.Writer, width int, delay time.Duration, done <-chan struct{}) {
	start, drawn := time.Now(), 0
	for wait := delay; ; wait = progressInterval {
		select {
		case <-done:
			if drawn > 0 {
				fmt.Fprintf(w, "\r%*s\r", drawn, "")
			}
			return
		case <-time.After(wait):
		}
		line := fmt.Sprintf("%s  %s", time.Since(start).Truncate(time.Second), output.Safe(*p.stage.Load()))
		line = runewidth.FillRight(runewidth.Truncate(line, width-1, "…"), drawn)
		drawn = runewidth.StringWidth(line)
		fmt.Fprint(w, "\r", line)
	}
}

// terminalWidth returns the number of columns of w, or 0 if it is no terminal.
func terminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 1 {
		return width
	}
	return 80
}
