package neo4j_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/writeback"
)

const (
	summarize = "MATCH (c:Community) SET c.summary = 'about ' + c.id"
	// heirs is an expression for the successors of n.
	heirs = "[n.id, COLLECT { MATCH (n)-[r:BECAME]->(d) RETURN [d.id, r.nodes] ORDER BY d.id }]"
)

func TestAnythingOfTheUsersRetiresANode(t *testing.T) {
	l, checker := newLibrary(t, chainOf("Person", 16)), newChecker(false)
	pairs, whole := dictated("0 0 1 1 2 2 3 3 4 4 5 5 6 6 7 7"), dictated("0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0")
	opt := writeback.Options{CommunityNodes: true, CommunityLabel: "Team"}
	checker.CommunityLabel = "Team"
	l.tag(t, byID, pairs, opt)
	for id, addition := range []string{
		"SET c.summary = 'kept'", "SET c.summary = 'paid for'", "SET c:Reviewed", "CREATE (:Case)-[:ABOUT]->(c)",
		"CREATE (c)-[:PARENT_COMMUNITY]->(:Topic)", "CREATE (:Document)-[:IN_COMMUNITY]->(c)", "MATCH (n:Person {id: 0}) CREATE (c)-[:IN_COMMUNITY]->(n)",
	} {
		l.Run(t, fmt.Sprintf("MATCH (c:Team {id: %d}) %s", id, addition), nil)
	}
	l.unchangedBy(t, func() {
		preview := opt
		preview.DryRun = true
		planned, done := l.tag(t, byID, whole, preview), l.tag(t, byID, whole, opt)
		changesNodes(t, done, *planned.CommunityNodes)
		if c := done.CommunityNodes; c.Retired != 6 || c.Deleted != 1 || done.RetiredNodes != 6 {
			t.Errorf("got %+v, and %d retired in all", c, done.RetiredNodes)
		}
		warns(t, done, "retires 6 of the 8 community nodes")
		l.agrees(t, checker)
		l.holds(t, "RetiredTeam", heirs, "[[1 [[0 2]]] [2 [[0 2]]] [3 [[0 2]]] [4 [[0 2]]] [5 [[0 2]]] [6 [[0 2]]]]")
		if pulled := l.pull(t, connector.Selection{Where: "n.id IS NOT NULL"}, connector.PullOptions{}); pulled.Graph.Order() != 16 {
			t.Errorf("a selection has %d nodes", pulled.Graph.Order())
		}
		l.unchangedBy(t, func() { changesNodes(t, l.tag(t, byID, whole, opt), nodeChanges{}) })

		back := l.tag(t, byID, pairs, opt)
		if back.CommunityNodes.Revived != 6 || back.RetiredNodes != 0 || back.Changes.Moved != 14 {
			t.Errorf("got %+v and %+v", back.CommunityNodes, back.Changes)
		}
		l.agrees(t, checker)
		// Only the deleted node has lost its id.
		l.Run(t, "MATCH (n:Person)-->(c:Team) WHERE n.id >= 14 SET n.community = 7, c.id = 7", nil)
	}, "changedAt")

	l.tag(t, byID, whole, opt)
	opt.CommunityLabel = "Squad"
	l.tag(t, byID, whole, opt)
	l.holds(t, "RetiredSquad&!RetiredTeam", "n.id", "[1 2 3 4 5 6]")
	l.untag(t, "Person", writeback.Options{}, 16, true)
	l.holds(t, "__CommtagCommunity", "n.id", "[]")
}

func TestSummariesReturnToTheirMembers(t *testing.T) {
	usual := nested(1, "0 0 1 1 2 2 3 3 4 4 5 5", "0 0 0 0 1 1 1 1 2 2 2 2", "0 0 0 0 0 0 0 0 1 1 1 1")
	flat := func(communities string) func(library) {
		return func(l library) { l.tag(t, byID, dictated(communities), withNodes) }
	}
	const wipe = "MATCH (n:Person) REMOVE n.community, n.communities, n.bridge"
	l := newLibrary(t, chainOf("Person", 12))
	l.tag(t, byID, usual, withNodesAndLevels)
	l.Run(t, summarize, nil)
	for name, mishap := range map[string]func(library){
		"levels forgotten": flat("0 0 0 0 1 1 1 1 2 2 2 2"),
		"one community":    flat("0 0 0 0 0 0 0 0 0 0 0 0"),
		"single nodes":     flat("0 1 2 3 4 5 6 7 8 9 : ;"),
		"other groups":     flat("0 1 2 0 1 2 0 1 2 0 1 2"),
		"shifted groups":   flat("0 1 1 1 1 1 1 2 2 2 2 3"),
		"tags wiped":       func(l library) { l.Run(t, wipe, nil) },
		"reloaded": func(l library) {
			l.Run(t, "MATCH (n:Person) DETACH DELETE n", nil)
			l.Run(t, chainOf("Person", 12), nil)
		},
		"record lost too": func(l library) {
			flat("0 0 0 0 0 0 0 0 0 0 0 0")(l)
			l.Run(t, wipe+" WITH count(*) AS nodes MATCH (j:__CommtagJob) DELETE j", nil)
			flat("0 0 0 1 1 1 2 2 2 3 3 3")(l)
			l.holds(t, "Community", "n.summary", "[- - - -]")
		},
		"merged without the nodes": func(l library) { l.tag(t, byID, dictated("0 0 0 0 0 0 0 0 0 0 0 0"), writeback.Options{}) },
	} {
		t.Run(name, func(t *testing.T) {
			l.unchangedBy(t, func() {
				mishap(l)
				l.tag(t, byID, usual, withNodesAndLevels)
			}, "changedAt")
			l.agrees(t, newChecker(true))
		})
	}
}

// The part that gets the merged id by matching is the one that has a retired node.
func TestAnUndoneMergeLeavesTheIDWithTheOtherPart(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 7))
	l.tag(t, byID, dictated("0 0 0 0 1 1 1"), withNodes)
	l.Run(t, "MATCH (c:Community {id: 1}) SET c.summary = 'paid for'", nil)
	l.tag(t, byID, dictated("0 0 0 0 0 0 0"), withNodes)
	l.tag(t, byID, dictated("0 0 1 2 3 3 3"), withNodes)
	l.holds(t, "Community", "[n.id, n.size, n.summary]", "[[0 2 <nil>] [1 3 paid for]]")
}

func TestSuccessorsLeadToLiveNodes(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 9))
	l.tag(t, byID, dictated("0 0 0 0 1 1 1 2 2"), withNodes)
	l.Run(t, "MATCH (c:Community {id: 2}) SET c.summary = 'paid for'", nil)
	l.tag(t, byID, dictated("0 0 0 0 0 1 1 1 0"), withNodes)
	l.holds(t, "RetiredCommunity", heirs, "[[2 [[0 1] [1 1]]]]")
	l.tag(t, byID, dictated("0 0 0 0 0 0 0 0 0"), withNodes)
	l.holds(t, "RetiredCommunity", heirs, "[[2 [[0 2]]]]")
	l.agrees(t, newChecker(false))
}

func TestOnlyNewTakesUpTheNodeOfAnID(t *testing.T) {
	l := newLibrary(t, "CREATE (:Person {id: 0})-[:KNOWS]->(:Person {id: 1}), (:Person {id: 2})-[:KNOWS]->(:Person {id: 3})")
	l.run(t, byID, writeback.Method{}, withNodes)
	l.Run(t, summarize+" WITH count(*) AS nodes MATCH (n:Person {id: 3}) DETACH DELETE n", nil)
	l.run(t, byID, writeback.Method{}, withNodes)
	l.holds(t, "RetiredCommunity", "n.id", "[1]")
	l.Run(t, "MATCH (n:Person {id: 2}) CREATE (n)-[:KNOWS]->(:Person {id: 3})", nil)
	l.run(t, byID, writeback.Method{}, writeback.Options{CommunityNodes: true, OnlyNew: true})
	l.holds(t, "Community", "n.summary", "[about 0 about 1]")
	l.agrees(t, newChecker(false))
}

// The tenants' nodes have the same keys, and so their communities the same fingerprints.
func TestAJobTakesUpNoOtherJobsNode(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 4), chainOf("Firm", 4))
	firms := connector.Selection{Labels: []string{"Firm"}, Key: "id"}
	l.tag(t, byID, dictated("0 0 1 1"), withNodes)
	l.Run(t, summarize, nil)
	l.tag(t, firms, dictated("0 0 1 1"), withNodes)
	l.tag(t, byID, dictated("0 0 0 0"), withNodes)
	l.unchangedBy(t, func() { l.tag(t, firms, dictated("0 0 1 1"), withNodes) })
	l.untag(t, "Firm", writeback.Options{}, 4, false)
	l.holds(t, "__CommtagCommunity", "n.summary", "[about 0 about 1]")
}

// The user's transaction is open while the run decides. Either it is refused, or what it adds is kept.
func TestAnAdditionDuringTheRunRetiresTheNode(t *testing.T) {
	const n = 200
	l := newLibrary(t, chainOf("Person", 2*n))
	halves := func(second int64) writeback.Detector {
		return func(ctx context.Context, pulled *connector.Snapshot, _ []int64) (graph.Tags, error) {
			return graph.Tags{Community: append(make([]int64, n), slices.Repeat([]int64{second}, n)...)}, nil
		}
	}
	for _, addition := range []string{"SET c.summary = 'late'", "SET c:Late", "CREATE (:Case)-[:ABOUT]->(c)"} {
		l.Run(t, "MATCH (c:RetiredCommunity) DETACH DELETE c", nil)
		l.tag(t, byID, halves(1), withNodes)
		session := l.Driver().NewSession(t.Context(), neo4j.SessionConfig{})
		opt, committed, begun := withNodes, make(chan error, 1), false
		opt.Progress = func(done, total int64) {
			if done != total-1 || begun { // The last item is the node that ends.
				return
			}
			begun = true
			tx, err := session.BeginTransaction(t.Context())
			if err == nil {
				_, err = tx.Run(t.Context(), "MATCH (c:Community) WHERE c.id > 0 "+addition, nil)
			}
			time.AfterFunc(time.Second/2, func() {
				if err == nil {
					err = tx.Commit(t.Context())
				}
				committed <- err
			})
		}
		report := l.tag(t, byID, halves(0), opt)
		if !begun {
			t.Fatal("the run never came to its last item")
		}
		err := errors.Join(<-committed, session.Close(t.Context()))
		if err != nil && strings.Contains(err.Error(), "DeadlockDetected") && report.CommunityNodes.Deleted == 1 {
			l.holds(t, "Case", "1", "[]") // The user was told that nothing was added.
			continue
		}
		if err != nil {
			t.Fatalf("%s: %v", addition, err)
		}
		if c := report.CommunityNodes; c.Retired != 1 || c.Deleted != 0 {
			t.Errorf("%s: got %+v", addition, c)
		}
		l.holds(t, "RetiredCommunity", "[[(n)-[r:BECAME]->() | r.nodes], n.summary IS NOT NULL OR n:Late OR EXISTS { (:Case)-->(n) }]", "[[[200] true]]")
	}
}

func TestAChangeInTheNumberOfLevelsIsReported(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 8))
	warns(t, l.tag(t, byID, twoLevels, withLevels))
	warns(t, l.tag(t, byID, nested(0, "0 0 0 0 0 1 1 2"), withLevels), "levels changes from 2 to 1")
}
