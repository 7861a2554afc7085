package must

import (
	"context"
	"errors"
	"io"
	"slices"
	"testing"
)

func TestAnErrorOnAnyThreadStopsTheCaller(t *testing.T) {
	squares := func(failAt int) []int {
		return Map(t.Context(), 3, 4, func(_ context.Context, i int) int {
			if i == failAt {
				Failf("square %d: %w", i, io.EOF)
			}
			return Get(i*i, nil)
		})
	}
	if got := squares(-1); !slices.Equal(got, []int{0, 1, 4, 9}) {
		t.Errorf("got %v", got)
	}
	err := Try(func() {
		squares(2)
		t.Error("the caller went on")
	})
	if !errors.Is(err, io.EOF) {
		t.Errorf("got %v, want the error of the call", err)
	}
}

func TestTryHidesNoOtherPanic(t *testing.T) {
	defer func() {
		if got := recover(); got != "a bug" {
			t.Errorf("got the panic %v", got)
		}
	}()
	t.Errorf("Try returned %v", Try(func() { panic("a bug") }))
}
