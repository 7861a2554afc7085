package neo4j_test

import (
	"fmt"
	"net"
	"sync/atomic"
	"testing"
)

// deadEnd returns the URI of a port that hangs up on every caller, and counts them.
func deadEnd(t *testing.T) (uri string, calls *atomic.Int64) {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	calls = new(atomic.Int64)
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			calls.Add(1)
			conn.Close()
		}
	}()
	return "bolt://" + listener.Addr().String(), calls
}

func TestCLICredentials(t *testing.T) {
	sh := newShell(t)
	s := sh.server
	sh.addTriangles(0, 2)
	elsewhere, calls := deadEnd(t)
	stale := []string{"NEO4J_URI=" + elsewhere, "NEO4J_USERNAME=nobody", "NEO4J_PASSWORD=stale", "NEO4J_DATABASE=other"}

	password := sh.file("password", s.Password+"\n")
	flags := []string{s.URI, "--user", s.User, "--database", "neo4j", "--password-file", password}
	envFile := func(uri, user, password, database string) string {
		return sh.file("aura.txt", fmt.Sprintf("# Wait 60 seconds before connecting\r\nNEO4J_URI=%s\r\nNEO4J_USERNAME=%s\r\n"+
			"NEO4J_PASSWORD=%s\r\nNEO4J_DATABASE=%s\r\nAURA_INSTANCEID=1a2b\r\n", uri, user, password, database))
	}
	config := func(uri, secret string) string {
		return sh.file("jobs.yaml", fmt.Sprintf("neo4j: {uri: %q, user: neo4j, database: neo4j, %s}\njobs: [{name: p, source: {labels: [P]}}]", uri, secret))
	}
	tag := func(args ...string) []string { return append([]string{"tag", "--label", "P", "--dry-run"}, args...) }

	for name, c := range map[string]struct{ env, args []string }{
		"NEO4J_ variables":             {s.Env(), tag()},
		"the default user":             {[]string{"NEO4J_PASSWORD=" + s.Password}, tag(s.URI)},
		"routing":                      {s.Env(), tag("neo4j://" + s.Address)},
		"flags beat variables":         {stale, tag(flags...)},
		"env file beats variables":     {stale, tag("--env-file", envFile(s.URI, s.User, s.Password, "neo4j"))},
		"flags beat the env file":      {nil, tag(append(flags, "--env-file", envFile(elsewhere, "nobody", "stale", "other"))...)},
		"config beats variables":       {stale, []string{"run", "-c", config(s.URI, "password_file: "+password)}},
		"password in the config":       {stale, []string{"run", "-c", config(s.URI, "password: "+s.Password)}},
		"env file beats the config":    {nil, []string{"run", "-c", config(elsewhere, "password: stale"), "--env-file", envFile(s.URI, s.User, s.Password, "neo4j")}},
		"COMMTAG_ beats the config":    {[]string{"COMMTAG_NEO4J_URI=" + s.URI, "COMMTAG_NEO4J_PASSWORD=" + s.Password}, []string{"run", "-c", config(elsewhere, "password: stale")}},
		"TLS with a private CA":        {s.Env(), tag("bolt+s://"+s.Address, "--ca-file", s.CAFile)},
		"TLS with routing":             {s.Env(), tag("neo4j+s://"+s.Address, "--ca-file", s.CAFile)},
		"TLS without any verification": {s.Env(), tag("bolt+ssc://" + s.Address)},
	} {
		t.Run(name, func(t *testing.T) {
			wantWords(t, shell{t, s, c.env}.run(0, c.args...).Stdout, s.Address, "neo4j")
		})
	}
	if calls.Load() > 0 {
		t.Error("a run called a server that a stronger setting had replaced")
	}
}

func TestCLIConnectionErrors(t *testing.T) {
	sh := newShell(t)
	s := sh.server
	sh.addTriangles(0, 2)
	before := s.Dump(t)
	unreachable, _ := deadEnd(t)
	for name, c := range map[string]struct {
		env, args []string
		code      int
		words     string
	}{
		// It contains the right one, so that run notices if it is shown.
		"wrong password":        {[]string{"NEO4J_PASSWORD=not-" + s.Password}, nil, 1, "authentication failed"},
		"no password":           {[]string{"NEO4J_PASSWORD="}, nil, 1, "needs a password"},
		"unreachable server":    {nil, []string{unreachable}, 1, "cannot reach Neo4j at " + unreachable},
		"password in the URI":   {nil, []string{"bolt://neo4j:" + s.Password + "@" + s.Address}, 2, "must not hold a user or password"},
		"unknown authority":     {nil, []string{"bolt+s://" + s.Address}, 1, "--ca-file"},
		"a CA without TLS":      {nil, []string{"--ca-file", s.CAFile}, 2, "bolt+s://"},
		"a CA file that is not": {nil, []string{"bolt+s://" + s.Address, "--ca-file", sh.file("ca.pem", "text")}, 1, "no certificate"},
	} {
		t.Run(name, func(t *testing.T) {
			result := shell{t, s, s.Env()}.with(c.env...).run(c.code, append([]string{"tag", "--label", "P"}, c.args...)...)
			wantWords(t, result.Stderr, c.words)
		})
	}
	wantLines(t, s.Dump(t), before)
}
