package command

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mattn/go-runewidth"
	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/output"
)

const (
	progressDelay    = time.Second // shorter work gets no line
	progressInterval = 200 * time.Millisecond
)

// Progress tells on a terminal what is being done, and for how long. Elsewhere it is silent.
// It is safe for concurrent use.
type Progress struct {
	terminal io.Writer
	width    int
	start    time.Time
	stage    atomic.Pointer[func() string]

	mu    sync.Mutex
	timer *time.Timer // nil once stopped
	drawn int         // the width of what is on the screen
}

// StartProgress starts the clock of a line on the command's standard error.
func StartProgress(cmd *cobra.Command) *Progress {
	return newProgress(cmd.ErrOrStderr(), output.TerminalWidth(cmd.ErrOrStderr()))
}

func newProgress(terminal io.Writer, width int) *Progress {
	p := &Progress{terminal: terminal, width: width, start: time.Now()}
	p.Set("working")
	if width > 0 {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.timer = time.AfterFunc(progressDelay, p.draw)
	}
	return p
}

// Set names the present stage.
func (p *Progress) Set(stage string) { p.Follow(func() string { return stage }) }

// Follow has the stage asked for whenever the line is drawn.
func (p *Progress) Follow(stage func() string) { p.stage.Store(&stage) }

func (p *Progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer == nil {
		return
	}
	line := fmt.Sprintf("%s  %s", time.Since(p.start).Truncate(time.Second), output.Safe((*p.stage.Load())()))
	line = runewidth.FillRight(runewidth.Truncate(line, p.width-1, "…"), p.drawn)
	p.drawn = runewidth.StringWidth(line)
	fmt.Fprint(p.terminal, "\r", line)
	p.timer.Reset(progressInterval)
}

// Aside erases the line, and keeps it away while write prints to the same screen.
func (p *Progress) Aside(write func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	// Spaces erase on every console, which no escape code does.
	if p.drawn > 0 {
		fmt.Fprintf(p.terminal, "\r%*s\r", p.drawn, "")
		p.drawn = 0
	}
	write()
}

// Stop erases the line for good, and must be called before results are printed.
// It may be called again.
func (p *Progress) Stop() {
	p.Aside(func() {
		if p.timer != nil {
			p.timer.Stop()
			p.timer = nil
		}
	})
}
