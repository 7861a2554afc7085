package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/commtag/commtag/tools/internal/must"
)

// report times the HTML report against the detection that it shows, for a graph
// whose nodes are drawn and for one that is drawn level by level.
func (b *bench) report(ctx context.Context) {
	t := newTable("Writing the report", "graph", "detection", "report", "of the detection's time", "size")
	for _, data := range []struct {
		file   string
		target float64 // if not 0
	}{{"polblogs.gml", 5}, {"com-dblp.csv.gz", 0}} {
		source, out := filepath.Join(b.data, "real", data.file), filepath.Join(b.scratch, "report.html")
		if !hasData(source) {
			continue
		}
		runs := b.alternate(ctx, data.file, b.detection(source, "-o", out))
		page := must.Get(os.Stat(out))
		detect, write := runs[0][detectTime], runs[0][writeTime]
		t.add(data.file, seconds(detect), seconds(write), atMostIf(data.target > 0, write/detect, data.target, ratio),
			fmt.Sprintf("%.1f MB", float64(page.Size())/1e6))
	}
	fmt.Println(t)
}
