package neo4j_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/testenv/invariants"
	"github.com/commtag/commtag/writeback"
)

// ringOfCliques links each group of cliquesOf to the next.
func ringOfCliques(groups int) []string {
	return append(cliquesOf(groups), "MATCH (a:Person), (b:Person) WHERE a.id % 5 = 4 AND b.id = a.id + 1 CREATE (a)-[:KNOWS]->(b)")
}

func acquaint(a, b int) string {
	return fmt.Sprintf("MATCH (a:Person {id: %d}), (b:Person {id: %d}) CREATE (a)-[:KNOWS]->(b)", a, b)
}

// twoJobs are the nightly and the minutely job of the guide to knowledge graphs.
type twoJobs struct {
	library
	t       *testing.T
	sel     connector.Selection
	method  writeback.Method
	checker *invariants.Checker
}

func newTwoJobs(t *testing.T, statements ...string) *twoJobs {
	return &twoJobs{library: newLibrary(t, statements...), t: t, sel: byID, checker: newChecker(true)}
}

func (j *twoJobs) options(onlyNew bool) writeback.Options {
	return writeback.Options{Levels: true, CommunityNodes: true, MaxLost: new(0.3), OnlyNew: onlyNew}
}

func (j *twoJobs) nightly() *writeback.Report {
	j.t.Helper()
	report := j.run(j.t, j.sel, j.method, j.options(false))
	j.agrees(j.t, j.checker)
	return report
}

// minutely runs the statements, and then the job, which must write so many nodes.
func (j *twoJobs) minutely(written int, statements ...string) *writeback.Report {
	j.t.Helper()
	for _, cypher := range statements {
		j.Run(j.t, cypher, nil)
	}
	report := j.run(j.t, j.sel, j.method, j.options(true))
	if report.NewNodes == nil || report.Written != written {
		j.t.Errorf("after %q, %d nodes were written, want %d; the new nodes are %+v", statements, report.Written, written, report.NewNodes)
	}
	if err := j.checker.CheckAfterOnlyNew(j.t.Context(), j.Server); err != nil {
		j.t.Errorf("after %q: %v", statements, err)
	}
	return report
}

func (j *twoJobs) levelsOf(id int) string {
	j.t.Helper()
	return fmt.Sprint(j.Value(j.t, "MATCH (n:Person {id: $id}) RETURN n.communities", map[string]any{"id": id}))
}

func (j *twoJobs) wantTogether(a, b int) {
	j.t.Helper()
	if j.levelsOf(a) != j.levelsOf(b) {
		j.t.Errorf("node %d has the levels %s, and node %d has %s", a, j.levelsOf(a), b, j.levelsOf(b))
	}
}

func TestALoneNodeIsPlacedOnceItHasRelationships(t *testing.T) {
	for name, adapt := range map[string]func(*twoJobs){
		"labels":      func(*twoJobs) {},
		"a condition": func(j *twoJobs) { j.sel = where("n.id >= 0 // a comment") },
		"all nodes":   func(j *twoJobs) { j.method.Settings = map[string]string{"fixed": "none"} },
		"a query": func(j *twoJobs) {
			j.sel.Query = "MATCH (source:Person) OPTIONAL MATCH (source)-[:KNOWS]->(target) RETURN source, target"
		},
	} {
		t.Run(name, func(t *testing.T) {
			j := newTwoJobs(t, append(ringOfCliques(4), newPerson(100))...)
			adapt(j)
			j.nightly()
			j.minutely(4, newPerson(101), newPerson(102), newPerson(103), newPerson(104))
			j.minutely(0, acquaint(104, 104), "MATCH (n:Person {id: 104}) CREATE (n)-[:KNOWS]->(:Bystander)")

			// One was alone in the full run, and one since.
			report := j.minutely(3, acquaint(100, 7), acquaint(17, 101), newPerson(105, 17))
			j.wantTogether(100, 7)
			j.wantTogether(101, 17)
			j.wantTogether(105, 17)
			if n := report.NewNodes; n.Selected != 26 || n.NewCommunities != 0 || report.Unchanged != 23 {
				t.Errorf("got %+v, and %d unchanged", n, report.Unchanged)
			}

			// Two that meet keep the id of one.
			alone := j.levelsOf(102)
			j.minutely(1, acquaint(102, 103))
			j.wantTogether(102, 103)
			if j.levelsOf(102) != alone {
				t.Errorf("the pair has the levels %s, want %s", j.levelsOf(102), alone)
			}
			if idle := j.minutely(0); name == "labels" && idle.NewNodes.Pulled.Graph.Order() > 2 {
				t.Errorf("an idle run read %s", spell(idle.NewNodes.Pulled.Graph))
			}
			if gone := j.nightly().Changes.Gone; gone != 0 {
				t.Errorf("the full run finds %d communities gone", gone)
			}
			j.wantTogether(101, 105)
		})
	}
}

func TestOnlyNewLeavesANodeThatIsAloneDespiteItsRelationships(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 4))
	l.tag(t, byID, dictated("0 0 0 1"), writeback.Options{})
	mustCount(t, l.run(t, byID, writeback.Method{}, writeback.Options{OnlyNew: true}), 0, 4, 0)
}

func TestANewCommunityGetsAParentAtOnce(t *testing.T) {
	j := newTwoJobs(t, ringOfCliques(4)...)
	j.nightly()
	const topLevel = "MATCH (n:Person) RETURN count(DISTINCT n.communities[-1])"
	before := j.Int(t, topLevel, nil)
	report := j.minutely(16, `UNWIND range(0, 3) AS k MATCH (h:Person {id: k*5 + 1}) CREATE (h)<-[:KNOWS]-(i:Person {id: 100 + 10*k})
		WITH i UNWIND [1, 2, 3] AS j CREATE (i)-[:KNOWS]->(:Person {id: i.id + j})`)
	apart := j.Int(t, "MATCH (a:Person)-[:KNOWS]->(b) WHERE a.id >= 100 AND a.communities[-1] <> b.communities[-1] RETURN count(*)", nil)
	if born := report.NewNodes.NewCommunities; born != 4 || apart > 0 || j.Int(t, topLevel, nil) != before {
		t.Errorf("%d communities are new, and %d are not under their neighbour's parent", born, apart)
	}
	j.nightly()
	if after := j.Int(t, topLevel, nil); after > 2*before {
		t.Errorf("the top level has grown from %d to %d", before, after)
	}
}

func TestNodesThatLoseTheirTagsAreCountedOnce(t *testing.T) {
	j := newTwoJobs(t, ringOfCliques(8)...)
	j.nightly()
	for _, reload := range []string{
		"MATCH (n:Person) WHERE n.id % 5 = 2 SET n = {id: n.id}",
		"MATCH (n:Person) WHERE n.id % 5 = 2 REMOVE n.community",
		"MATCH (n:Person)-[r:IN_COMMUNITY]->() WHERE n.id % 5 = 2 SET n = {id: n.id} DELETE r",
		`MATCH (n:Person) WHERE n.id % 5 = 2 WITH n, n.id AS id DETACH DELETE n CREATE (m:Person {id: id})
			WITH m MATCH (o:Person) WHERE o.id / 5 = m.id / 5 AND o <> m CREATE (m)-[:KNOWS]->(o)`,
		// Each comes back in another community.
		`MATCH (n:Person)-[r:KNOWS]-() WHERE n.id % 5 = 2 SET n = {id: n.id} DELETE r
			WITH DISTINCT n MATCH (o:Person {id: (n.id + 6) % 40}) CREATE (n)-[:KNOWS]->(o)`,
	} {
		if lost := j.minutely(8, reload).Lost; lost != 8 {
			t.Errorf("%d nodes are lost by %s", lost, reload)
		}
		if lost := j.minutely(0).Lost; lost != 0 {
			t.Errorf("the next run counts %d again", lost)
		}
	}
	if lost := j.nightly().Lost; lost != 0 {
		t.Errorf("the full run counts %d again", lost)
	}
}

func TestOnlyNewSeesToCommunitiesThatLoseAllTheirMembers(t *testing.T) {
	j := newTwoJobs(t, ringOfCliques(8)...)
	j.nightly()
	j.Run(t, "MATCH (c:Community) SET c.summary = 'paid for', c.keywords = ['ours'], c.__commtagKeywords = ['ours']", nil)
	before := j.Dump(t, connector.JobLabel)
	j.minutely(5, "MATCH (n:Person) WHERE n.id < 5 SET n = {id: n.id}")
	wantLines(t, j.Dump(t, connector.JobLabel), before)

	report := j.minutely(0, "MATCH (n:Person) WHERE n.id < 4 DETACH DELETE n")
	if retired := j.Int(t, "MATCH (c:RetiredCommunity {id: 0}) RETURN count(c.summary)", nil); retired != 1 || report.CommunityNodes.Retired != 1 {
		t.Errorf("%d nodes are retired, and the report has %+v", retired, report.CommunityNodes)
	}
	j.nightly()
}

func TestDeletedNodesAddUpUntilTheFullRun(t *testing.T) {
	j := newTwoJobs(t, ringOfCliques(8)...)
	j.nightly()
	j.minutely(0, "MATCH (n:Person) WHERE n.id % 5 = 2 DETACH DELETE n")
	if idle := j.minutely(0); idle.Lost != 8 || idle.NewNodes.Pulled.Graph.Order() > 2 {
		t.Errorf("the next run finds %d lost, and reads %d nodes", idle.Lost, idle.NewNodes.Pulled.Graph.Order())
	}
	j.minutely(1, newPerson(100, 0))
	j.Run(t, "MATCH (n:Person) WHERE n.id % 5 = 3 DETACH DELETE n", nil)
	_, err := writeback.Run(t.Context(), j.db, byID, j.method, j.options(false))
	if stop, ok := errors.AsType[*writeback.GuardError](err); !ok || stop.Nodes != 15 || stop.Total != 40 {
		t.Errorf("got %v, want the guard to miss 15 of 40 nodes", err)
	}
}

func TestMaxLostOutlastsAChangedParameter(t *testing.T) {
	l := newLibrary(t, append(ringOfCliques(6), "MATCH (n:Person) SET n.seen = 0")...)
	on := func(day int, tenant string) connector.Selection {
		sel := where("n.seen <= $today AND CASE WHEN n.id < 25 THEN 'large' ELSE 'small' END = $tenant")
		sel.Params = map[string]any{"today": day, "tenant": tenant}
		return sel
	}
	guarded := writeback.Options{MaxLost: new(0.3)}
	warns(t, l.tag(t, on(1, "large"), byDefault, guarded))
	warns(t, l.tag(t, on(1, "small"), byDefault, guarded), "MaxLost is not applied")
	for _, tenant := range []string{"large", "small"} { // Neither is measured by the other.
		if report := l.tag(t, on(2, tenant), byDefault, guarded); report.Lost > 0 {
			t.Errorf("the %s tenant has lost %d nodes", tenant, report.Lost)
		}
	}
	l.Run(t, "MATCH (n:Person) WHERE n.id < 20 DETACH DELETE n", nil)
	for day := 3; day < 5; day++ {
		l.refused(t, on(day, "large"), byDefault, guarded, "20 of the last run's 25 nodes")
	}
	l.Run(t, "MATCH (n:Person) SET n = {id: n.id, seen: 0}", nil)
	l.refused(t, on(3, "small"), byDefault, guarded, "5 of the last run's 5 nodes")

	l.tag(t, byID, byDefault, writeback.Options{})
	warns(t, l.tag(t, where("true"), byDefault, guarded), "MaxLost is not applied")
}

func TestANarrowerSelectionGivesNoCommunityTwoParents(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 8))
	wide, narrow := nested(0, "0 0 1 1 2 2 3 3", "0 0 0 0 1 1 1 1"), where("n.id < 5")
	agreeing, contradicting := nested(0, "0 0 1 1 2", "0 0 0 0 1"), nested(0, "0 0 1 1 2", "0 0 1 1 1")
	opt := writeback.Options{Levels: true, CommunityNodes: true}
	l.tag(t, byID, wide, opt)
	l.refused(t, narrow, contradicting, opt, "two parents", "--clear-stale", "--community-property")

	// An edit that cuts through no community goes on working, for as long as that is so.
	l.tag(t, where("n.id < 4"), nested(0, "0 0 1 1", "0 0 0 0"), opt)
	l.tag(t, where("n.id >= 0"), wide, opt)
	through := where("n.id < 7")
	l.tag(t, through, nested(0, "0 0 1 1 2 2 3", "0 0 0 0 1 1 1"), opt)
	regrouped := nested(0, "0 0 1 1 2 2 3", "0 0 1 1 1 1 0")
	l.refused(t, through, regrouped, opt, "two parents")

	// The wider job may run after the narrower one, too.
	l.tag(t, byID, wide, opt)
	l.refused(t, through, regrouped, opt, "two parents")

	opt.ClearStale = true
	l.tag(t, narrow, agreeing, opt)
	l.Run(t, "MATCH (n:Person) WHERE n.id >= 5 DETACH DELETE n", nil)
	l.agrees(t, newChecker(true))
}

func TestNodesThatDropOutDoNotStopAJob(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 8))
	active := where("n.left IS NULL")
	l.tag(t, active, nested(0, "0 0 1 1 2 2 3 3", "0 0 0 0 1 1 1 1"), withLevels)
	l.Run(t, "MATCH (n:Person {id: 7}) SET n.left = true", nil)
	warns(t, l.tag(t, active, nested(0, "0 0 1 1 2 2 3", "0 0 1 1 1 1 0"), withLevels), "no longer selected")
}

func TestAnUnchangedCommunityKeepsItsIDAtAnyLevel(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 6))
	l.tag(t, byID, dictated("0 0 0 0 1 1"), writeback.Options{})
	l.tag(t, byID, nested(0, "0 0 1 1 2 2", "0 0 0 0 1 1"), withLevels)
	l.holds(t, "Person", "n.communities", "[[2 0] [2 0] [3 0] [3 0] [1 1] [1 1]]")
	// The stored levels lend their ids to a run that has none, as those of a node table do.
	l.tag(t, byID, dictated("0 0 0 0 1 1"), writeback.Options{})
	l.holds(t, "Person", "n.community", "[0 0 0 0 1 1]")
}

func TestTagWritesTheTableOfChanges(t *testing.T) {
	sh := newShell(t)
	sh.addTriangles(0, 2)
	tag := []string{"tag", "--label", "P", "--changes-output", "-"}
	sh.run(0, tag...)
	sh.cypher("MATCH (n:P {id: 0}) DETACH DELETE n")
	sh.addTriangles(2, 3)
	if got, want := sh.run(0, tag...).Stdout, "from,to,nodes\n,2,3\n0,0,2\n1,1,3\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
