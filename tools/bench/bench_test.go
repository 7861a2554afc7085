package main

import (
	"context"
	"maps"
	"math"
	"os/exec"
	"slices"
	"testing"
)

func TestAlternateTakesTurnsAndMedians(t *testing.T) {
	var calls []string
	yielding := func(name string, values ...float64) task {
		return func(context.Context) figures {
			calls = append(calls, name)
			f := figures{"x": values[0]}
			values = values[1:]
			return f
		}
	}
	b := &bench{settings: settings{repeats: 4}}
	got := b.alternate(t.Context(), "test", yielding("a", 9, 1, 2, 4), yielding("b", 5, 5, 100, 5))
	if got[0]["x"] != 3 || got[1]["x"] != 5 || !slices.Equal(calls, []string{"a", "b", "a", "b", "a", "b", "a", "b"}) {
		t.Errorf("medians %v after the calls %v", got, calls)
	}
}

func TestExecuteCollectsNestedNumbers(t *testing.T) {
	got := execute(exec.Command("echo", `{"edges": 7, "algorithm": "lpa", "seconds": {"read": 0.5}}`))
	want := figures{"edges": 7, readTime: 0.5, wallTime: got[wallTime], peakMB: got[peakMB]}
	if !maps.Equal(got, want) || got[peakMB] <= 0 {
		t.Errorf("figures %v, want %v and some memory", got, want)
	}
}

func TestSerialShare(t *testing.T) {
	for _, c := range []struct{ wall, cpu, share, speedUp float64 }{{8, 8, 1, 1}, {4, 8, 0, 16}, {5, 8, 0.25, 16 / 4.75}, {9, 8, 1, 1}} {
		if got := serialShare(c.wall, c.cpu); got != c.share || math.Abs(amdahl(got, 16)-c.speedUp) > 1e-12 {
			t.Errorf("%+v: got the share %g and the speed-up %g", c, got, amdahl(got, 16))
		}
	}
}

func TestTableShowsMissedTargets(t *testing.T) {
	table := newTable("Title", "a", "b")
	table.add("slow", atMost(0.8, 0.75, ratio))
	table.add("good", atLeast(1, 1, ratio))
	table.add("short")
	const want = `### Title

| a     | b                     |
| ----- | --------------------- |
| slow  | 0.80 (≤ 0.75: MISSED) |
| good  | 1.00 (≥ 1.00: met)    |
| short |                       |
`
	if got := table.String(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestGVEsLeidenIsReadAndNotItsLouvain(t *testing.T) {
	output := []byte(`OMP_NUM_THREADS=2
{0000100.0ms, 0000019.7ms mark, 0.100000000 modularity, 0/35 disconnected} louvainStaticOmp
{0000250.0ms, 0000001.0ms mark, 0.750000000 modularity, 0/35 disconnected} leidenStaticOmp
`)
	f := figures{}
	if err := f.collectGVE(output, 2); err != nil || !maps.Equal(f, figures{detectTime: 0.25, "modularity": 0.75}) {
		t.Errorf("got %v, %v", f, err)
	}
	if f.collectGVE(output, 4) == nil || f.collectGVE(output[:110], 2) == nil {
		t.Error("other threads, or a missing result, went unnoticed")
	}
}
