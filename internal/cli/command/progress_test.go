package command

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestProgressLineAppearsLateAndLeavesNoTrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		p := newProgress(&screen, 16)
		after := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			synctest.Wait()
			p.mu.Lock()
			defer p.mu.Unlock()
			if screen.String() != want {
				t.Errorf("got %q, want %q", screen.String(), want)
			}
			screen.Reset()
		}
		p.Set("\x1b is a long stage")
		after(progressDelay-time.Millisecond, "")
		after(time.Millisecond, "\r1s  \\x1b is a …")
		p.Set("short")
		after(progressInterval, "\r1s  short      ")
		p.Stop()
		after(time.Minute, "\r"+strings.Repeat(" ", 15)+"\r")
	})
}
