package job

import (
	"context"
	"errors"
	"io"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/display"
)

// A Conversion is the outcome of Convert or Load. It counts edges as the source lists them.
type Conversion struct {
	Source   Place `json:"source"`
	Dest     Place `json:"dest"`
	Directed bool  `json:"directed"`
	Nodes    int   `json:"nodes"`
	Edges    int   `json:"edges"`
	// Created is nil unless the destination is a database.
	*Created
	Warnings []string `json:"warnings"`
}

// Created counts what a database did not hold already.
type Created struct {
	Label                string `json:"label"`
	Type                 string `json:"type"`
	Key                  string `json:"key"`
	NodesCreated         int    `json:"nodes_created"`
	RelationshipsCreated int    `json:"relationships_created"`
}

// Convert copies the job's source to the file dest, which may be the source itself.
func Convert(ctx context.Context, j config.Job, dest string, env Env) (*Conversion, error) {
	outs, err := graphKinds.plan([]string{dest}, j.To, j.RawCells)
	if err != nil {
		return nil, err
	}
	if err := checkInputs(j); err != nil {
		return nil, err
	}
	defer outs.abort()
	if err := outs.create(ctx, false); err != nil {
		return nil, err
	}
	m := newMonitor(env)
	doc, c, err := m.readWhole(ctx, j)
	if err != nil {
		return nil, err
	}
	if err := outs.write(ctx, m, &result{input: &input{document: doc}}, nil); err != nil {
		return nil, err
	}
	c.Dest, c.Warnings = Place{File: dest, Format: outs[0].kind.name}, m.warnings
	return c, nil
}

// Load merges the job's source file into the database dest, under the label,
// the type and the key of the job's selection.
func Load(ctx context.Context, j config.Job, dest connector.Config, env Env) (*Conversion, error) {
	opt, err := importOptions(j)
	if err != nil {
		return nil, &UsageError{err}
	}
	if err := checkInputs(j); err != nil {
		return nil, err
	}
	m := newMonitor(env)
	db, err := m.connect(ctx, dest)
	if err != nil {
		return nil, err
	}
	defer db.Close()
	doc, c, err := m.readWhole(ctx, j)
	if err != nil {
		return nil, err
	}
	var report *connector.ImportReport
	err = m.step("Loading", nil, func(p progress) error {
		opt.Progress = p
		report, err = db.Import(ctx, doc, opt)
		return err
	})
	if err != nil {
		return nil, err
	}
	m.warn(report.Warnings...)
	c.Dest, c.Warnings = placeOf(db), m.warnings
	c.Created = &Created{
		Label: report.Label, Type: report.Type, Key: report.Key,
		NodesCreated: report.NodesCreated, RelationshipsCreated: report.RelationshipsCreated,
	}
	return c, nil
}

func importOptions(j config.Job) (opt connector.ImportOptions, err error) {
	sel := j.Source.Select
	switch {
	case j.Source.File == "":
		return opt, errors.New("cannot copy from one database to another in one step; convert to a .json file, and then from it")
	case len(sel.Labels) > 1 || len(sel.Types) > 1:
		return opt, errors.New("a file is loaded under one --label and one --type")
	}
	if len(sel.Labels) > 0 {
		opt.Label = sel.Labels[0]
	}
	if len(sel.Types) > 0 {
		opt.Type = sel.Types[0]
	}
	opt.Key = sel.KeyOf(opt.Label)
	return opt, opt.Validate()
}

func (m *monitor) readWhole(ctx context.Context, j config.Job) (*graph.Document, *Conversion, error) {
	src, err := openSource(ctx, j, m)
	if err != nil {
		return nil, nil, err
	}
	defer src.close()
	doc, err := src.document(ctx, nil)
	if err != nil {
		return nil, nil, err
	}
	return doc, &Conversion{Source: src.place(), Directed: doc.Directed, Nodes: len(doc.Nodes), Edges: len(doc.Edges)}, nil
}

// WriteText writes the conversion for a person to read.
func (c *Conversion) WriteText(w io.Writer) error {
	var t display.Table
	t.Row("Source", placeText(c.Source))
	t.Fact("Graph", "%s, %s", display.Count(c.Nodes, "node"), display.Count(c.Edges, directionText(c.Directed)+" edge"))
	if c.Created == nil {
		t.Fact("Wrote", "%s (%s)", outputName(c.Dest.File), c.Dest.Format)
	} else {
		t.Row("Loaded into", placeText(c.Dest))
		t.Fact("Stored as", "label %s, type %s, key %s", c.Label, c.Type, c.Key)
		t.Fact("Created", "%s, %s", display.Count(c.NodesCreated, "node"), display.Count(c.RelationshipsCreated, "relationship"))
	}
	return t.Write(w)
}
