package config

import (
	"fmt"
	"strings"
	"testing"

	"github.com/commtag/commtag/connector"
)

func TestConnectionPrecedence(t *testing.T) {
	const (
		top = `{uri: "bolt://top", user: top, password: top, database: top}`
		own = `{uri: "bolt://own", user: own, password_file: own.txt, database: own}`
	)
	shell := []string{"NEO4J_URI=bolt://shell", "NEO4J_USERNAME=shell", "NEO4J_PASSWORD=shell", "NEO4J_DATABASE=shell"}
	ours := []string{"COMMTAG_NEO4J_URI=bolt://ours", "COMMTAG_NEO4J_USER=ours", "COMMTAG_NEO4J_PASSWORD=ours", "COMMTAG_NEO4J_DATABASE=ours"}
	for _, c := range []struct {
		name, top, own string
		env            []string
		args           string
		want           string // the host, user, password and database
	}{
		{"the shell comes last", "{}", "{}", nil, "", "shell shell shell shell"},
		{"the file beats the shell", top, "{}", nil, "", "top top top top"},
		{"each setting apart", `{uri: "bolt://top"}`, "{database: own}", nil, "", "top shell shell own"},
		{"a job beats the top", top, own, nil, "", "own own own own"},
		{"a job's password beats the top's file", "{password_file: absent}", "{password: own}", nil, "", "shell shell own shell"},
		{"our variables beat the file", top, own, ours, "", "ours ours ours ours"},
		{"an env file beats our variables", top, own, ours, "--env-file aura.env", "aura aura aura aura"},
		{"flags beat all", top, own, ours, "--env-file aura.env --uri bolt://flag --user flag --password-file flag.txt --database flag", "flag flag flag flag"},
		{"the top's env file follows the top", "{env_file: aura.env, user: top}", "{database: own}", nil, "", "aura top aura own"},
		{"a job's env file beats the top", top, "{env_file: aura.env}", nil, "", "aura aura aura aura"},
		{"our variables beat the file's env file", "{env_file: aura.env}", "{}", ours, "", "ours ours ours ours"},
	} {
		t.Run(c.name, func(t *testing.T) {
			inFolder(t, "own.txt", "own", "flag.txt", "flag",
				"aura.env", "NEO4J_URI=bolt://aura\nNEO4J_USERNAME=aura\nNEO4J_PASSWORD=aura\nNEO4J_DATABASE=aura\n",
				"jobs.yaml", fmt.Sprintf("neo4j: %s\njobs: [{name: a, neo4j: %s}]", c.top, c.own))
			setenv(t, append(c.env, shell...)...)
			got := mustLoad(t, "jobs.yaml", strings.Fields(c.args)...).Jobs[0].Neo4j
			equal(t, "connection", strings.Join([]string{strings.TrimPrefix(got.URI, "bolt://"), got.User, got.Password, got.Database}, " "), c.want)
		})
	}
}

func TestTheArgumentBeatsEveryOtherURI(t *testing.T) {
	inFolder(t, "aura.env", "NEO4J_URI=bolt://aura")
	setenv(t, "NEO4J_URI=bolt://shell", "COMMTAG_NEO4J_URI=bolt://ours", "COMMTAG_NEO4J_PASSWORD=secret")
	flags := parsed(t, tagTopics, "--env-file", "aura.env")
	for source, want := range map[string]string{"bolt://given": "bolt://given", "": "bolt://aura"} {
		j, err := FromFlags(flags, source)
		equal(t, source, []any{j.Neo4j, err}, []any{connector.Config{URI: want, Password: "secret"}, nil})
	}
	j, dest, err := ForCopy(parsed(t, detectTopics, "--label", "Person"), "g.gml", "bolt://given")
	equal(t, "a copy", []any{j.Source.Select.Labels, dest, err}, []any{[]string{"Person"}, connector.Config{URI: "bolt://given", Password: "secret"}, nil})
}

func TestFaultyConnections(t *testing.T) {
	for block, want := range map[string]string{
		`{uri: "http://db"}`:                                `neo4j.uri: the Neo4j URI has the scheme "http"`,
		`{uri: "bolt://db", ca_file: ca.pem}`:               "neo4j.uri: a CA file is given",
		`{uri: "bolt://db", password: a, password_file: b}`: "neo4j.password_file: neo4j.password is given too",
		`{uri: "bolt://db", password: "${NEO4J_PASSWORD}"}`: "neo4j.password: variables are not expanded in the file; leave the key out and set COMMTAG_NEO4J_PASSWORD",
		`{env_file: absent}`:                                "neo4j.env_file absent: ",
		`{uri: 7687}`:                                       "neo4j.uri: expected text",
	} {
		inFolder(t, "jobs.yaml", "neo4j: "+block+"\njobs: [{name: a}, {name: b}]")
		_, err := Load("jobs.yaml", LoadOptions{})
		wantProblems(t, err, want)
	}
}

func TestNoErrorQuotesAPassword(t *testing.T) {
	files := map[string][]string{
		"jobs.yaml": {
			"password: 987654", "password: *hunter", "password: &hunter", "password: !hunter x", "password: !!int hunter", "password: @hunter",
			"password: [hunter]", "password: {hunter}", "password: {{hunter}}", "password: a: hunter", `password: "hunter`, `password: "\hunter"`,
			"password:hunter", "password hunter", "passwd: hunter", "{password:hunter}", "{password hunter}", "{password=hunter}", "{password: ab,hunter}",
			"{password: ab,hunter,hunter}", "{password: hunter, password: hunter}", "uri: bolt://ann:hunter@db", "uri: ann:hunter@db", "uri: bolt://ann:hunter",
			"- hunter", "hunter",
		},
		"jobs.toml": {"password = hunter", "password = 987654", "password = 987654_", "password = 987654987654987654987654", `password = "\hunter"`, `password = "hunter`, "password: hunter"},
		"jobs.json": {`"password": hunter`, `"password": 987654`, `"password": "\hunter"`, `"password" "hunter"`, `"password": ["hunter"]`},
	}
	frames := map[string]string{
		"jobs.yaml": "jobs: [{name: a}]\nneo4j:\n  %s\n",
		"jobs.toml": "jobs = [{name = 'a'}]\n[neo4j]\n%s\n",
		"jobs.json": `{"jobs": [{"name": "a"}], "neo4j": {%s}}`,
	}
	setenv(t, "NEO4J_URI=bolt://db")
	for name, lines := range files {
		for _, line := range lines {
			inFolder(t, name, fmt.Sprintf(frames[name], line))
			_, err := Load(name, LoadOptions{})
			if text := fmt.Sprint(err); err == nil || strings.Contains(text, "hunter") || strings.Contains(text, "987654") || strings.Contains(text, "'h'") {
				t.Errorf("%s with %s: got %v, want an error without the password", name, line, err)
			}
		}
	}
}
