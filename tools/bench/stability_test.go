package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFewIDsChangeOnRealGraphs(t *testing.T) {
	dir := filepath.Join("..", "..", "..", "shared", "data", "real")
	if _, err := os.Stat(dir); err != nil || testing.Short() {
		t.Skip("needs the public graphs in ../shared/data, and more time than -short allows")
	}
	for _, name := range stabilityGraphs[:2] { // com-dblp is left to the benchmark
		t.Run(name, func(t *testing.T) {
			e := newEditor(t.Context(), filepath.Join(dir, name), 0)
			// The edit alone cuts off about 1% of PGP's nodes, so the bound is on the others.
			for _, c := range [][3]float64{{0, 0, 0}, {removedShare, movedTarget / 5, levelsMovedTarget}} {
				if f := e.try(t.Context(), c[0], 1); f["moved"] > c[1] || f["levels moved"] > max(0, c[2]-f["cut off"]) {
					t.Errorf("with %v of the edges removed: %v", c[0], f)
				}
			}
		})
	}
}
