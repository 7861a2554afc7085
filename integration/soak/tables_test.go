//go:build unix

package soak_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A table holds the cells community and communities, by the id of each tagged node.
type table map[int64][2]string

// table reads the stored result.
func (w *world) table(levels bool) table {
	t := table{}
	for _, row := range w.server.Run(w, "MATCH (n:P) WHERE n.community IS NOT NULL RETURN n.id AS id, n.community AS own, n.communities AS all", nil) {
		cells := [2]string{fmt.Sprint(row["own"])}
		if levels {
			cells[1] = strings.Trim(fmt.Sprint(row["all"]), "[]")
		}
		t[row["id"].(int64)] = cells
	}
	return t
}

// save returns the path of a new file that holds the table.
func (w *world) save(t table) string {
	text := []byte("node,community,communities\n")
	for id, cells := range t {
		text = fmt.Appendf(text, "%d,%s,%s\n", id, cells[0], cells[1])
	}
	path := filepath.Join(w.TempDir(), "nodes.csv")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		w.Fatal(err)
	}
	return path
}

// checkHolds fails unless each node has just what the table gives it.
func (w *world) checkHolds(want table, levels bool) {
	w.Helper()
	stored := w.table(levels)
	for _, id := range slices.Concat(w.groups...) {
		if stored[int64(id)] != want[int64(id)] {
			w.Fatalf("node %d has %q, but the restored table %q", id, stored[int64(id)], want[int64(id)])
		}
	}
}
