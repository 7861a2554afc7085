package main

import (
	"context"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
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
func (p program) settings(ctx context.Context, candidates facts) (facts, error) {
	found := facts{}
	for _, key := range candidates.named("key") {
		if known, err := p.knowsKey(ctx, key); err != nil {
			return nil, err
		} else if known {
			found.addf("key %s", key)
		}
	}
	variables, err := p.heededVariables(ctx, candidates.named("variable"))
	for _, name := range variables {
		found.addf("variable %s", name)
	}
	return found, err
}

// knowsKey writes a file with that one key. Its value is wrong for every
// setting, but the complaint tells whether the key is known.
func (p program) knowsKey(ctx context.Context, key string) (bool, error) {
	var value any = [][]int{{1}}
	for _, name := range slices.Backward(strings.Split(key, ".")) {
		name, isList := strings.CutSuffix(name, "[]")
		if isList {
			value = []any{value}
		}
		value = map[string]any{name: value}
	}
	text, err := json.Marshal(value)
	if err != nil {
		return false, err
	}
	if err := writeFiles(p.dir, map[string]string{"key.json": string(text)}); err != nil {
		return false, err
	}
	result, err := p.try(ctx, "check --offline -c key.json")
	return result.Code == 2 && !strings.Contains(result.Stderr, "unknown key"), err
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
func (p program) heededVariables(ctx context.Context, names []string) (heeded []string, err error) {
	err = writeFiles(p.dir, map[string]string{
		"probe.yaml":      probeJobs,
		"probe.csv":       "source,target\na,b\n",
		"probe-truth.csv": "node,community\na,0\nb,1\n",
	})
	if err != nil {
		return nil, err
	}
	if _, err := p.run(ctx, "convert probe.csv "+p.server.URI+" --label Probe"); err != nil {
		return nil, err
	}
	const config = "COMMTAG_CONFIG=probe.yaml"
	usual, err := p.try(ctx, "check", config)
	if err != nil {
		return nil, err
	}
	if usual.Code != 0 {
		return nil, failed("check", usual)
	}
	for _, name := range names {
		// No number, word or URI is spelt "%".
		result, err := p.try(ctx, "check", config, name+"=%")
		if err != nil {
			return nil, err
		}
		if result != usual {
			heeded = append(heeded, name)
		}
	}
	return heeded, nil
}
