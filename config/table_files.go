package config

import "github.com/commtag/commtag/internal/remedy"

func readingSettings() []*setting {
	return topic(Reading, []*setting{
		{key: keyFile, guess: "path", path: true, perJob: true, onSpark: true,
			help:  "the graph file to read; without one, the job reads Neo4j",
			more:  "`detect` takes it as its argument.",
			field: func(d *draft) any { return &d.Source.File }},
		{name: remedy.From, guess: "format", onSpark: true, help: "the source's `FORMAT` (default from its content and name)",
			field: func(d *draft) any { return &d.Source.Read.Format }},
		{name: remedy.Encoding, help: "the source's `ENCODING`, such as windows-1252 (default detected)",
			field: func(d *draft) any { return &d.Source.Read.Encoding }},
		{name: remedy.Separator, guess: "delimiter", onSpark: true,
			help:  "the `MARK` between an edge list's columns, or tab or space (default detected)",
			field: func(d *draft) any { return &d.Source.Read.Separator }},
		{name: remedy.Decimal, onSpark: true, help: "the decimal `MARK` of an edge list, . or , (default detected)",
			field: func(d *draft) any { return &d.Source.Read.Decimal }},
		{name: remedy.Header, onSpark: true, help: "whether an edge list has a header: `yes|no` (default detected)",
			field: func(d *draft) any { return yesOrNo(&d.Source.Read.Header) }},
		{name: remedy.SourceColumn, onSpark: true, help: "the name or number of the `COLUMN` where edges start",
			more:  "Columns count from 1. By default, both columns are detected.",
			field: func(d *draft) any { return column(&d.Source.Read.SourceColumn) }},
		{name: remedy.TargetColumn, onSpark: true, help: "the name or number of the `COLUMN` where edges end",
			field: func(d *draft) any { return column(&d.Source.Read.TargetColumn) }},
		{name: remedy.Sheet, help: "the `NAME` of a workbook's sheet (default detected)",
			field: func(d *draft) any { return &d.Source.Read.Sheet }},
		{name: remedy.Layout, help: "how a table holds the graph: `edges|lists|matrix|transposed|nodes` (default detected)",
			field: func(d *draft) any {
				return wordIn(&d.Source.Read.Layout, "edges", "lists", "matrix", "transposed", "nodes")
			}},
		{name: remedy.Bipartite, help: "keep the ids in a table's two columns apart, as of users and films",
			field: func(d *draft) any { return &d.Source.Read.Bipartite }},
		{name: remedy.MissingEnds,
			help:  "whether an end such as NA is a node, or its row no edge: `keep|drop` (default keep, with a doubt)",
			field: func(d *draft) any { return wordIn(&d.Source.Read.MissingEnds, "keep", "drop") }},
		{name: remedy.ShortRows,
			help:  "what to do with a row that has too few cells: `keep|drop` (default keep, with a doubt)",
			field: func(d *draft) any { return wordIn(&d.Source.Read.ShortRows, "keep", "drop") }},
		{name: remedy.CommentRows,
			help:  "what to do with a row whose first cell begins with # or %: `keep|drop` (default detected)",
			field: func(d *draft) any { return wordIn(&d.Source.Read.CommentRows, "keep", "drop") }},
		{name: remedy.DrawingEdges,
			help:  "what to do with DOT's invisible edges and edges to clusters: `keep|drop` (default keep, with a doubt)",
			field: func(d *draft) any { return wordIn(&d.Source.Read.DrawingEdges, "keep", "drop") }},
		{name: remedy.Negative, help: "what to do with an edge whose weight is negative: `error|drop` (default error)",
			field: func(d *draft) any { return wordIn(&d.Source.Read.Negative, "error", "drop") }},
		{name: remedy.Nodes, path: true, help: "add the nodes and their attributes from the table in `FILE`; repeatable",
			field: func(d *draft) any { return &d.Source.Read.Nodes }},
		{name: remedy.NameAttribute, help: "name the nodes by the attribute `NAME`",
			more:  "By default, each format has its own rule.",
			field: func(d *draft) any { return &d.Source.Read.NameAttribute }},
		{name: remedy.Strict, help: "stop at any doubt about how to read a file",
			more:  "The exit code is 1.",
			field: func(d *draft) any { return &d.Source.Read.Strict }},
		{key: "source.directed", flag: "directed", onSpark: true, help: "take the edges as directed, whatever the file says",
			more:  "Detection ignores direction either way.",
			field: func(d *draft) any { return &d.directed }},
		{key: "source.undirected", flag: "undirected", onSpark: true, help: "take the edges as undirected, whatever the file says",
			field: func(d *draft) any { return &d.undirected }},
		{name: remedy.MaxNodes, onSpark: true, help: "refuse a graph of more than `N` nodes (default 100 million)",
			more:  "It also limits a graph from Neo4j.",
			field: func(d *draft) any { return &d.Source.Read.MaxNodes }},
		{name: remedy.MaxEdges, onSpark: true, help: "refuse a graph of more than `N` edges (default 2 billion)",
			more:  "It also limits a graph from Neo4j.",
			field: func(d *draft) any { return &d.Source.Read.MaxEdges }},
	})
}

func weightingSettings() []*setting {
	return topic(Weighting, []*setting{
		{name: remedy.Weight, edgeAttribute: true, common: true, onSpark: true,
			help:  "the `NAME` of the weights' column or attribute; the default is weight, where edges have one",
			field: func(d *draft) any { return column(&d.Source.Read.Weight) }},
		{name: remedy.CountRepeats, onSpark: true, help: "add up parallel edges even where none has a weight",
			field: func(d *draft) any { return &d.Source.Read.CountRepeats }},
		{name: remedy.Unweighted, onSpark: true, help: "ignore the weights",
			field: func(d *draft) any { return &d.Source.Read.Unweighted }},
	})
}

func tableSettings() []*setting {
	return topic(Tables, []*setting{
		{name: remedy.NodeColumn, help: "the name or number of the `COLUMN` of nodes",
			more:  "Columns count from 1. By default, both columns are detected.",
			field: func(d *draft) any { return column(&d.Table.NodeColumn) }},
		{name: remedy.CommunityColumn, help: "the name or number of the `COLUMN` of communities",
			field: func(d *draft) any { return column(&d.Table.CommunityColumn) }},
		{name: remedy.TableEncoding, help: "the table's `ENCODING` (default detected)",
			field: func(d *draft) any { return &d.Table.Encoding }},
		{name: remedy.TableSeparator, help: "the `MARK` between the table's columns (default detected)",
			field: func(d *draft) any { return &d.Table.Separator }},
		{name: remedy.TableHeader, help: "whether the table has a header: `yes|no` (default detected)",
			field: func(d *draft) any { return yesOrNo(&d.Table.Header) }},
	})
}

func outputSettings() []*setting {
	return topic(Outputs, []*setting{
		{name: remedy.Output, short: "o", path: true, common: true, onSpark: true,
			help: "write `FILE`, of the kind its extension says; - is CSV on standard output; repeatable",
			more: "Add `.gz` or `.zst` to compress. [detect](commands.md#detect) lists the kinds. For a job of a config file, " +
				"missing folders are created.",
			field: func(d *draft) any { return &d.Outputs }},
		{name: remedy.CommunityOutput, path: true, help: "write a table with a row for each community to `FILE`",
			field: func(d *draft) any { return &d.CommunityOutput }},
		{name: remedy.ChangesOutput, path: true, help: "write a table of which community became which to `FILE`",
			field: func(d *draft) any { return &d.ChangesOutput }},
		{name: remedy.To, onSpark: true, help: "the `FORMAT` to write, whatever the extension",
			more:  "With several outputs, it applies only to `-` and to those whose extension names no format.",
			field: func(d *draft) any { return &d.To }},
		{name: remedy.RawCells, onSpark: true,
			help:  "put no ' before a cell that a spreadsheet would run as a formula, and take none off",
			field: func(d *draft) any { return &d.RawCells }},
		{name: remedy.KeepLabels, key: "convert.keep_labels", flagOnly: true, common: true,
			help: "restore the labels and types of an export; also its dates and points, when loading a file from commtag or " +
				"APOC into Neo4j",
			field: func(d *draft) any { return &d.KeepLabels }},
	})
}

func displaySettings() []*setting {
	return topic(Display, []*setting{
		{key: "json", flag: "json", common: true, help: "print the summary as JSON",
			field: func(d *draft) any { return &d.JSON }},
		{key: "quiet", flag: "quiet", short: "q", help: "show no progress bars",
			field: func(d *draft) any { return &d.Quiet }},
	})
}

func wordIn(field *string, words ...string) custom {
	return oneOf(func(word string) { *field = word }, words...)
}
