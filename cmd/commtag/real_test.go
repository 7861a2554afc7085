package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commtag/commtag/cmd/internal/job/summary"
)

// realGraph returns the path of a published graph. They are too large, and not
// ours, to keep in the repository.
func realGraph(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join("..", "..", "..", "shared", "data", "real", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the published graphs are not beside the repository: %v", err)
	}
	return path
}

func TestDetectOnRealGraphs(t *testing.T) {
	counts, err := os.ReadFile(realGraph(t, "counts.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(counts)), "\n")[1:] {
		var name string
		var nodes, edges int
		if _, err := fmt.Sscan(line, &name, &nodes, &edges); err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if testing.Short() && edges > 100_000 {
				t.Skip("too large for -short")
			}
			var got summary.Summary
			if err := json.Unmarshal(commtag(t, "detect", realGraph(t, name), "--json"), &got); err != nil {
				t.Fatal(err)
			}
			if got.Nodes != nodes || got.Edges != edges {
				t.Errorf("found %d nodes and %d edges, want %d and %d", got.Nodes, got.Edges, nodes, edges)
			}
			if !got.Converged {
				t.Errorf("not converged after %d sweeps", got.Sweeps)
			}
			// Plain label propagation puts nearly all of this graph into one community.
			if name == "email-Eu-core.txt" && got.Largest > 300 {
				t.Errorf("the largest community has %d nodes, want 300 at most", got.Largest)
			}
		})
	}
}

func TestCompareOnFootball(t *testing.T) {
	out := string(commtag(t, "compare", realGraph(t, "football.gml"), "--truth", "value"))
	for _, name := range strings.Fields("multilevel niblpa nilp cnlpa ane lpa kblpa lpam lhlc copra") {
		if strings.Count(out, "\n"+name+" ") != 1 {
			t.Errorf("want one row for %s in\n%s", name, out)
		}
	}
	for line := range strings.Lines(out) {
		if len(line) > 100 {
			t.Errorf("too wide to read: %q", line)
		}
	}
}
