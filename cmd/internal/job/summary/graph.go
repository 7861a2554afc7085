package summary

import (
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/paths"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// A Place is where a graph was read or written: a file, or a database on a server.
type Place struct {
	File     string `json:"file,omitempty"`
	Format   string `json:"format"`
	Server   string `json:"server,omitempty"`
	Database string `json:"database,omitempty"`
	// Reading is nil unless a file was read.
	Reading *Reading `json:"reading,omitempty"`
}

// A Reading says what was taken from a file, and what is in doubt about it.
type Reading struct {
	formats.Reading
	Text   string   `json:"text"`
	Doubts []string `json:"doubts"`
}

// ReadingOf returns the reading of a file.
func ReadingOf(info *formats.Info) *Reading {
	return &Reading{Reading: info.Reading, Text: info.Reading.String(), Doubts: append([]string{}, info.Doubts...)}
}

// DescribeSource adds the lines that say where a graph came from, and how it was read.
func (p Place) DescribeSource(t *display.Table) {
	t.Row("Source", p.Text())
	if p.Reading != nil {
		t.Row("Read as", p.Reading.Text)
	}
}

// Text names the place for a person.
func (p Place) Text() string {
	if p.Server != "" {
		return p.Server + ", database " + p.Database
	}
	return paths.InputName(p.File) + " (" + p.Format + ")"
}

// Size describes the undirected simple graph that detection runs on.
type Size struct {
	Nodes    int  `json:"nodes"`
	Edges    int  `json:"edges"`
	Weighted bool `json:"weighted"`
}

// SizeOf counts the nodes and edges of g.
func SizeOf(g *graph.Graph) Size {
	return Size{Nodes: g.Order(), Edges: g.Size(), Weighted: g.Weighted()}
}

// SizeText gives the counts for a person.
func (s Size) SizeText() string {
	edge := "edge"
	if s.Weighted {
		edge = "weighted edge"
	}
	return display.Count(s.Nodes, "node") + ", " + display.Count(s.Edges, edge)
}
