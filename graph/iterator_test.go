package graph

import (
	"strings"
	"testing"
)

// lists is an Iterator that holds each node's edges as {other end, cost}.
type lists [][][2]int

func (l lists) Order() int { return len(l) }

func (l lists) Visit(v int, do func(w int, c int64) bool) bool {
	for _, e := range l[v] {
		if do(e[0], int64(e[1])) {
			return true
		}
	}
	return false
}

func TestFrom(t *testing.T) {
	for name, c := range map[string]struct {
		it   Iterator
		want string
	}{
		"no nodes":            {lists{}, ""},
		"a self-loop":         {lists{{{0, 3}}}, "0:"},
		"no cost is 1":        {lists{{{1, 0}}, {{0, 0}}, nil}, "0: 1; 1: 0; 2:"},
		"no cost beside one":  {lists{{{1, 0}}, {{0, 0}, {2, 4}}, {{1, 4}}}, "0: 1*1; 1: 0*1 2*4; 2: 1*4"},
		"one direction":       {lists{nil, {{0, 2}}}, "0: 1*2; 1: 0*2"},
		"unequal directions":  {lists{{{1, 2}}, {{0, 3}}}, "0: 1*5; 1: 0*5"},
		"parallel, both ways": {lists{{{1, 2}, {1, 2}}, {{0, 2}, {0, 2}}}, "0: 1*4; 1: 0*4"},
		"a Graph":             {built(t, 0, entry{"a", "b", 7}), "0: 1*7; 1: 0*7"},
	} {
		t.Run(name, func(t *testing.T) {
			if g, err := From(t.Context(), c.it); err != nil || rows(g) != c.want {
				t.Errorf("got %q, %v; want %q", rows(g), err, c.want)
			}
		})
	}
}

func TestFromRefusesBadEdges(t *testing.T) {
	for want, it := range map[string]lists{"edge to 5": {{{5, 0}}}, "weight -2": {{{1, -2}}, nil}} {
		if _, err := From(t.Context(), it); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
