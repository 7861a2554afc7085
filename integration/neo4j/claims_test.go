package neo4j_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/writeback"
)

var firstTwo = connector.Selection{Labels: []string{"Person"}, Key: "id", Where: "n.id < 2"}

func (l library) untag(t *testing.T, label string, opt writeback.Options, nodes int, recordRemoved bool) {
	t.Helper()
	report, err := writeback.Untag(t.Context(), l.db, []string{label}, opt)
	if err != nil || report.Nodes != nodes || report.RecordRemoved != recordRemoved {
		t.Fatalf("Untag of %s gave %+v, %v; want %d nodes and RecordRemoved = %v", label, report, err, nodes, recordRemoved)
	}
}

func TestForeignValuesStopTheRun(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3), "MATCH (n {id: 2}) SET n.community = 'Soho'")
	l.refused(t, byID, byDefault, writeback.Options{}, `"community"`, "Soho", "--overwrite", "--adopt")
	l.refused(t, byID, byDefault, writeback.Options{Adopt: true}, "INTEGER", "--overwrite")
	mustMention(t, writeback.Check(t.Context(), l.db, byID, writeback.Options{}), "Soho")
	// The claim would cover the node, though it is not selected.
	l.refused(t, firstTwo, byDefault, writeback.Options{}, "Soho")

	l.Run(t, "MATCH (n {id: 2}) SET n.community = 7, n.bridge = 'Tower'", nil)
	l.refused(t, byID, byDefault, writeback.Options{Adopt: true}, `"bridge"`, "Tower")
	l.tag(t, byID, dictated("0 0 1"), writeback.Options{Overwrite: true})
	l.holds(t, "Person", "[n.community, n.bridge]", "[[0 false] [0 false] [1 false]]")

	// The claim is for one label only.
	l.Run(t, "CREATE (:Firm {id: 1, community: 5})", nil)
	mustCount(t, l.tag(t, byID, dictated("0 0 1"), writeback.Options{}), 0, 3, 0)
	l.refused(t, connector.Selection{Labels: []string{"Firm"}, Key: "id"}, byDefault, writeback.Options{}, "did not write")
	l.refused(t, connector.Selection{Where: "n:Firm", Key: "id"}, byDefault, writeback.Options{}, "did not write")
}

func TestAdoptKeepsAnotherToolsIDs(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3), "MATCH (n) SET n.community = [40, 40, 41][n.id], n.bridgeTo = [1]")
	report := l.tag(t, firstTwo, dictated("0 1"), writeback.Options{Adopt: true})
	if report.Changes.Kept != 1 {
		t.Errorf("the changes are %+v", report.Changes)
	}
	l.holds(t, "Person", "n.community", "[40 42 41]")
	mustCount(t, l.tag(t, firstTwo, dictated("0 1"), writeback.Options{}), 0, 2, 0)
}

func TestClaimsWithoutLabels(t *testing.T) {
	l := newLibrary(t, "CREATE (:Person {id: 1})-[:T]->(:Person:Active {id: 2})-[:T]->({id: 3}), (:Firm:Active {id: 4, community: 'mine'})")
	query := connector.Selection{Query: "MATCH (source)-[:T]->(target) RETURN source, target", Key: "id"}
	mustCount(t, l.tag(t, query, dictated("0 0 0"), writeback.Options{}), 3, 0, 0)
	mustCount(t, l.tag(t, query, dictated("0 0 0"), writeback.Options{}), 0, 3, 0)
	mustCount(t, l.tag(t, byID, dictated("0 0"), writeback.Options{}), 0, 2, 0)
	l.refused(t, connector.Selection{Key: "id"}, byDefault, writeback.Options{}, "mine")
	l.untag(t, "Active", writeback.Options{}, 1, false)
	l.holds(t, "Active", "n.community", "[- mine]")

	l.Run(t, "MATCH (n {id: 3}) SET n:`two\nlines`", nil)
	l.refused(t, query, byDefault, writeback.Options{}, "control character", "--label")
}

func TestUntagSaysWhatItLeaves(t *testing.T) {
	l := newLibrary(t, "CREATE (:Person {id: 1})-[:T]->({id: 2})")
	team := writeback.Options{Community: "team"}
	l.tag(t, connector.Selection{Key: "id"}, dictated("0 0"), team)
	const recipe = "MATCH (n:!%) REMOVE n.`team`, n.`teamBridge`"
	for want, opt := range map[string]writeback.Options{`Community "team"`: {}, recipe + ", and": {Community: "team", DryRun: true}} {
		report, err := writeback.Untag(t.Context(), l.db, []string{"Person"}, opt)
		if err != nil {
			t.Fatal(err)
		}
		wantWords(t, strings.Join(report.Warnings, "\n"), want)
	}
	l.untag(t, "Person", team, 1, false)
	l.Run(t, recipe, nil)
	l.untag(t, "Person", team, 0, true)
}

func TestTaggingsDoNotTakeEachOthersCommunities(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 2), chainOf("Firm", 2))
	l.tag(t, byID, dictated("0 1"), writeback.Options{})
	for _, opt := range []writeback.Options{{Community: "team", Bridge: "community"}, {Community: "bridge"}} {
		_, err := writeback.Tag(t.Context(), l.db, byID, byDefault, opt)
		mustMention(t, err, `community property "community" also writes`, "--overwrite")
	}
	l.holds(t, "Person", "[n.community, n.bridge]", "[[0 false] [1 false]]")

	sharing := writeback.Options{Community: "team", Bridge: "bridge"}
	if got := l.tag(t, connector.Selection{Labels: []string{"Firm"}, Key: "id"}, dictated("0 0"), sharing).Warnings; got != nil {
		t.Errorf("on another label, got the warnings %q", got)
	}
	wantWords(t, strings.Join(l.tag(t, byID, dictated("0 0"), sharing).Warnings, "\n"), `also writes "bridge"`)
	mustCount(t, l.tag(t, byID, dictated("0 0"), writeback.Options{Community: "bridge", Overwrite: true}), 2, 0, 0)
}

func TestClearStale(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 4), chainOf("Firm", 2))
	l.tag(t, byID, dictated("0 0 1+0 1"), writeback.Options{})
	l.tag(t, connector.Selection{Labels: []string{"Firm"}, Key: "id"}, dictated("0 0"), writeback.Options{})
	for _, c := range []struct {
		opt     writeback.Options
		cleared int
		want    string
	}{
		{writeback.Options{}, 0, "[3 3 4 3]"},
		{writeback.Options{ClearStale: true, DryRun: true}, 2, "[3 3 4 3]"},
		{writeback.Options{ClearStale: true}, 2, "[3 3 1 1]"},
		{writeback.Options{ClearStale: true}, 0, "[3 3 1 1]"},
	} {
		if report := l.tag(t, firstTwo, dictated("0 0"), c.opt); report.Cleared != c.cleared {
			t.Errorf("cleared %d nodes, want %d", report.Cleared, c.cleared)
		}
		l.holds(t, "Person", "size(keys(n))", c.want)
	}
	l.holds(t, "Firm", "n.community", "[2 2]")
}

func TestUntag(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3), chainOf("Firm", 2), "MATCH (n:Firm) SET n.bridge = 'mine'", "CREATE (:Town {community: 'mine'})")
	original := l.Dump(t)
	l.untag(t, "Town", writeback.Options{}, 0, false)
	l.tag(t, byID, dictated("0 0+1 1"), writeback.Options{})
	l.tag(t, connector.Selection{Labels: []string{"Firm"}, Key: "id"}, dictated("0 0"), writeback.Options{OmitBridge: true})

	tagged := l.Dump(t)
	l.untag(t, "Person", writeback.Options{DryRun: true}, 3, false)
	_, err := writeback.Untag(t.Context(), l.db, []string{"Persn"}, writeback.Options{})
	mustMention(t, err, `did you mean "Person"?`)
	if after := l.Dump(t); !slices.Equal(tagged, after) {
		t.Errorf("%q became %q", tagged, after)
	}

	l.untag(t, "Town", writeback.Options{}, 0, false)
	l.untag(t, "Person", writeback.Options{}, 3, false)
	l.Run(t, "MATCH (n:Person {id: 0}) SET n.community = 1", nil)
	l.refused(t, byID, byDefault, writeback.Options{}, "did not write")
	l.Run(t, "MATCH (n:Person {id: 0}) REMOVE n.community", nil)

	l.untag(t, "Firm", writeback.Options{DryRun: true}, 2, true)
	l.untag(t, "Firm", writeback.Options{}, 2, true)
	if after := l.Dump(t); !slices.Equal(original, after) {
		t.Errorf("%q became %q", original, after)
	}
	l.tag(t, byID, dictated("0 0 1"), writeback.Options{})
	l.holds(t, "Person", "n.community", "[0 0 1]")

	l.Run(t, "MATCH (n:Person) DETACH DELETE n", nil)
	l.untag(t, "Person", writeback.Options{}, 0, true)
}

// recordV1 is a job record as version 1 stores it, left by a run that crashed
// long ago. Every later version must read it.
const recordV1 = `CREATE (:__CommtagJob {
	property: 'community', version: 1, nextId: 12,
	claims: ['{"labels":["Person"],"property":"community"}', '{"labels":["Person"],"property":"bridge"}',
		'{"labels":["Person"],"property":"bridgeTo"}'],
	lockOwner: 'ABC', lockHolder: 'process 7 on db1', lockSince: datetime('2025-01-01T03:00:00Z'), lockExpires: datetime('2025-01-01T03:00:30Z'),
	lastOutcome: 'running', lastFinished: datetime('2024-12-31T03:00:09Z'), lastSuccess: datetime('2024-12-31T03:00:09Z'), lastWritten: 3})`

func TestRecordOfVersion1(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3), recordV1, "MATCH (n:Person {id: 0}) SET n.community = 4, n.bridge = false")
	mustCount(t, l.tag(t, byID, dictated("0 0 1"), writeback.Options{}), 2, 1, 0)
	l.holds(t, "Person", "n.community", "[4 4 12]")
	l.holds(t, "__CommtagJob", "[n.version, n.nextId, size(n.claims), n.lastOutcome, n.lastWritten, n.lastSuccess = n.lastFinished, size(keys(n))]",
		"[[3 13 3 succeeded 2 true 10]]")
}

// The first run adds the new properties to the community nodes, and the second writes nothing.
func TestRecordOfVersion2(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 8))
	l.tag(t, byID, twoLevels, withNodesAndLevels)
	l.Run(t, "MATCH (c:Community) SET c.summary = c.changedAt", nil)
	l.unchangedBy(t, func() {
		l.Run(t, "MATCH (c:Community) REMOVE c.coarsestLevel, c.main", nil)
		l.Run(t, "MATCH (j:__CommtagJob) SET j.version = 2, j.jobs = [left(j.jobs[0], size('{\"selection\":\"') + 24) + $rest]", map[string]any{
			"rest": `","labels":[["Person"]],"settings":null,"communities":3,"stores":{"community_nodes":"true","levels":"true"},` +
				`"nodes":8,"hasCommunityNodes":true}`,
		})
		changesNodes(t, l.tag(t, byID, twoLevels, withNodesAndLevels), nodeChanges{Updated: 4})
	})
	l.holds(t, "__CommtagJob", "[n.version, n.nextId, size(n.jobs)]", "[[3 6 1]]")
	changesNodes(t, l.tag(t, byID, twoLevels, withNodesAndLevels), nodeChanges{})
	l.agrees(t, newChecker(true))
}

func TestRecordThatCannotBeRead(t *testing.T) {
	for change, want := range map[string]string{"j.version = 4": "use a newer commtag", "j.claims = ['x']": "damaged", "j.jobs = ['x']": "damaged"} {
		l := newLibrary(t, chainOf("Person", 3), recordV1, "MATCH (j:__CommtagJob) SET "+change)
		before := l.Dump(t)
		l.refused(t, byID, byDefault, writeback.Options{}, want)
		_, err := writeback.Untag(t.Context(), l.db, byID.Labels, writeback.Options{})
		mustMention(t, err, want)
		if after := l.Dump(t); !slices.Equal(before, after) {
			t.Errorf("%q became %q", before, after)
		}
		l.tag(t, byID, byDefault, writeback.Options{Community: "team"})
	}
}
