package neo4j_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/testenv/proxy"
	"github.com/commtag/commtag/writeback"
)

// cliquesOf creates groups of five Person nodes that all know each other.
func cliquesOf(groups int) []string {
	return []string{
		fmt.Sprintf("UNWIND range(0, %d) AS i CREATE (:Person {id: i})", 5*groups-1),
		"MATCH (a:Person), (b:Person) WHERE a.id < b.id AND a.id / 5 = b.id / 5 CREATE (a)-[:KNOWS]->(b)",
	}
}

// cliquesInThrees joins the groups of cliquesOf three by three, which gives two scales.
const cliquesInThrees = "MATCH (a:Person), (b:Person) WHERE a.id < b.id AND a.id / 15 = b.id / 15 AND a.id % 5 = 0 AND b.id % 5 = 0 CREATE (a)-[:KNOWS]->(b)"

func where(condition string) connector.Selection {
	return changed(byID, func(s *connector.Selection) { s.Where = condition })
}

func (l library) run(t *testing.T, sel connector.Selection, m writeback.Method, opt writeback.Options) *writeback.Report {
	t.Helper()
	report, err := writeback.Run(t.Context(), l.db, sel, m, opt)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// interrupt has a run end after its first batch. The detector's tags must fill several.
func (l library) interrupt(t *testing.T, sel connector.Selection, detect writeback.Detector, opt writeback.Options) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	opt.Pull.Connections = 1
	opt.Progress = func(done, _ int64) {
		if done > 0 {
			cancel()
		}
	}
	if _, err := writeback.Tag(ctx, l.db, sel, detect, opt); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the cancellation", err)
	}
	l.Run(t, "MATCH (j:__CommtagJob) REMOVE j.lockExpires", nil) // in case the release was too slow
}

// warns checks that there is one warning for each of the texts, and no other.
func warns(t *testing.T, report *writeback.Report, texts ...string) {
	t.Helper()
	if !slices.EqualFunc(report.Warnings, texts, strings.Contains) {
		t.Errorf("got the warnings %q, want %q", report.Warnings, texts)
	}
}

func TestChangedSettingsTakeEffect(t *testing.T) {
	l := newLibrary(t, append(cliquesOf(36), cliquesInThrees)...)
	const communities = "MATCH (n:Person) RETURN [count(DISTINCT n.community), max(n.community) < 36]"
	at := func(resolution string) writeback.Method {
		return writeback.Method{Options: algo.Options{Params: map[string]string{"resolution": resolution}}}
	}
	l.run(t, byID, at("5"), writeback.Options{})
	warns(t, l.run(t, byID, at("5.0"), writeback.Options{}))

	// A run that is not carried out records nothing.
	const reason = "resolution was 5 and is now 0.3"
	warns(t, l.run(t, byID, at("0.3"), writeback.Options{DryRun: true}), reason)
	_, err := writeback.Run(t.Context(), l.db, byID, at("0.3"), writeback.Options{MaxChanged: new(0.1)})
	mustMention(t, err, "max_changed")
	warns(t, l.run(t, byID, at("0.3"), writeback.Options{}), reason)
	if got := fmt.Sprint(l.Value(t, communities, nil)); got != "[12 true]" {
		t.Errorf("got %s, want 12 communities with earlier ids", got)
	}
	// Neither the bridge rule, the threads nor the levels decide the communities.
	same := at("0.3")
	same.Options.Bridges, same.Options.Threads, same.Options.Levels = "none", 1, true
	report := l.run(t, byID, same, writeback.Options{})
	if warns(t, report); report.Changes.Moved > 0 {
		t.Errorf("the changes are %+v", report.Changes)
	}
	same.Settings = map[string]string{"group_by": "tenant"}
	warns(t, l.run(t, byID, same, writeback.Options{}), "group_by was the default and is now tenant")
}

func TestJobsThatShareAPropertyKeepTheirOwnSettings(t *testing.T) {
	l := newLibrary(t, cliquesOf(6)...)
	tenant := func(n int) connector.Selection {
		return changed(where("n.id / 15 = $tenant"), func(s *connector.Selection) { s.Params = map[string]any{"tenant": n} })
	}
	for i, n := range []int{0, 1, 1, 0, 0, 1} {
		report := l.run(t, tenant(n), writeback.Method{Options: algo.Options{Seed: uint64(n)}}, writeback.Options{MaxChanged: new(0.0), MaxLost: new(0.0)})
		if i == 1 { // A new tenant looks like a date that selects other nodes.
			warns(t, report, "MaxLost is not applied")
		} else {
			warns(t, report)
		}
	}
	l.Run(t, "MATCH (n:Person {id: 0}) SET n.id = 100", nil)
	warns(t, l.run(t, tenant(0), writeback.Method{}, writeback.Options{}), "1 node has tags but is no longer selected; ClearStale would remove those tags, but also")
}

func TestUnknownSettingsAreRecordedOnlyIfTheyFit(t *testing.T) {
	l := newLibrary(t, append(cliquesOf(36), cliquesInThrees, recordV1, "MATCH (j:__CommtagJob) SET j.nextId = 36",
		"MATCH (n:Person) SET n.community = n.id / 5, n.bridge = false")...)
	coarse := writeback.Method{Options: algo.Options{Params: map[string]string{"resolution": "0.1"}}}
	for range 2 {
		report := l.run(t, byID, coarse, writeback.Options{})
		if warns(t, report, "was not applied", "Method.Fresh"); report.Changes.Moved > 0 {
			t.Errorf("the changes are %+v", report.Changes)
		}
	}
	coarse.Fresh = true
	if report := l.run(t, byID, coarse, writeback.Options{}); report.Changes.Moved != 120 {
		t.Errorf("the changes are %+v", report.Changes)
	}
	warns(t, l.run(t, byID, writeback.Method{}, writeback.Options{}), "resolution was 0.1 and is now the default")
}

func TestGuardsSeeABrokenLoad(t *testing.T) {
	stopped := func(l library, sel connector.Selection, opt writeback.Options, want writeback.GuardError) {
		t.Helper()
		err := l.refusal(t, sel, byDefault, opt, want.Guard)
		if got, ok := errors.AsType[*writeback.GuardError](err); !ok || *got != want {
			t.Errorf("got %v, want %v", err, &want)
		}
	}
	const reload = "MATCH (n:Person) SET n = {id: n.id}"
	maxChanged, maxLost := writeback.Options{MaxChanged: new(0.3)}, writeback.Options{MaxLost: new(0.3)}
	l := newLibrary(t, cliquesOf(3)...)
	l.tag(t, byID, byDefault, maxChanged)
	l.Run(t, reload, nil)
	stopped(l, byID, maxChanged, writeback.GuardError{Guard: "max_changed", Nodes: 15, Total: 15, Limit: 0.3})
	warns(t, l.tag(t, byID, byDefault, writeback.Options{}), "every community gets a new id")

	// A high turnover passes the guard that it always passed.
	l.Run(t, "MATCH (n:Person) WHERE n.id > 2 DETACH DELETE n CREATE (:Person {id: 100 + toInteger(rand() * 1e15)})", nil)
	stopped(l, byID, maxLost, writeback.GuardError{Guard: "max_lost", Nodes: 12, Total: 15, Limit: 0.3})
	warns(t, l.tag(t, byID, byDefault, maxChanged), "12 of the last run's 15 nodes (80%)")
	warns(t, l.tag(t, byID, byDefault, maxLost))

	// What untag removes is no loss, though another label keeps the record.
	l.Run(t, chainOf("Firm", 2), nil)
	l.tag(t, connector.Selection{Labels: []string{"Firm"}, Key: "id"}, byDefault, maxChanged)
	l.untag(t, "Person", writeback.Options{}, 15, false)
	warns(t, l.tag(t, byID, byDefault, maxChanged))

	// A record of version 1 has no counts, and cannot tell its jobs apart.
	l = newLibrary(t, append(cliquesOf(3), recordV1)...)
	stopped(l, byID, maxChanged, writeback.GuardError{Guard: "max_changed", Nodes: 15, Total: 15, Limit: 0.3})
	l.Run(t, "MATCH (n:Person) WHERE n.id < 5 SET n.community = 3", nil)
	warns(t, l.tag(t, where("n.id >= 5"), byDefault, maxChanged))
}

func TestStaleTagsDrawAWarning(t *testing.T) {
	l := newLibrary(t, cliquesOf(3)...)
	query := connector.Selection{Query: "MATCH (source:Person)-[r]->(target) WHERE r.expired IS NULL RETURN source, target", Key: "id"}
	warns(t, l.tag(t, query, byDefault, writeback.Options{}))
	l.Run(t, "MATCH ({id: 3})-[r]-() SET r.expired = true", nil)
	for range 2 {
		warns(t, l.tag(t, query, byDefault, writeback.Options{}), "1 node has tags but is no longer selected; unless another job tags them, ClearStale")
	}
	// An edited selection is not taken for a second job.
	for range 2 {
		warns(t, l.tag(t, where("n.id < 10"), byDefault, writeback.Options{}), "5 nodes have tags")
	}
	warns(t, l.tag(t, where("n.id < 10"), byDefault, writeback.Options{ClearStale: true}))
	warns(t, l.tag(t, where("n.id < 10"), byDefault, writeback.Options{}))
}

func TestOverwrittenValuesNeverPassForIDs(t *testing.T) {
	const theirs = "MATCH (n:Person) SET n.community = 900000 + n.id % 2"
	guarded := writeback.Options{MaxChanged: new(0.0), MaxLost: new(0.0)}
	detect := dictated("0 0+1 1+0 1")
	for name, c := range map[string]struct {
		sel  connector.Selection
		want string
	}{"the same job goes on": {byID, "[0 0 1 1]"}, "another job goes on": {where("true"), "[2 2 3 3]"}} {
		t.Run(name, func(t *testing.T) {
			l := newLibrary(t, chainOf("Person", 4), theirs)
			l.interrupt(t, byID, detect, writeback.Options{Overwrite: true})
			l.holds(t, "Person", "n.community", "[0 900001 900000 1]")
			l.tag(t, c.sel, detect, guarded)
			l.holds(t, "Person", "n.community", c.want)
			mustCount(t, l.tag(t, c.sel, detect, guarded), 0, 4, 0)
		})
	}
	t.Run("on a further label", func(t *testing.T) {
		l := newLibrary(t, chainOf("Firm", 2), chainOf("Person", 2), theirs)
		both := connector.Selection{Labels: []string{"Firm", "Person"}, Key: "id"}
		l.tag(t, connector.Selection{Labels: []string{"Firm"}, Key: "id"}, dictated("0 0"), writeback.Options{})
		l.interrupt(t, both, dictated("0 0 1 1+0"), writeback.Options{Overwrite: true})
		l.tag(t, both, dictated("0 0 1 1+0"), guarded)
		l.holds(t, "Firm", "n.community", "[0 0]")
		l.holds(t, "Person", "n.community", "[2 2]")
	})
	// The claim covers the nodes that are not selected, which keep the user's values.
	for values, want := range map[string]string{"900000": "[0 0 1 1]", "0": "[1 1 2 2]"} {
		t.Run("left on other nodes: "+values, func(t *testing.T) {
			l := newLibrary(t, chainOf("Person", 4), "MATCH (n) SET n.community = "+values)
			l.tag(t, firstTwo, dictated("0 0"), writeback.Options{Overwrite: true})
			warns(t, l.tag(t, firstTwo, dictated("0 0"), guarded))
			l.tag(t, byID, dictated("0 0 1 1"), guarded)
			l.holds(t, "Person", "n.community", want)
		})
	}
}

func TestAnUnfinishedFirstRunGivesNoIDAnotherMeaning(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 5))
	l.interrupt(t, byID, dictated("0 0 0 1+0 1+0"), writeback.Options{})
	var previous []int64
	l.tag(t, byID, func(ctx context.Context, pulled *connector.Snapshot, start []int64) (graph.Tags, error) {
		previous = start
		return dictated("0 0 1 1 1")(ctx, pulled, nil)
	}, writeback.Options{MaxChanged: new(0.0)})
	if l.holds(t, "Person", "n.community", "[0 0 2 2 2]"); previous != nil {
		t.Errorf("the second run started from %v", previous)
	}
}

// Each statement that writes is repeated, while its first attempt either races the
// second or reaches the server after the run has ended.
func TestRepeatedStatementsChangeNothingTwice(t *testing.T) {
	markers := []string{
		"MERGE (j", "SET j += $fields", "SET n.`community`", "CREATE (c:", "MERGE (n)", "MERGE (c)-[r:PARENT", "MERGE (c)-[r:LINKED", "SET j.lockOwner = null",
	}
	for _, c := range []struct{ late, noLock bool }{{false, false}, {true, false}, {false, true}, {true, true}} {
		t.Run(fmt.Sprintf("%+v", c), func(t *testing.T) {
			l := newLibrary(t, chainOf("Person", 8))
			p := proxy.Start(t, l.Address)
			var faults []*proxy.Fault
			for _, marker := range markers {
				if faults = append(faults, p.Orphan(marker, 0)); !c.late {
					faults[len(faults)-1].Release()
				}
			}
			through := library{l.Server, connectAt(t, l.Server, p.Address)}
			through.tag(t, byID, nested(1, "0 0 1 1 2 2 3 3", "0 0 0 0 1 1 1 1"), writeback.Options{Levels: true, CommunityNodes: true, NoLock: c.noLock})
			for i, fault := range faults {
				if fault.Release(); !happened(fault.Struck()) {
					t.Errorf("no statement has %q", markers[i])
				}
			}
			// A statement that the lock has refused stays listed, without locks, until its connection closes.
			time.Sleep(time.Second / 2) // for them to arrive; too short a time cannot fail the test
			awaitTransactions(t, l.Server, "NOT status STARTS WITH 'Terminated'", false)
			l.agrees(t, newChecker(true))
		})
	}
}

func TestASecondRecordFromARepeatedMergeIsRemoved(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 2))
	l.tag(t, byID, dictated("0 1"), writeback.Options{NoLock: true})
	l.Run(t, "CREATE (:__CommtagJob {property: 'community', version: 2, claims: [], nextId: 0})", nil)
	mustCount(t, l.tag(t, byID, dictated("0 1"), writeback.Options{}), 0, 2, 0)
	l.holds(t, "__CommtagJob", "n.nextId", "[2]")

	l.Run(t, "DROP CONSTRAINT commtag_job", nil)
	l.Run(t, recordV1, nil)
	l.refused(t, byID, byDefault, writeback.Options{}, "several job records")
}
