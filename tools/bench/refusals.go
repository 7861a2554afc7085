package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/commtag/commtag/tools/internal/must"
)

// refusals measures how soon files that exceed the limits are turned down.
func (b *bench) refusals(ctx context.Context) {
	lineMB := b.scaled(3000, 100)
	t := newRefusals()
	row := func(what, name string, content func() []byte) {
		path := cachedFile(name, func(path string) { must.Do(os.WriteFile(path, content(), 0o644)) })
		b.refusal(ctx, t, what, path)
	}
	row("two billion vertices claimed", "claim.net", func() []byte { return []byte("*Vertices 2000000000\n*Edges\n") })
	row("a million nested brackets", "nested.gml", func() []byte { return []byte("graph [ " + strings.Repeat("a [ ", 1_000_000)) })
	row(fmt.Sprintf("one gzipped line of %d MB", lineMB), fmt.Sprintf("line-%d.txt.gz", lineMB), func() []byte { return longLine(lineMB) })
	fmt.Println(t)
}

func newRefusals() *table { return newTable("Refusals", "file", "time", "peak", "message") }

// refusal adds the row for a file at which commtag must exit with 1, with the last line that it prints.
func (b *bench) refusal(ctx context.Context, t *table, what, path string) {
	const mostSeconds, mostMB = 5, 1000
	var message string
	runs := b.alternate(ctx, what, func(ctx context.Context) figures {
		f, _, err := measureProcess(b.program(ctx, checkout).Command(ctx, nil, words(b.detectionArgs(path))...))
		if !exitedWith(err, 1) {
			must.Do(cmp.Or(err, errors.New("a file that exceeds the limits was accepted")))
		}
		text := err.Error()
		message = strings.ReplaceAll(text[strings.LastIndex(text, "\n")+1:], path, filepath.Base(path))
		return f
	})
	t.add(what, atMost(runs[0][wallTime], mostSeconds, seconds), atMost(runs[0][peakMB], mostMB, megabytes), message)
}

// longLine repeats one gzip member, as gzip reads members as one stream.
func longLine(mb int) []byte {
	var member bytes.Buffer
	w := gzip.NewWriter(&member)
	must.Get(w.Write(bytes.Repeat([]byte("a"), 1e6)))
	must.Do(w.Close())
	return bytes.Repeat(member.Bytes(), mb)
}
