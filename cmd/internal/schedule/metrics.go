package schedule

import (
	"cmp"
	"math"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/writeback"
)

// nameLabel is not "job", which Prometheus sets itself on every scrape.
const nameLabel = "name"

type metric struct {
	name, help string
	kind       prometheus.ValueType
	value      float64
}

func counter(name string, value int, help string) metric {
	return metric{name, help, prometheus.CounterValue, float64(value)}
}

func gauge[T int | float64](name string, value T, help string) metric {
	return metric{name, help, prometheus.GaugeValue, float64(value)}
}

// metrics are read from a job's status at each scrape. So every series exists
// from the start, and an alert on a stale job fires for one that never succeeds.
func (s status) metrics() []metric {
	last := cmp.Or(s.Summary, new(summary.Summary))
	stored := cmp.Or(last.Stored, new(summary.Stored))
	c := cmp.Or(stored.CommunityNodes, new(writeback.CommunityNodeChanges))
	newNodes, modularity := 0, last.Modularity
	if last.OnlyNew != nil {
		newNodes, modularity = last.OnlyNew.Nodes, math.NaN()
	}
	oneIf := map[bool]int{true: 1}
	return []metric{
		counter("runs_total", s.Runs, "Attempts that have finished, retries included."),
		counter("failures_total", s.Failures, "Attempts that have failed."),
		counter("skipped_total", s.Skipped, "Runs left out because the one before was still going."),
		gauge("consecutive_failures", s.ConsecutiveFailures, "Attempts that have failed since the last success."),
		gauge("running", oneIf[s.Running], "1 during an attempt, else 0."),
		gauge("queued", oneIf[s.Queued], "1 while a run waits for another job with the same lock, else 0."),
		gauge("last_success_timestamp_seconds", unix(s.LastSuccess), "When the job last succeeded; 0 until it has."),
		gauge("next_run_timestamp_seconds", unix(s.Next), "When the next run is due."),
		gauge("last_duration_seconds", s.LastSeconds, "How long the last attempt took."),
		gauge("nodes", last.Nodes, "Nodes in the graph at the last success."),
		gauge("nodes_changed", nodesChanged(last), "Nodes whose tags the last success changed."),
		gauge("nodes_lost", stored.Lost, "Nodes of the run before that were gone or had lost their tags, at the last success."),
		gauge("community_nodes_changed", c.Created+c.Updated+c.Deleted+c.Retired+c.Revived,
			"Community nodes that the last success created, updated, deleted, retired or took up."),
		gauge("community_relationships_changed", c.RelationshipsCreated+c.RelationshipsUpdated+c.RelationshipsDeleted,
			"Relationships of community nodes that the last success created, updated or deleted."),
		gauge("new_nodes", newNodes, "Nodes that the last success placed, if it tagged only the new ones."),
		gauge("communities", last.Communities, "Communities at the last success."),
		gauge("modularity", modularity, "Modularity at the last success; NaN if that tagged only the new nodes."),
	}
}

func unix(t time.Time) float64 {
	if t.IsZero() {
		return 0
	}
	return float64(t.UnixMilli()) / 1000
}

// nodesChanged falls back on the change report for a job that does not write back.
func nodesChanged(s *summary.Summary) int {
	switch {
	case s.Stored != nil:
		return s.Written + s.Cleared
	case s.Changes != nil:
		return s.Changes.Moved + s.Changes.New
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
		for _, m := range s.metrics() {
			desc := prometheus.NewDesc("commtag_job_"+m.name, m.help, []string{nameLabel}, nil)
			out <- prometheus.MustNewConstMetric(desc, m.kind, m.value, s.Name)
		}
	}
}
