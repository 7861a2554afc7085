package job

import (
	"bytes"
	"context"
	"io"
	"os"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// A fileSource is a graph file or standard input.
//
// A run that needs the source whole reads it twice. The first reading is then
// the same as in any other run, and a faulty file fails before a document is built.
type fileSource struct {
	*monitor
	path    string
	options formats.ReadOptions
	format  string
	// kept is a copy of a source that cannot be read again, such as a pipe.
	kept *bytes.Buffer
}

func (s *fileSource) graph(ctx context.Context, need needs, seconds *float64) (*input, error) {
	var g *graph.Graph
	info, err := s.read(ctx, need.documentLater, seconds, func(r io.Reader, opt formats.ReadOptions) (info *formats.Info, err error) {
		opt.NodeAttrs = need.attributes
		if g, info, err = formats.ReadGraph(ctx, r, opt); err == nil {
			collectGarbage(g)
		}
		return info, err
	})
	if err != nil {
		return nil, err
	}
	return &input{place: s.place(), graph: g, order: info.Order, values: info.NodeValues, listing: listing{
		directed: info.Directed, edges: info.Edges,
		graphAttrs: info.GraphAttrs, nodeAttrs: info.NodeAttrs, edgeAttrs: info.EdgeAttrs,
	}}, nil
}

func (s *fileSource) document(ctx context.Context, seconds *float64) (*graph.Document, error) {
	var doc *graph.Document
	_, err := s.read(ctx, false, seconds, func(r io.Reader, opt formats.ReadOptions) (info *formats.Info, err error) {
		doc, info, err = formats.ReadDocument(ctx, r, opt)
		return info, err
	})
	if err != nil {
		return nil, err
	}
	return doc, nil
}

func (s *fileSource) read(ctx context.Context, again bool, seconds *float64, parse func(io.Reader, formats.ReadOptions) (*formats.Info, error)) (*formats.Info, error) {
	var info *formats.Info
	opt := s.options
	opt.Name = inputName(s.path)
	err := s.step("Reading", seconds, func(p progress) error {
		opt.Progress = p
		if s.kept != nil {
			var err error
			info, err = parse(s.kept, opt)
			return err
		}
		return s.withInput(ctx, s.path, func(r io.Reader) (err error) {
			if again && (s.path == stream || !isRegular(s.path)) {
				s.kept = new(bytes.Buffer)
				r = io.TeeReader(r, s.kept)
			}
			info, err = parse(r, opt)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	s.format = info.Format
	s.warn(info.Warnings...)
	return info, nil
}

func (s *fileSource) place() Place { return Place{File: s.path, Format: s.format} }
func (s *fileSource) close()       {}

// withInput calls read on the file or on standard input, as unlessCanceled does.
func (e Env) withInput(ctx context.Context, path string, read func(io.Reader) error) error {
	return unlessCanceled(ctx, func() error {
		if path == stream {
			if e.Stdin == nil {
				return usagef("this job has no standard input; name a file instead of -")
			}
			return read(e.Stdin)
		}
		f, err := os.Open(path)
		if err != nil {
			return cannotRead(path, err)
		}
		defer f.Close()
		return read(f)
	})
}

func inputName(path string) string {
	if path == stream {
		return "standard input"
	}
	return path
}
