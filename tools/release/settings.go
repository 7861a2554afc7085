package main

import (
	"context"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/commtag/commtag/tools/internal/must"
)

// documentedSettings returns the keys and variables that the manual may be
// describing. Which of them exist is for [program.settings] to find out.
func documentedSettings(manual string) facts {
	guesses := facts{}
	for _, m := range regexp.MustCompile("(?m)^\\| `([a-z0-9_.]+)` \\|").FindAllStringSubmatch(manual, -1) {
		guesses.addf("key %s", m[1])
		guesses.addf("key jobs[].%s", m[1])
		guesses.addf("variable COMMTAG_%s", strings.ToUpper(strings.ReplaceAll(m[1], ".", "_")))
	}
	for _, name := range regexp.MustCompile(`\b(COMMTAG|NEO4J)(_[A-Z0-9]+)+\b`).FindAllString(manual, -1) {
		guesses.addf("variable %s", name)
	}
	return guesses
}

// settings returns those of the given keys and variables that the program heeds.
func (p program) settings(ctx context.Context, candidates facts) facts {
	found := facts{}
	for _, key := range candidates.named("key") {
		if p.knowsKey(ctx, key) {
			found.addf("key %s", key)
		}
	}
	for _, name := range p.heededVariables(ctx, candidates.named("variable")) {
		found.addf("variable %s", name)
	}
	return found
}

// knowsKey writes a file with that one key. Its value is wrong for every
// setting, but the complaint tells whether the key is known.
func (p program) knowsKey(ctx context.Context, key string) bool {
	var value any = [][]int{{1}}
	for _, name := range slices.Backward(strings.Split(key, ".")) {
		name, isList := strings.CutSuffix(name, "[]")
		if isList {
			value = []any{value}
		}
		value = map[string]any{name: value}
	}
	text := must.Get(json.Marshal(value))
	p.write(map[string]string{"key.json": string(text)})
	result := p.try(ctx, "check --offline -c key.json")
	return result.Code == 2 && !strings.Contains(result.Stderr, "unknown key")
}

const probeJobs = `jobs:
  - name: file
    source: {file: probe.csv}
    detect: {truth: probe-truth.csv}
  - name: database
    source: {labels: [Probe], key: id}
    write: {}
`

// heededVariables sets one variable at a time to nonsense, and keeps those that
// change what check prints.
func (p program) heededVariables(ctx context.Context, names []string) (heeded []string) {
	p.write(map[string]string{
		"probe.yaml":      probeJobs,
		"probe.csv":       "source,target\na,b\n",
		"probe-truth.csv": "node,community\na,0\nb,1\n",
	})
	p.run(ctx, "convert probe.csv "+p.server.URI+" --label Probe")
	const config = "COMMTAG_CONFIG=probe.yaml"
	usual := p.run(ctx, "check", config)
	for _, name := range names {
		// No number, word or URI is spelt "%".
		if p.try(ctx, "check", config, name+"=%") != usual {
			heeded = append(heeded, name)
		}
	}
	return heeded
}
