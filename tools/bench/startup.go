package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/commtag/commtag/tools/internal/must"
)

// startup times a command that does nothing, beside each release that tools/release records.
// Every dependency adds to that time, whether or not a run uses it.
func (b *bench) startup(ctx context.Context) {
	const runsPerRepeat, target = 30, 2
	releases := must.Get(os.ReadDir(filepath.Join(b.root, "tools", "release", "testdata")))
	t := newTable("Start-up: commtag --version", "release", "its time", "time now", "ratio")
	for _, release := range releases {
		var now, then []figures
		for range runsPerRepeat * b.repeats {
			now = append(now, b.commtag("--version")(ctx))
			then = append(then, b.commtagAt(release.Name(), nil, "--version")(ctx))
		}
		x, y := medians(now)[wallTime], medians(then)[wallTime]
		t.add(release.Name(), milliseconds(y), milliseconds(x), atMost(x/y, target, ratio))
	}
	fmt.Println(t)
}
