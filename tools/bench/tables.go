package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/commtag/commtag/internal/testenv/pyenv"
	"github.com/commtag/commtag/tools/internal/must"
)

// tables reads the same tables from CSV and from Parquet or a workbook, all written by pandas.
func (b *bench) tables(ctx context.Context) {
	edges := b.scaled(2_000_000, 1000)
	d := cached(fmt.Sprint("tables-", edges), func(d dataset) {
		requirements := must.Get(os.ReadFile(filepath.Join(b.root, "integration", "interop", "requirements-pandas.txt")))
		python := must.Get(pyenv.Python(ctx, string(requirements)))
		execute(b.scriptCommand(ctx, python, "tables.py", d, edges))
	})
	t := newTable("Reading a table, beside its CSV", "file", "edges", "time", "peak", "CSV's time", "CSV's peak", "of CSV's time")
	for _, name := range []string{"integers.parquet", "weighted.parquet", "names.parquet", "sheet.xlsx"} {
		stem, extension, _ := strings.Cut(name, ".")
		runs := b.alternate(ctx, name, b.reading(d.file(name)), b.reading(d.file(stem+".csv")))
		ours, csv := runs[0], runs[1]
		if ours["edges"] != csv["edges"] {
			must.Failf("%s has %.0f edges, and its CSV %.0f", name, ours["edges"], csv["edges"])
		}
		share := atMostIf(extension == "parquet", ours[readTime]/csv[readTime], 1, ratio)
		t.add(name, count(ours["edges"]), seconds(ours[readTime]), megabytes(ours[peakMB]), seconds(csv[readTime]), megabytes(csv[peakMB]), share)
	}
	fmt.Println(t)

	t = newRefusals()
	for _, name := range []string{"oversized.parquet", "oversized.xlsx"} {
		b.refusal(ctx, t, name, d.file(name))
	}
	fmt.Println(t)
}
