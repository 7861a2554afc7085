package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"

	"github.com/commtag/commtag/tools/internal/must"
)

// addresses returns a CSV file of random weighted edges between names like e-mail
// addresses, with ten edges for each node.
func (b *bench) addresses() (path string, edges int) {
	edges = b.scaled(10_000_000, 1000)
	path = cachedFile(fmt.Sprintf("addresses-%d.csv", edges), func(path string) {
		file := must.Get(os.Create(path))
		w, r := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
		fmt.Fprintln(w, "source,target,weight")
		for range edges {
			source, target := r.IntN(edges/10), r.IntN(edges/10)
			fmt.Fprintf(w, "user%d@mail%d.example,user%d@mail%d.example,%.2f\n", source, source%97, target, target%97, 0.5+9*r.Float64())
		}
		must.Do(errors.Join(w.Flush(), file.Close()))
	})
	return path, edges
}

func (b *bench) names(ctx context.Context) {
	const target, mostMB = 0.8, 550
	path, edges := b.addresses()
	runs := b.alternate(ctx, "text names", b.reading(path), b.peer("pyarrow_read", path, b.threads))
	ours, peer := runs[0], runs[1]
	t := newTable(fmt.Sprintf("Reading %d weighted edges between text names", edges), "", "time", "of pyarrow's time", "peak")
	t.add("commtag, to a graph", seconds(ours[readTime]), atMost(ours[readTime]/peer[readTime], target, ratio), atMost(ours[peakMB], mostMB, megabytes))
	t.add("pyarrow's read_csv and dictionary_encode of both columns", seconds(peer[readTime]), ratio(1), megabytes(peer[peakMB]))
	fmt.Println(t)
}
