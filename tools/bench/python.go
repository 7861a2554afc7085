package main

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"path/filepath"

	"github.com/commtag/commtag/internal/testenv/pyenv"
	"github.com/commtag/commtag/tools/internal/must"
)

//go:embed requirements-python.txt
var pythonRequirements string

const ofLouvain, ofLeiden = 0.1, 0.5

// fromPython times the Python package from a graph in memory to its communities in memory.
func (b *bench) fromPython(ctx context.Context) {
	python := must.Get(pyenv.Python(ctx, pythonRequirements))
	timed := func(tool, input string, edges int) task {
		return func(ctx context.Context) figures {
			cmd := b.scriptCommand(ctx, python, "from_python.py", tool, input, edges, b.threads)
			cmd.Env = append(os.Environ(), "PYTHONPATH="+filepath.Join(b.root, "python"), "COMMTAG_BINARY="+b.program(ctx, checkout).Path)
			return execute(cmd)
		}
	}

	t := newTable("From Python and back, at resolution 1, on planted communities",
		"edges", "from", "peer", "its time", "its modularity", "commtag", "its modularity", "of the peer's time")
	sizes := []int{100, 10_000, b.scaled(1_000_000, 20_000)}
	for i, edges := range sizes {
		for _, c := range []struct {
			input, tool, title string
			target             float64
		}{
			{"graph", "louvain", "NetworkX's Louvain", ofLouvain},
			{"frame", "leiden", "igraph's Leiden", ofLeiden},
		} {
			title := fmt.Sprintf("%d edges from a %s", edges, c.input)
			runs := b.alternate(ctx, title, timed(c.tool, c.input, edges), timed("commtag", c.input, edges))
			peer, ours := runs[0], runs[1]
			share := atMostIf(i == len(sizes)-1, ours["seconds"]/peer["seconds"], c.target, ratio)
			t.add(fmt.Sprint(edges), c.input, c.title, milliseconds(peer["seconds"]), fmt.Sprintf("%.4f", peer["modularity"]),
				milliseconds(ours["seconds"]), fmt.Sprintf("%.4f", ours["modularity"]), share)
		}
	}
	fmt.Println(t)
}
