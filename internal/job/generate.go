package job

import (
	"context"
	"io"
	"slices"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
	"github.com/commtag/commtag/internal/display"
)

// The options of the three models, for the command line to fill in.
type (
	LFROptions  = generate.LFROptions
	GNOptions   = generate.GNOptions
	RingOptions = generate.RingOptions
)

// A Model makes a graph with planted communities.
type Model func(context.Context, progress) (*graph.Graph, graph.Tags, error)

// LFR returns the model of Lancichinetti, Fortunato and Radicchi.
func LFR(opt LFROptions) Model {
	return func(ctx context.Context, p progress) (*graph.Graph, graph.Tags, error) {
		opt.Progress = p
		return generate.LFR(ctx, opt)
	}
}

// GN returns the model of Girvan and Newman.
func GN(opt GNOptions) Model {
	return func(ctx context.Context, _ progress) (*graph.Graph, graph.Tags, error) { return generate.GN(ctx, opt) }
}

// Ring returns the model of a ring of cliques.
func Ring(opt RingOptions) Model {
	return func(ctx context.Context, _ progress) (*graph.Graph, graph.Tags, error) {
		return generate.Ring(ctx, opt)
	}
}

// A Benchmark is the outcome of Generate. Its communities are the planted ones.
type Benchmark struct {
	Size
	Census
	Modularity float64  `json:"modularity"`
	Outputs    []string `json:"outputs"`
	Warnings   []string `json:"warnings"`
}

// Generate writes a model's graph to the job's outputs, with the planted
// communities where the format has room for them, and to the table truthPath if
// that is not empty.
func Generate(ctx context.Context, model Model, j config.Job, truthPath string, env Env) (*Benchmark, error) {
	outs, err := planBenchmark(j, truthPath)
	if err != nil {
		return nil, err
	}
	defer outs.abort()
	if err := outs.create(ctx, false); err != nil {
		return nil, err
	}
	m, r := newMonitor(env), &result{input: new(input)}
	err = m.step("Generating", nil, func(p progress) error {
		r.graph, r.tags, err = model(ctx, p)
		return err
	})
	if err != nil {
		return nil, &UsageError{err} // The models fail only on options that cannot be met.
	}
	collectGarbage(r.graph)
	r.document = documentOf(r.graph)
	if err := outs.write(ctx, m, r, nil); err != nil {
		return nil, err
	}
	if truthPath == "" && !slices.ContainsFunc(outs, holdsTags) {
		m.warn("the " + outs[0].kind.name + " format cannot hold the planted communities; --truth-output FILE writes them as a table")
	}
	return &Benchmark{
		Size: sizeOf(r.graph), Census: censusOf(r.tags), Modularity: measure.Modularity(r.graph, r.tags.Community),
		Outputs: outs.paths(), Warnings: m.warnings,
	}, nil
}

func planBenchmark(j config.Job, truthPath string) (outputs, error) {
	if len(j.Outputs) == 0 {
		return nil, usagef("name the file to write with -o FILE, or use -o - for standard output")
	}
	outs, err := graphKinds.plan(j.Outputs, j.To, j.RawCells)
	if err != nil {
		return nil, err
	}
	for _, o := range outs {
		if holdsTags(o) {
			o.kind.write = writePlanted
		}
	}
	if truthPath == "" {
		return outs, nil
	}
	if _, ok := tableKinds.forExtension(formats.Ext(truthPath)); !ok && truthPath != stream {
		return nil, usagef("--truth-output %s: the extension must be one of %s", truthPath, tableKinds.usualExtensions())
	}
	table, err := tableKinds.plan([]string{truthPath}, "", j.RawCells)
	if err != nil {
		return nil, err
	}
	outs = append(outs, table...)
	return outs, outs.checkDistinct()
}

func holdsTags(o *output) bool {
	f, err := formats.Lookup(o.kind.name)
	return err == nil && f.NodeAttrs
}

// writePlanted tags a copy of the nodes, so that an edge list of the same run
// has no attributes to warn of dropping.
func writePlanted(ctx context.Context, w io.Writer, r *result, opt formats.WriteOptions) ([]string, error) {
	doc := graph.Document{Nodes: slices.Clone(r.document.Nodes), Edges: r.document.Edges}
	if err := doc.SetTags(r.graph, r.tags); err != nil {
		return nil, err
	}
	return formats.WriteDocument(ctx, w, &doc, opt)
}

// documentOf lists an unweighted graph.
func documentOf(g *graph.Graph) *graph.Document {
	doc := &graph.Document{Nodes: make([]graph.Node, g.Order()), Edges: make([]graph.Edge, 0, g.Size())}
	for v := range g.Order() {
		doc.Nodes[v].Name = g.Key(v).String()
		for _, w := range g.Neighbors(v) {
			if v < int(w) {
				doc.Edges = append(doc.Edges, graph.Edge{Source: v, Target: int(w)})
			}
		}
	}
	return doc
}

// WriteText writes the benchmark's figures for a person to read.
func (b *Benchmark) WriteText(w io.Writer) error {
	var t display.Table
	t.Row("Graph", sizeText(b.Size))
	b.describe(&t, b.Nodes)
	t.Row("Modularity", scoreText(b.Modularity))
	t.Row("Wrote", pathsText(b.Outputs))
	return t.Write(w)
}
