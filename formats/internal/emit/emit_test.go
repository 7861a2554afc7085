package emit_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats/internal/emit"
)

func TestTextArrivesWholeAcrossBlocks(t *testing.T) {
	const n = 100_000
	var got strings.Builder
	var reported int64
	w := emit.NewWriter(t.Context(), &got, func(done, _ int64) { reported = done })
	for range w.Range(n, ",") {
		w.Put("a", "b")
	}
	if got.Len() == 0 {
		t.Error("nothing was passed on before Flush")
	}
	want := strings.Repeat("ab,", n-1) + "ab"
	if err := w.Flush(); err != nil || got.String() != want || reported != int64(len(want)) {
		t.Errorf("got %d bytes, %d of them reported, and %v; want %d", got.Len(), reported, err, len(want))
	}
}

func TestLoopsEndAtTheFirstFailure(t *testing.T) {
	const n = 1_000_000
	full := errors.New("the disk is full")
	reader, to := io.Pipe()
	reader.CloseWithError(full)
	w := emit.NewWriter(t.Context(), to, nil)
	rows := 0
	for range emit.Each(w, make([]bool, n)) {
		w.Put("a row\n")
		rows++
	}
	for range w.Range(n, "") {
		rows++
	}
	w.Fail(errors.New("a later error"))
	if err := w.Flush(); !errors.Is(err, full) || rows > n/10 {
		t.Errorf("got %v after %d rows", err, rows)
	}
}
