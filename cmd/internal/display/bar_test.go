package display

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestBar(t *testing.T) {
	for _, c := range []struct {
		name        string
		lasts       time.Duration
		done, total int64
		want        string
	}{
		{"short work shows nothing", barDelay / 2, 1, 2, ""},
		{"long work shows its share", 2 * barDelay, 1, 2, "50%"},
		{"finished work is not yet over", 2 * barDelay, 2, 2, "99%"},
		{"work of unknown length shows its name", 2 * barDelay, 5, 0, "Reading"},
	} {
		t.Run(c.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				var terminal strings.Builder
				bar := StartBar(&terminal, "Reading")
				bar.Update(c.done, c.total)
				time.Sleep(c.lasts)
				bar.Stop()
				bar.Stop()
				got := terminal.String()
				if (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
					t.Errorf("drew %q, want %q", got, c.want)
				}
				if got != "" && !strings.HasSuffix(got, " \r") {
					t.Errorf("drew %q, which does not end by erasing the bar", got)
				}
			})
		})
	}
}
