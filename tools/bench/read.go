package main

import (
	"context"
	"fmt"
	"os"

	"github.com/commtag/commtag/tools/internal/must"
)

// A fileFormat has a target, as a share of igraph's time, if igraph can read it.
// Then igraph writes the file too, so that it is in no dialect that suits us.
type fileFormat struct {
	name, extension string
	target          float64
}

var fileFormats = []fileFormat{
	{"edge list", "txt", 1.0 / 3},
	{"GML", "gml", 1.0 / 3},
	{"Pajek", "net", 1},
	{"GraphML", "graphml", 1},
	{"node-link JSON", "json", 0},
	{"adjacency list", "adjlist", 0},
	{"Matrix Market", "mtx", 0},
}

func (b *bench) read(ctx context.Context) {
	edges := b.scaled(2_000_000, 1000)
	speed := newTable(fmt.Sprintf("Reading %d edges", edges),
		"format", "file", "commtag", "peak", "igraph", "igraph's peak", "of igraph's time")
	growth := newTable("Reading a file ten times the size",
		"format", "small", "time", "peak", "large", "time", "peak", "time per byte, large to small", "peak per byte, large to small")
	for _, format := range fileFormats {
		path, mb := b.uniform(ctx, format, edges)
		b.readSpeed(ctx, speed, format, path, mb)
		b.readGrowth(ctx, growth, format, int(float64(edges)/mb))
	}
	fmt.Println(speed)
	fmt.Println(growth)
	b.refusals(ctx)
}

// uniform returns a file that holds a random graph, and its size in MB.
func (b *bench) uniform(ctx context.Context, format fileFormat, edges int) (path string, mb float64) {
	if format.target > 0 {
		path = b.generate(ctx, "uniform", edges, format.extension).file("edges." + format.extension)
	} else {
		path = cachedFile(fmt.Sprintf("uniform-%d.%s", edges, format.extension), func(path string) {
			list, _ := b.uniform(ctx, fileFormats[0], edges)
			b.commtag("convert", list, path)(ctx)
		})
	}
	info := must.Get(os.Stat(path))
	return path, float64(info.Size()) / 1e6
}

// reading reads a file into a graph, and does as little as it can with it.
func (b *bench) reading(path string) task {
	return b.detection(path, "-a", "lpa", "--max-sweeps", 1, "--bridges", "none")
}

func (b *bench) readSpeed(ctx context.Context, t *table, format fileFormat, path string, mb float64) {
	tasks := []task{b.reading(path)}
	if format.target > 0 {
		tasks = append(tasks, b.peer("igraph_read", path))
	}
	runs := b.alternate(ctx, format.name, tasks...)
	ours := runs[0]
	row := []string{format.name, megabytes(mb), seconds(ours[readTime]), megabytes(ours[peakMB])}
	for _, peer := range runs[1:] {
		if peer["edges"] != ours["edges"] {
			must.Failf("%s: igraph read %.0f edges and commtag %.0f", path, peer["edges"], ours["edges"])
		}
		row = append(row, seconds(peer[readTime]), megabytes(peer[peakMB]), atMost(ours[readTime]/peer[readTime], format.target, ratio))
	}
	t.add(row...)
}

// readGrowth compares files of about 10 MB and 100 MB.
func (b *bench) readGrowth(ctx context.Context, t *table, format fileFormat, edgesPerMB int) {
	edges := b.scaled(10*edgesPerMB, 1000)
	smallPath, smallMB := b.uniform(ctx, format, edges)
	largePath, largeMB := b.uniform(ctx, format, 10*edges)
	runs := b.alternate(ctx, format.name+", two sizes", b.reading(smallPath), b.reading(largePath))
	small, large := runs[0], runs[1]
	perByte := func(name string) string { return ratio((large[name] / largeMB) / (small[name] / smallMB)) }
	t.add(format.name, megabytes(smallMB), seconds(small[readTime]), megabytes(small[peakMB]),
		megabytes(largeMB), seconds(large[readTime]), megabytes(large[peakMB]), perByte(readTime), perByte(peakMB))
}
