// Package job is the one pipeline behind every command: read a source, detect
// its communities, and write the outputs.
//
// Each exported function does the work of one command for a config.Job, and
// returns a report that can print itself or be encoded as JSON.
package job

import (
	"context"
	"time"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/writeback"
)

// A result is all that an output may need.
type result struct {
	*input
	// tags carry the lasting ids.
	tags graph.Tags
	// previous holds each node's earlier community. It is nil on a first run.
	previous []int64
	// doubts are the algorithm's warnings about this result.
	doubts []string
	// summary has the headline figures and the change report. Its times and its
	// lists of outputs and warnings are not yet complete.
	summary *Summary
}

// A run is one call of Run.
type run struct {
	*monitor
	job config.Job
	result
}

// Run finds the communities of the job's source, stores them in Neo4j if the job
// writes back, and writes its outputs. It may be called concurrently.
func Run(ctx context.Context, j config.Job, env Env) (*Summary, error) {
	start := time.Now()
	outs, err := prepare(j)
	if err != nil {
		return nil, err
	}
	if j.Name != "" && j.DryRun {
		outs = nil // A file job's output may be the next run's previous result.
	}
	defer outs.abort()
	if err := outs.create(ctx, j.Name != ""); err != nil {
		return nil, err
	}

	s := &Summary{Job: j.Name, Outputs: outs.paths()}
	r := &run{monitor: newMonitor(env), job: j, result: result{summary: s}}
	src, err := openSource(ctx, j, r.monitor)
	if err != nil {
		return nil, err
	}
	defer src.close()
	if j.Write != nil {
		err = r.tag(ctx, src.(*databaseSource))
	} else {
		err = r.detectOnly(ctx, src, outs)
	}
	if err != nil {
		return nil, err
	}
	if err := r.writeOutputs(ctx, src, outs); err != nil {
		return nil, err
	}
	s.Warnings, s.Seconds.Total = r.warnings, time.Since(start).Seconds()
	return s, nil
}

// detectOnly is the middle of a run that leaves its source as it is.
func (r *run) detectOnly(ctx context.Context, src source, outs outputs) (err error) {
	need := needs{attributes: attributesOf(r.job.Truth), documentLater: outs.needDocument()}
	if r.input, err = src.graph(ctx, need, &r.summary.Seconds.Read); err != nil {
		return err
	}
	earlier, err := r.readPrevious(ctx, r.job, r.input)
	if err != nil {
		return err
	}
	r.previous = earlier.communities
	if r.tags, err = r.detect(ctx); err != nil {
		return err
	}
	match := writeback.Match{Tags: r.tags}
	if r.previous != nil {
		if match, err = writeback.MatchIDs(r.tags, r.previous, earlier.nextID); err != nil {
			return err
		}
		r.tags, r.summary.Changes = match.Tags, changesOf(match.Changes, earlier.vanished)
	}
	return writeback.Options{MaxChanged: r.job.Guard.MaxChanged, MaxLargest: r.job.Guard.MaxLargest}.CheckGuards(match)
}

// detect runs the algorithm on r.input from r.previous, and fills in the summary.
func (r *run) detect(ctx context.Context) (graph.Tags, error) {
	known, err := r.readTruth(ctx, r.job, r.input)
	if err != nil {
		return graph.Tags{}, err
	}
	opt := r.job.Detect
	if !r.job.Fresh {
		opt.Start = r.previous
	}
	found, err := r.findCommunities(ctx, "Detecting", r.graph, opt)
	if err != nil {
		return graph.Tags{}, err
	}
	r.warn(found.Warnings...)

	s := r.summary
	r.doubts = found.Warnings
	s.Source, s.Size, s.Figures = r.place, sizeOf(r.graph), figuresOf(found)
	s.Algorithm, s.Params, s.BridgeRule, s.BridgeParams = found.Algorithm, found.Params, found.BridgeRule, found.BridgeParams
	s.Seconds.Detect, s.Seconds.Bridges = found.DetectTime.Seconds(), found.BridgeTime.Seconds()
	s.Start = startFresh
	if found.WarmStart {
		s.Start = startPrevious
	}
	s.Truth = known.agreement(found.Tags)
	return found.Tags, nil
}

func (m *monitor) findCommunities(ctx context.Context, step string, g *graph.Graph, opt algo.Options) (found *algo.Result, err error) {
	err = m.step(step, nil, func(p progress) error {
		opt.Progress = p
		found, err = algo.Detect(ctx, g, opt)
		return err
	})
	return found, err
}

func (r *run) writeOutputs(ctx context.Context, src source, outs outputs) error {
	if outs.needDocument() {
		doc, err := src.document(ctx, &r.summary.Seconds.Read)
		if err != nil {
			return err
		}
		if err := r.annotate(doc); err != nil {
			return err
		}
	}
	return outs.write(ctx, r.monitor, &r.result, &r.summary.Seconds.Write)
}

func sizeOf(g *graph.Graph) Size {
	return Size{Nodes: g.Order(), Edges: g.Size(), Weighted: g.Weighted()}
}

func figuresOf(r *algo.Result) Figures {
	return Figures{
		Communities: r.Communities, Largest: r.Largest, Bridges: r.Bridges,
		Modularity: r.Modularity, Sweeps: r.Sweeps, Converged: r.Converged,
	}
}
