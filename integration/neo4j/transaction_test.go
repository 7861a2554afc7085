package neo4j_test

import (
	"context"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/internal/testenv/proxy"
	"github.com/commtag/commtag/writeback"
)

// awaitTransactions waits until commtag's transactions, where condition holds, are as wanted.
func awaitTransactions(t *testing.T, s *neo4jtest.Server, condition string, wanted bool) []map[string]any {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		rows := s.Run(t, "SHOW TRANSACTIONS YIELD transactionId, metaData, status, currentQuery WHERE metaData.app = 'commtag' AND "+condition+" RETURN transactionId", nil)
		if len(rows) > 0 == wanted {
			return rows
		}
	}
	t.Fatalf("waited in vain for transactions with %s to be there: %v", condition, wanted)
	return nil
}

func awaitIdle(t *testing.T, s *neo4jtest.Server) {
	t.Helper()
	awaitTransactions(t, s, "true", false)
}

// holdOpen runs a statement in a transaction that stays open until end is called.
// It takes one row, so that the server keeps what the others need.
func holdOpen(t *testing.T, s *neo4jtest.Server, cypher string) (end func(), err error) {
	t.Helper()
	ctx := context.Background()
	session := s.Driver().NewSession(ctx, neo4j.SessionConfig{FetchSize: 1})
	end = sync.OnceFunc(func() { session.Close(ctx) })
	t.Cleanup(end)
	tx, err := session.BeginTransaction(ctx, neo4j.WithTxTimeout(time.Hour))
	if err != nil {
		return end, err
	}
	result, err := tx.Run(ctx, cypher, nil)
	if err != nil {
		return end, err
	}
	result.Next(ctx)
	return end, result.Err()
}

func lockPeople(t *testing.T, s *neo4jtest.Server) (unlock func()) {
	t.Helper()
	unlock, err := holdOpen(t, s, "MATCH (n:Person) SET n.locked = true")
	if err != nil {
		t.Fatal(err)
	}
	return unlock
}

// spin is a condition on n that takes the server some milliseconds, however fast it is.
func spin(milliseconds int) string {
	return fmt.Sprintf("any(t IN [datetime.realtime().epochMillis + %d + 0 * n.id] WHERE any(i IN range(1, 2000000000) WHERE datetime.realtime().epochMillis >= t))", milliseconds)
}

func TestTerminateTransactionEndsTheRun(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3000))
	defer lockPeople(t, l.Server)()
	for condition, run := range map[string]func() error{
		"status STARTS WITH 'Blocked'": func() error {
			_, err := writeback.Tag(t.Context(), l.db, byID, byDefault, writeback.Options{})
			return err
		},
		"currentQuery STARTS WITH 'MATCH (n) WHERE' AND currentQuery CONTAINS 'epochMillis'": func() error {
			_, err := l.db.Pull(t.Context(), changed(byID, func(s *connector.Selection) { s.Where = spin(100) }), connector.PullOptions{})
			return err
		},
	} {
		ended := make(chan error)
		go func() { ended <- run() }()
		l.Run(t, "TERMINATE TRANSACTIONS $id", map[string]any{"id": awaitTransactions(t, l.Server, condition, true)[0]["transactionId"]})
		err := <-ended
		if mustMention(t, err, "TERMINATE TRANSACTION"); connector.Retryable(err) {
			t.Errorf("%q would be tried again", err)
		}
	}
	if n := l.Int(t, "MATCH (j:__CommtagJob) RETURN count(j.lockOwner)", nil); n > 0 {
		t.Error("the lock is still held")
	}
}

func TestSilentConnections(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 5))
	// The driver by itself waits for two minutes.
	const patience = 100 * time.Second
	through := func(t *testing.T) (context.Context, *proxy.Proxy, *connector.DB) {
		t.Parallel()
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		t.Cleanup(cancel)
		p := proxy.Start(t, l.Address)
		return ctx, p, connectAt(t, l.Server, p.Address)
	}
	wantChain := func(ctx context.Context, t *testing.T, db *connector.DB, sel connector.Selection) {
		if pulled, err := db.Pull(ctx, sel, connector.PullOptions{}); err != nil || spell(pulled.Graph) != "0 1 2 3 4 | 0-1 1-2 2-3 3-4" {
			t.Errorf("got %v, %v", pulled, err)
		}
	}
	t.Run("within a transaction of several statements", func(t *testing.T) {
		ctx, p, db := through(t)
		fault := p.Silence("collect(id)", 0)
		if wantChain(ctx, t, db, connector.Selection{Query: "MATCH (source)-->(target) RETURN source, target", Key: "id"}); !happened(fault.Struck()) {
			t.Error("no connection was silenced")
		}
	})
	t.Run("with a reply that fills the buffers", func(t *testing.T) {
		ctx, p, db := through(t)
		p.Silence("AS large", 0)
		if rows, err := db.Read(ctx, "WITH range(1000000, 1200000) AS large UNWIND range(1, 16) AS i RETURN large", nil); err != nil || len(rows) != 16 {
			t.Errorf("got %d rows and %v", len(rows), err)
		}
	})
	t.Run("all that are open", func(t *testing.T) {
		ctx, p, db := through(t)
		wantChain(ctx, t, db, byID)
		p.SilenceAll(false)
		wantChain(ctx, t, db, byID)
	})
	t.Run("the whole network", func(t *testing.T) {
		ctx, p, db := through(t)
		p.SilenceAll(true)
		start := time.Now()
		_, err := db.Read(ctx, "RETURN 1", nil)
		t.Log("gave up after", time.Since(start))
		mustMention(t, err, "cannot reach Neo4j")
	})
}

// This test has a second server, with a short timeout and a small memory pool.
// It also stands in for a member of a cluster that lags, and asks for client certificates.
func TestAStrictServer(t *testing.T) {
	leader := newLibrary(t)
	s, err := neo4jtest.Start(t.Context(), neo4jtest.Options{Password: leader.Password, TLS: true, ClientCerts: true, Settings: map[string]string{
		"db.transaction.timeout": "2s", "db.transaction.monitor.check.interval": "100ms", "dbms.memory.transaction.total.max": "40m",
	}})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	t.Run("as a member that lags", func(t *testing.T) { testLaggingMember(t, leader, s) })
	t.Run("client certificates", func(t *testing.T) { testClientCertificates(t, s) })

	const people = 300
	l := libraryOn(t, s, chainOf("Person", people))
	for name, sel := range map[string]connector.Selection{
		"a slow condition": {Labels: []string{"Person"}, Key: "id", Where: spin(10)},
		"a query":          {Key: "id", Query: "MATCH (source)-->(target) RETURN source, target"},
	} {
		t.Run(name, func(t *testing.T) {
			// The query's transaction times out between its statements.
			p := proxy.Start(t, s.Address)
			if sel.Query != "" {
				stall := p.Hold("collect(id)", 0)
				go func() { <-stall.Struck(); time.AfterFunc(3*time.Second, stall.Release) }()
			}
			split := p.Hold("% $__parts", 0)
			split.Release()
			g := (library{s, connectAt(t, s, p.Address)}).pull(t, sel, connector.PullOptions{}).Graph
			if g.Order() != people || g.Size() != people-1 || !happened(split.Struck()) {
				t.Errorf("got %d nodes and %d edges; split: %v", g.Order(), g.Size(), happened(split.Struck()))
			}
		})
	}
	t.Run("a timeout while waiting for a lock", func(t *testing.T) {
		time.AfterFunc(4*time.Second, lockPeople(t, s))
		if _, err := l.db.Write(t.Context(), "MATCH (n:Person) SET n.x = 1", nil); err != nil {
			t.Error(err)
		}
	})
	t.Run("a full memory pool", func(t *testing.T) {
		var others sync.WaitGroup
		defer others.Wait()
		fill := func() { fillMemoryPool(t, s, 3*time.Second, &others) }
		fill()
		l.db = connectAt(t, s, s.Address)
		once := sync.OnceFunc(fill)
		opt := writeback.Options{Pull: connector.PullOptions{Progress: func(int64, int64) { once() }}}
		mustCount(t, l.tag(t, byID, meanwhile(func(context.Context) { fill() }, byDefault), opt), people, 0, 0)
		others.Wait()
		if n := l.Int(t, "MATCH (j:__CommtagJob) RETURN count(j.lockOwner)", nil); n > 0 {
			t.Error("the lock is still held")
		}
	})
	t.Run("a full memory pool while writing", func(t *testing.T) { testWritingOnAFullServer(t, s) })
	// This comes last, since the server has too little memory to wipe what it loads.
	t.Run("a full memory pool while loading", func(t *testing.T) {
		s.Wipe(t)
		var others sync.WaitGroup
		once := sync.OnceFunc(func() { fillMemoryPool(t, s, 3*time.Second, &others) })
		into := intoNT
		into.Progress = func(int64, int64) { once() }
		mustImport(t, connectAt(t, s, s.Address), starDocument(), into)
		others.Wait()
		wantStar(t, s)
	})
}

// fillMemoryPool has other clients take all of the server's memory for transactions, for a while.
// The test's own statements are not retried, so they must wait for those clients.
func fillMemoryPool(t *testing.T, s *neo4jtest.Server, d time.Duration, clients *sync.WaitGroup) {
	var ends []func()
	for size := 200_000; size > 0; {
		end, err := holdOpen(t, s, fmt.Sprintf("UNWIND range(1, %d) AS i WITH collect(toString(i)) AS all UNWIND all + [1, 2, 3] AS x RETURN x", size))
		if ends = append(ends, end); bolt.OutOfMemory(err) {
			size /= 16
		} else if err != nil {
			t.Error(err)
			break
		}
	}
	clients.Go(func() {
		time.Sleep(d)
		for _, end := range ends {
			end()
		}
	})
}

// testLaggingMember needs member to be empty, as if it had seen none of the leader's writes.
func testLaggingMember(t *testing.T, leader library, member *neo4jtest.Server) {
	session := member.Driver().NewSession(t.Context(), neo4j.SessionConfig{})
	defer session.Close(t.Context())
	if _, err := session.ExecuteWrite(t.Context(), func(tx neo4j.ManagedTransaction) (any, error) { return tx.Run(t.Context(), "RETURN 1", nil) }); err != nil {
		t.Fatal(err)
	}
	cluster := proxy.StartLagging(t, leader.Address, member.Address, session.LastBookmarks()[0])
	process := func() *connector.DB { return connectAt(t, leader.Server, cluster) }

	doc := &graph.Document{Nodes: named("1", "2"), Edges: []graph.Edge{link(0, 1)}}
	mustImport(t, process(), doc, intoNT)
	if rows, err := process().Read(t.Context(), "MATCH (n) RETURN n", nil); err != nil || len(rows) > 0 {
		t.Fatalf("a first read does not lag: %v, %v", rows, err)
	}
	if report := mustImport(t, process(), doc, intoNT); report.NodesCreated+report.RelationshipsCreated > 0 {
		t.Errorf("the second load did %+v", report)
	}
	db := process()
	if err := db.Sync(t.Context()); err != nil {
		t.Fatal(err)
	}
	if n := (library{leader.Server, db}).pull(t, connector.Selection{}, connector.PullOptions{}).Graph.Order(); n != 2 {
		t.Errorf("pulled %d nodes after Sync, want 2", n)
	}
}

func testClientCertificates(t *testing.T, s *neo4jtest.Server) {
	for _, scheme := range []string{"bolt+s://", "neo4j+s://"} {
		c := connector.Config{URI: scheme + s.Address, Password: s.Password, CAFile: s.CAFile}
		_, err := connector.Open(t.Context(), c)
		mustMention(t, err, "--client-cert")
		c.ClientCertFile, c.ClientKeyFile = s.ClientCertFile, s.ClientKeyFile
		db, err := connector.Open(t.Context(), c)
		if err != nil {
			t.Fatal(err)
		}
		db.Close()
	}
}
