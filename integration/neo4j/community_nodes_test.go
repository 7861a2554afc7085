package neo4j_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/writeback"
)

type nodeChanges = writeback.CommunityNodeChanges

var (
	withNodes          = writeback.Options{CommunityNodes: true}
	withNodesAndLevels = writeback.Options{CommunityNodes: true, Levels: true}
	// twoLevels has the communities 0 and 1, the parts 2 and 3 of the first, and single nodes.
	twoLevels = nested(1, "0 0 1 1 2 3 3 4", "0 0 0 0 0 1 1 2")
)

func changesNodes(t *testing.T, report *writeback.Report, want nodeChanges) {
	t.Helper()
	if *report.CommunityNodes != want {
		t.Errorf("got  %+v\nwant %+v", *report.CommunityNodes, want)
	}
}

func (l library) unchangedBy(t *testing.T, do func(), omit ...string) {
	t.Helper()
	omit = append(omit, connector.JobLabel)
	before := l.Dump(t, omit...)
	do()
	if after := l.Dump(t, omit...); !slices.Equal(before, after) {
		t.Errorf("the database changed from\n%s\nto\n%s", strings.Join(before, "\n"), strings.Join(after, "\n"))
	}
}

func TestCommunityNodesAreWrittenAsADifference(t *testing.T) {
	l, checker := newLibrary(t, chainOf("Person", 8)), newChecker(true)
	first := nodeChanges{Created: 4, RelationshipsCreated: 7 + 2 + 3}
	l.unchangedBy(t, func() {
		changesNodes(t, l.tag(t, byID, twoLevels, writeback.Options{CommunityNodes: true, Levels: true, DryRun: true}), first)
	})
	changesNodes(t, l.tag(t, byID, twoLevels, withNodesAndLevels), first)
	l.agrees(t, checker)
	l.holds(t, "Community", "[n.id, n.level, n.size, n.top]", "[[0 1 5 [1 2 3 0 4]] [1 0 2 [5 6]] [3 0 2 [0 1]] [4 0 2 [2 3]]]")
	l.holds(t, "Person", "[(n)-[:IN_COMMUNITY]->(c) | c.id]", "[[3] [3] [4] [4] [0] [1] [1] []]")

	l.Run(t, "MATCH (c:Community) SET c.summary = 'about ' + c.id, c.summarised = c.changedAt CREATE (:Note {id: c.id})-[:ABOUT]->(c)", nil)
	l.unchangedBy(t, func() { changesNodes(t, l.tag(t, byID, twoLevels, withNodesAndLevels), nodeChanges{}) })

	// Node 4 joins a part, which leaves the parent's members as they are.
	changesNodes(t, l.tag(t, byID, nested(1, "0 0 1 1 1 3 3 4", "0 0 0 0 0 1 1 2"), withNodesAndLevels),
		nodeChanges{Updated: 1, RelationshipsCreated: 1 + 2, RelationshipsDeleted: 1})
	l.agrees(t, checker)
	l.holds(t, "Community", "[n.summary, n.changedAt > n.summarised]", "[[about 0 false] [about 1 false] [about 3 false] [about 4 true]]")

	// Community 1 falls apart.
	l.tag(t, byID, nested(1, "0 0 1 1 1 2 3 4", "0 0 0 0 0 1 2 3"), withNodesAndLevels)
	l.agrees(t, checker)
	l.holds(t, "Note", "[(n)-->(c) | c.summary]", "[[about 0] [about 1] [about 3] [about 4]]")

	// Without levels, their nodes and lists go. Without the option, the nodes stay.
	warns(t, l.tag(t, byID, dictated("0 0 0 0 0 1 2 3"), withNodes), "which this one removes", "retires 2 of the 3")
	l.agrees(t, newChecker(false))
	l.holds(t, "Person", "n.communities", "[- - - - - - - -]")
	for range 2 {
		warns(t, l.tag(t, byID, dictated("0 0 0 0 1 1 2 3"), writeback.Options{}), "an earlier run stored community nodes")
	}
	l.holds(t, "Community", "[n.summary, n.size]", "[[about 0 5]]")
}

// Each kind of damage is also one that the checker must see.
func TestCommunityNodesAreMended(t *testing.T) {
	l, checker := newLibrary(t, chainOf("Person", 8)), newChecker(true)
	l.tag(t, byID, twoLevels, withNodesAndLevels)
	const some = "MATCH (c:Community {id: 3}), (d:Community {id: 1}), (n:Person {id: 0}) "
	for _, damage := range []string{
		"DETACH DELETE c", "SET c.size = 9", "SET c.level = 'x'", "SET c.top = ['7']", "REMOVE c.fingerprint", "REMOVE c.changedAt", "REMOVE c:Community",
		"REMOVE c.main", "SET c.coarsestLevel = 5", "CREATE (c)-[:BECAME {nodes: 1}]->(d)", "SET c:RetiredCommunity, c.retiredAt = datetime()",
		"CREATE (:Community:__CommtagCommunity {id: 3, property: 'community'})", "CREATE (:Community:__CommtagCommunity {id: 99, property: 'community'})",
		"MATCH (n)-[r:IN_COMMUNITY]->() DELETE r", "CREATE (n)-[:IN_COMMUNITY]->(c)", "CREATE (n)-[:IN_COMMUNITY]->(d)",
		"MATCH (c)-[r:PARENT_COMMUNITY]->() DELETE r", "CREATE (c)-[:PARENT_COMMUNITY]->(d)",
		"MATCH (c)-[r:LINKED_COMMUNITY]->() SET r.weight = 5", "MATCH (c)-[:LINKED_COMMUNITY]->(e) CREATE (c)-[:LINKED_COMMUNITY {weight: 1.0}]->(e)",
		"CREATE (c)-[:LINKED_COMMUNITY]->(d)", "SET n.communities = [3]", "SET n.bridgeTo = [99]",
	} {
		t.Run(damage, func(t *testing.T) {
			l.unchangedBy(t, func() {
				if l.Run(t, some+damage, nil); checker.Check(t.Context(), l.Server) == nil {
					t.Error("the checker sees nothing")
				}
				l.tag(t, byID, twoLevels, withNodesAndLevels)
			}, "changedAt")
		})
	}
	l.agrees(t, checker)
}

func TestCommunityNodesBesideTheUsersOwn(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 8),
		"MATCH (n:Person {id: 0}) CREATE (n)-[:IN_COMMUNITY]->(:Community {id: 0, property: 'community'})-[:PARENT_COMMUNITY]->(:Community {id: 1})")
	original := l.Dump(t)
	l.tag(t, byID, twoLevels, withNodesAndLevels)
	l.Run(t, `MATCH (c:__CommtagCommunity {id: 3}), (own:Community&!__CommtagCommunity {id: 1})
		CREATE (:Document)-[:IN_COMMUNITY]->(c)-[:PARENT_COMMUNITY]->(own), (c)-[:LINKED_COMMUNITY]->(own)`, nil)
	l.unchangedBy(t, func() { changesNodes(t, l.tag(t, byID, twoLevels, withNodesAndLevels), nodeChanges{}) })
	l.agrees(t, newChecker(true))

	// A second tagging has nodes of its own, and may be one of the user's communities.
	team := writeback.Options{Community: "team", CommunityNodes: true}
	l.unchangedBy(t, func() {
		l.tag(t, connector.Selection{Labels: []string{"Community"}, Key: "id"}, dictated("0 0"), team)
		l.tag(t, byID, dictated("0 0 0 0 1 1 1 1"), team)
		l.agrees(t, newChecker(true))
		l.untag(t, "Community", team, 2, false)
		l.untag(t, "Person", team, 8, true)
	})

	report, err := writeback.Untag(t.Context(), l.db, byID.Labels, writeback.Options{})
	if err != nil || report.CommunityNodes != 4 {
		t.Fatalf("Untag gave %+v, %v", report, err)
	}
	if left := l.Dump(t, "Document"); !slices.Equal(original, left) {
		t.Errorf("untag left %q, want %q", left, original)
	}

	l.Run(t, "CREATE CONSTRAINT FOR (c:Community) REQUIRE c.id IS UNIQUE", nil)
	_, err = writeback.Tag(t.Context(), l.db, byID, twoLevels, withNodes)
	mustMention(t, err, "constraint", "--community-label")
	l.holds(t, "Community", "size(keys(n))", "[2 1]")
	l.tag(t, byID, twoLevels, writeback.Options{CommunityNodes: true, CommunityLabel: "Cluster"})
	l.holds(t, "Cluster", "n.id", "[0 1]")
}

func TestCommunityNodesKeepTheUsersAdditionsUnderNewNames(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 8))
	l.tag(t, byID, twoLevels, withNodesAndLevels)
	l.Run(t, "MATCH (c:Community) SET c.summary = c.changedAt, c:Reviewed", nil)
	opt, checker := withNodesAndLevels, newChecker(true)
	opt.CommunityLabel, opt.MemberType = "My `topic`", "is in"
	checker.CommunityLabel, checker.MemberType = opt.CommunityLabel, opt.MemberType
	l.tag(t, byID, twoLevels, opt)
	l.agrees(t, checker)
	l.holds(t, "Reviewed", "n.summary = n.changedAt AND NOT n:Community AND NOT ()-[:IN_COMMUNITY]->(n)", "[true true true true]")
	l.untag(t, "Person", writeback.Options{}, 8, true)
	l.holds(t, "Reviewed", "n.id", "[]")
}

func TestCommunityNodesOfJobsThatShareAProperty(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 8), "MATCH (n) SET n.tenant = n.id / 4")
	a, b, pairs := where("n.tenant = 0"), where("n.tenant = 1"), nested(0, "0 0 1 1", "0 0 0 0")
	l.tag(t, a, pairs, withNodesAndLevels)
	l.tag(t, b, pairs, withNodesAndLevels)
	l.Run(t, "MATCH (c:Community) SET c.summary = c.id", nil)
	// Even in the middle of the other job's work, its nodes are left alone.
	l.Run(t, "MATCH (:Person {tenant: 1})-[r:IN_COMMUNITY]->() DELETE r", nil)
	l.unchangedBy(t, func() { l.tag(t, a, pairs, withNodesAndLevels) })
	l.tag(t, b, pairs, withNodesAndLevels)

	l.Run(t, "MATCH (n:Person {id: 4}) SET n.tenant = 0", nil)
	l.tag(t, a, nested(0, "0 0 1 1 1", "0 0 0 0 0"), withNodesAndLevels)
	l.tag(t, b, nested(0, "0 1 1", "0 0 0"), withNodesAndLevels)
	l.holds(t, "Community", "[n.summary, n.size]", "[[0 2] [1 3] [2 5] [4 2] [5 3]]")
	l.holds(t, "Person", "[(n)-[:IN_COMMUNITY]->(c) | c.id]", "[[0] [0] [1] [1] [1] [5] [4] [4]]")

	opt := withNodesAndLevels
	opt.ClearStale = true
	l.tag(t, a, nested(0, "0 0 1 1 1", "0 0 0 0 0"), opt)
	l.holds(t, "Community", "n.summary", "[0 1 2]")
}

func TestCommunityNodesLargerThanABatch(t *testing.T) {
	const n = 10_400
	l := newLibrary(t, chainOf("Person", n))
	for _, large := range []int{10_100, 200} {
		l.tag(t, byID, dictated(strings.Repeat("0 ", large)+strings.Repeat("1 ", n-large-100)+strings.Repeat("2 ", 100)), withNodes)
		l.agrees(t, newChecker(false))
	}
	if got := fmt.Sprint(l.Value(t, "MATCH ()-[r:IN_COMMUNITY]->() RETURN count(r)", nil)); got != fmt.Sprint(n) {
		t.Errorf("there are %s memberships", got)
	}
}

// testWritingOnAFullServer fills the memory pool at each stage of the writing, and
// for longer than the lease takes to need renewing.
func testWritingOnAFullServer(t *testing.T, s *neo4jtest.Server) {
	s.Wipe(t)
	l := libraryOn(t, s, chainOf("Person", 8))
	opt, filled := withNodesAndLevels, map[int64]bool{}
	opt.Lease = 3 * time.Second
	var others sync.WaitGroup
	opt.Progress = func(done, total int64) {
		const tags, nodes = 8, 4
		if (done == 0 || done == tags+nodes || done == total) && !filled[done] {
			filled[done] = true
			fillMemoryPool(t, s, 2*time.Second, &others)
		}
	}
	report := l.tag(t, byID, twoLevels, opt)
	others.Wait()
	if warns(t, report); len(filled) != 3 {
		t.Errorf("the pool was filled at %v", filled)
	}
	l.agrees(t, newChecker(true))
}
