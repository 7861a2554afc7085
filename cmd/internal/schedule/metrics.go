package schedule

import (
	"math"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/commtag/commtag/cmd/internal/job/summary"
)

// nameLabel is not "job", which Prometheus sets itself on every scrape.
const nameLabel = "name"

// metrics are read from a job's status at each scrape. So every series exists
// from the start, and an alert on a stale job fires for one that never succeeds.
var metrics = []struct {
	name, help string
	kind       prometheus.ValueType
	value      func(status) float64
}{
	{"runs_total", "Attempts that have finished, retries included.", prometheus.CounterValue,
		func(s status) float64 { return float64(s.Runs) }},
	{"failures_total", "Attempts that have failed.", prometheus.CounterValue,
		func(s status) float64 { return float64(s.Failures) }},
	{"skipped_total", "Runs left out because the one before was still going.", prometheus.CounterValue,
		func(s status) float64 { return float64(s.Skipped) }},
	{"consecutive_failures", "Attempts that have failed since the last success.", prometheus.GaugeValue,
		func(s status) float64 { return float64(s.ConsecutiveFailures) }},
	{"running", "1 during an attempt, else 0.", prometheus.GaugeValue,
		func(s status) float64 { return map[bool]float64{true: 1}[s.Running] }},
	{"queued", "1 while a run waits for another job with the same lock, else 0.", prometheus.GaugeValue,
		func(s status) float64 { return map[bool]float64{true: 1}[s.Queued] }},
	{"last_success_timestamp_seconds", "When the job last succeeded; 0 until it has.", prometheus.GaugeValue,
		func(s status) float64 { return unix(s.LastSuccess) }},
	{"next_run_timestamp_seconds", "When the next run is due.", prometheus.GaugeValue,
		func(s status) float64 { return unix(s.Next) }},
	{"last_duration_seconds", "How long the last attempt took.", prometheus.GaugeValue,
		func(s status) float64 { return s.LastSeconds }},
	{"nodes", "Nodes in the graph at the last success.", prometheus.GaugeValue,
		ofSummary(func(s *summary.Summary) float64 { return float64(s.Nodes) })},
	{"nodes_changed", "Nodes whose tags the last success changed.", prometheus.GaugeValue,
		ofSummary(nodesChanged)},
	{"nodes_lost", "Nodes of the run before that were gone or had lost their tags, at the last success.", prometheus.GaugeValue,
		ofStored(func(s *summary.Stored) int { return s.Lost })},
	{"community_nodes_changed", "Community nodes that the last success created, updated, deleted, retired or took up.", prometheus.GaugeValue,
		ofCommunityNodes(func(c *summary.CommunityNodeChanges) int {
			return c.Created + c.Updated + c.Deleted + c.Retired + c.Revived
		})},
	{"community_relationships_changed", "Relationships of community nodes that the last success created, updated or deleted.", prometheus.GaugeValue,
		ofCommunityNodes(func(c *summary.CommunityNodeChanges) int {
			return c.RelationshipsCreated + c.RelationshipsUpdated + c.RelationshipsDeleted
		})},
	{"new_nodes", "Nodes that the last success placed, if it tagged only the new ones.", prometheus.GaugeValue,
		ofSummary(newNodes)},
	{"communities", "Communities at the last success.", prometheus.GaugeValue,
		ofSummary(func(s *summary.Summary) float64 { return float64(s.Communities) })},
	{"modularity", "Modularity at the last success; NaN if that tagged only the new nodes.", prometheus.GaugeValue,
		ofSummary(modularity)},
}

func newNodes(s *summary.Summary) float64 {
	if s.OnlyNew == nil {
		return 0
	}
	return float64(s.OnlyNew.Nodes)
}

func modularity(s *summary.Summary) float64 {
	if s.OnlyNew != nil {
		return math.NaN()
	}
	return s.Modularity
}

func unix(t time.Time) float64 {
	if t.IsZero() {
		return 0
	}
	return float64(t.UnixMilli()) / 1000
}

func ofSummary(value func(*summary.Summary) float64) func(status) float64 {
	return func(s status) float64 {
		if s.Summary == nil {
			return 0
		}
		return value(s.Summary)
	}
}

func ofStored(value func(*summary.Stored) int) func(status) float64 {
	return ofSummary(func(s *summary.Summary) float64 {
		if s.Stored == nil {
			return 0
		}
		return float64(value(s.Stored))
	})
}

func ofCommunityNodes(value func(*summary.CommunityNodeChanges) int) func(status) float64 {
	return ofStored(func(s *summary.Stored) int {
		if s.CommunityNodes == nil {
			return 0
		}
		return value(s.CommunityNodes)
	})
}

// nodesChanged falls back on the change report for a job that does not write back.
func nodesChanged(s *summary.Summary) float64 {
	switch {
	case s.Stored != nil:
		return float64(s.Written + s.Cleared)
	case s.Changes != nil:
		return float64(s.Changes.Moved + s.Changes.New)
	}
	return 0
}

// A collector presents the jobs' statuses to Prometheus.
type collector func() []*entry

func (c collector) Describe(out chan<- *prometheus.Desc) {
	prometheus.DescribeByCollect(c, out)
}

func (c collector) Collect(out chan<- prometheus.Metric) {
	for _, e := range c() {
		s := e.snapshot()
		for _, m := range metrics {
			desc := prometheus.NewDesc("commtag_job_"+m.name, m.help, []string{nameLabel}, nil)
			out <- prometheus.MustNewConstMetric(desc, m.kind, m.value(s), s.Name)
		}
	}
}
