package job

import (
	"context"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/writeback"
)

// A databaseSource is a selection from Neo4j.
type databaseSource struct {
	*monitor
	db        *connector.DB
	job       config.Job
	selection connector.Selection
}

func (m *monitor) connect(ctx context.Context, c connector.Config) (db *connector.DB, err error) {
	err = m.step("Connecting", nil, func(progress) error {
		db, err = connector.Open(ctx, c)
		return err
	})
	return db, err
}

func (s *databaseSource) graph(ctx context.Context, need needs, seconds *float64) (*input, error) {
	var pulled *connector.Snapshot
	var nodeAttrs, edgeAttrs []string
	err := s.step("Reading", seconds, func(p progress) (err error) {
		opt := s.pullOptions(need)
		opt.Progress = p
		if pulled, err = s.db.Pull(ctx, s.selection, opt); err == nil && need.description {
			nodeAttrs, edgeAttrs, err = s.db.PropertyNames(ctx, pulled)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if pulled.Graph.Order() == 0 && !need.description {
		return nil, writeback.ErrEmptySelection
	}
	in := s.accept(pulled)
	in.nodeAttrs, in.edgeAttrs = nodeAttrs, edgeAttrs
	return in, nil
}

func (s *databaseSource) pullOptions(need needs) connector.PullOptions {
	return connector.PullOptions{
		Properties: need.attributes, NodesOnly: need.nodesOnly, InternalIDs: need.description,
		MaxNodes: s.job.Source.Read.MaxNodes, MaxEdges: s.job.Source.Read.MaxEdges, Threads: s.job.Detect.Threads,
	}
}

// accept turns what was pulled into an input.
func (s *databaseSource) accept(pulled *connector.Snapshot) *input {
	s.warn(pulled.Warnings...)
	s.selection = pulled.Selection // so that a document names its nodes alike
	collectGarbage(pulled.Graph)
	return &input{
		place: s.place(), graph: pulled.Graph, values: pulled.Properties,
		listing: listing{directed: true, edges: pulled.Relationships},
	}
}

func (s *databaseSource) document(ctx context.Context, seconds *float64) (doc *graph.Document, err error) {
	var warnings []string
	err = s.step("Reading properties", seconds, func(p progress) error {
		limits := s.job.Source.Read
		doc, warnings, err = s.db.Export(ctx, s.selection, connector.ExportOptions{MaxNodes: limits.MaxNodes, MaxEdges: limits.MaxEdges, Progress: p})
		return err
	})
	s.warn(warnings...)
	return doc, err
}

func (s *databaseSource) place() Place { return placeOf(s.db) }

// close ignores failure: every transaction has ended, so nothing can be lost.
func (s *databaseSource) close() { _ = s.db.Close() }

func placeOf(db *connector.DB) Place {
	return Place{Format: "neo4j", Server: db.Server(), Database: db.Database()}
}
