package config

import (
	"encoding/json"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/commtag/commtag/internal/testenv/generated"
)

const schemaPath = "../examples/commtag.schema.json"

func TestTheSchemaIsCurrent(t *testing.T) {
	want, err := json.MarshalIndent(fileSchema(), "", "  ")
	if err != nil {
		t.Fatal(err)
	}
	generated.Check(t, schemaPath, string(want)+"\n")
}

func compiledSchema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	compiled, err := jsonschema.NewCompiler().Compile(schemaPath)
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

func validateFile(t *testing.T, compiled *jsonschema.Schema, path string) error {
	t.Helper()
	text, readErr := readText(path)
	tree, err := parseTop(path, text)
	if err = errors.Join(readErr, err); err != nil {
		t.Fatal(err)
	}
	return compiled.Validate(tree)
}

func TestTheSchemaAcceptsTheExamples(t *testing.T) {
	compiled := compiledSchema(t)
	yamlFiles, _ := filepath.Glob("../examples/*.yaml")
	tomlFiles, _ := filepath.Glob("../examples/*.toml")
	if len(yamlFiles) == 0 || len(tomlFiles) == 0 {
		t.Fatal("the examples are missing")
	}
	for _, path := range append(yamlFiles, tomlFiles...) {
		if err := validateFile(t, compiled, path); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestTheSchemaAgreesWithTheLoader(t *testing.T) {
	compiled := compiledSchema(t)
	job := func(keys string) string { return "neo4j: {uri: 'bolt://h'}\njobs: [{name: a, " + keys + "}]" }
	for text, valid := range map[string]bool{
		job("write: "): true,
		job("source: {labels: P, key: {P: id}, weight: 3}, timeout: 1h30m"): true,
		job("source: {file: g.txt, header: false}, outputs: [a.csv]"):       true,
		job("detect: {algorithm: niblpa, params: {alpha: 0.5}}"):            true,
		"x-mine: [1]\n$schema: commtag.schema.json\n" + job("retries: 0"):   true,
		"neo4j: {uri: 'bolt://h'}":                                          false,
		"jobs: []":                                                          false,
		"jobs: [{source: {file: g.txt}}]":                                   false,
		"jobs: [{name: -a, source: {file: g.txt}}]":                         false,
		"detect: {}\n" + job(""):                                            false,
		job("serve: {listen: ':1'}"):                                        false,
		job("shedule: '@daily'"):                                            false,
		job("source: {label: P}"):                                           false,
		job("source: {labels: 'P,Q'}"):                                      false,
		job("source: {key: {P: 1}}"):                                        false,
		job("detect: {algorithm: leiden}"):                                  false,
		job("detect: {start: warm}"):                                        false,
		job("detect: {seed: -1}"):                                           false,
		job("timeout: 300"):                                                 false,
		job("timeout: soon"):                                                false,
		job("guard: {max_changed: 30}"):                                     false,
		job("write: true"):                                                  false,
		job("write: {community: ''}"):                                       false,
	} {
		inFolder(t, "jobs.yaml", text)
		_, loadErr := Load("jobs.yaml", LoadOptions{})
		if schemaErr := validateFile(t, compiled, "jobs.yaml"); (loadErr == nil) != valid || (schemaErr == nil) != valid {
			t.Errorf("%s\nshould be valid: %v\nthe loader: %v\nthe schema: %v", text, valid, loadErr, schemaErr)
		}
	}
}

// An editor must not pass a type that the loader refuses, whatever settings are added.
func TestTheSchemaRefusesEveryWrongType(t *testing.T) {
	compiled := compiledSchema(t)
	for _, s := range where((*setting).inJob) {
		if s.help == "" {
			t.Errorf("%s has no description", s.key)
		}
		for _, raw := range []any{nil, true, int64(2), int64(-1), 0.5, []any{"a"}, []any{true}, map[string]any{"a": "b"}} {
			job := map[string]any{keyName: "a"}
			if block, key, nested := strings.Cut(s.key, "."); nested {
				job[block] = map[string]any{key: raw}
			} else {
				job[s.key] = raw
			}
			loadErr := new(draft).set(s.key, value{raw: raw})
			if schemaErr := compiled.Validate(map[string]any{keyJobs: []any{job}}); (loadErr == nil) != (schemaErr == nil) {
				t.Errorf("%s: %v\nthe loader: %v\nthe schema: %v", s.key, raw, loadErr, schemaErr)
			}
		}
	}
}
