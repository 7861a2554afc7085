//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/commtag/commtag/config"
)

func repositoryFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", path))
	must(t, err)
	return string(data)
}

func saveIn(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// karateExample copies the example, so that its outputs land outside the checkout.
func karateExample(t *testing.T) string {
	dir := t.TempDir()
	saveIn(t, dir, "karate.gml", repositoryFile(t, "examples/karate.gml"))
	return saveIn(t, dir, "karate.yaml", repositoryFile(t, "examples/karate.yaml"))
}

func TestKarateExampleGivesWhatDetectDoes(t *testing.T) {
	path := karateExample(t)
	want := commtag(t, "detect", filepath.Join(filepath.Dir(path), "karate.gml"), "-o", "-")
	for range 2 {
		commtag(t, "run", "-c", path)
		if got, err := os.ReadFile(filepath.Join(filepath.Dir(path), "out", "karate.csv")); !bytes.Equal(got, want) {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

// wantValid checks a config, with a password file in place of the one it names.
func wantValid(t *testing.T, text string) {
	t.Helper()
	dir := t.TempDir()
	commtag(t, "check", "--offline", "-c", saveIn(t, dir, "jobs.yaml", text), "--password-file", saveIn(t, dir, "password", "secret"))
}

// wantCommand checks that args are a command with flags that it has.
func wantCommand(t *testing.T, name string, args []string) {
	t.Helper()
	cmd, rest, err := newRootCommand(&console{}).Find(args)
	must(t, err)
	must(t, cmd.ParseFlags(rest))
	if cmd.Name() != name || cmd.Flag("config").Value.String() != "/etc/commtag/jobs.yaml" {
		t.Errorf("%q is not %s on /etc/commtag/jobs.yaml", args, name)
	}
}

func firstMatch(t *testing.T, pattern, text string) string {
	t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("nothing matches %s", pattern)
	}
	return match[1]
}

func TestConfigInTheManual(t *testing.T) {
	wantValid(t, firstMatch(t, "(?s)```yaml\n(.*?)```", repositoryFile(t, "docs/reference/config.md")))
}

func TestRunCheckAndServeTakeEveryFlagOfDetectAndTag(t *testing.T) {
	find := func(name string) *pflag.FlagSet {
		cmd, _, err := newRootCommand(&console{}).Find([]string{name})
		must(t, err)
		return cmd.Flags()
	}
	for _, name := range []string{"run", "check", "serve"} {
		has := find(name)
		want := func(flag *pflag.Flag) {
			logsInstead := name == "serve" && topicOf(flag) == config.Display
			if has.Lookup(flag.Name) == nil && !logsInstead {
				t.Errorf("%s lacks --%s", name, flag.Name)
			}
		}
		find("detect").VisitAll(want)
		find("tag").VisitAll(want)
	}
}

func TestCronJobExample(t *testing.T) {
	manifest := repositoryFile(t, "examples/deploy/cronjob.yaml")
	var configMap, cronJob struct{ Data map[string]string }
	documents := yaml.NewDecoder(strings.NewReader(manifest))
	must(t, documents.Decode(&configMap))
	must(t, documents.Decode(&cronJob))
	wantValid(t, configMap.Data["jobs.yaml"])
	wantCommand(t, "check", strings.Split(firstMatch(t, `name: check\n.*\n *args: \[(.*)\]`, manifest), ", "))
	wantCommand(t, "run", strings.Split(firstMatch(t, `name: commtag\n.*\n *args: \[(.*)\]`, manifest), ", "))
	for _, rule := range regexp.MustCompile(`onExitCodes: .*\b2\b.*`).FindAllString(manifest, -1) {
		if !strings.Contains(rule, "containerName: check") {
			t.Errorf("a run that is out of memory exits with 2, and would not be retried: %s", rule)
		}
	}
}

func TestDockerfileExample(t *testing.T) {
	dockerfile := repositoryFile(t, "examples/deploy/Dockerfile")
	var args []string
	must(t, json.Unmarshal([]byte(firstMatch(t, `CMD (.*)`, dockerfile)), &args))
	wantCommand(t, "serve", args)
	if image, module := firstMatch(t, `FROM golang:(\S+)`, dockerfile), firstMatch(t, `\ngo (\d+\.\d+)`, repositoryFile(t, "go.mod")); image != module {
		t.Errorf("the image has Go %s, but the module asks for %s", image, module)
	}
}

func TestSystemdExample(t *testing.T) {
	unit := repositoryFile(t, "examples/deploy/commtag.service")
	start := strings.Fields(firstMatch(t, `ExecStart=(.*)`, unit))
	wantCommand(t, "serve", start[1:])
	wantCommand(t, "check", strings.Fields(firstMatch(t, `ExecStartPre=(.*)`, unit))[1:])
	if strings.Contains(unit, "RestartPreventExitStatus") {
		t.Error("serve exits with 2 when it is out of memory, and must then be restarted")
	}

	if _, err := exec.LookPath("systemd-analyze"); err != nil {
		t.Skip("the rest needs systemd-analyze")
	}
	program, err := exec.LookPath("commtag")
	must(t, err)
	path := saveIn(t, t.TempDir(), "commtag.service", strings.ReplaceAll(unit, start[0], program))
	must(t, os.Chmod(path, 0o644))
	// A key that systemd does not know is only a warning, which names the file.
	if out, err := exec.CommandContext(t.Context(), "systemd-analyze", "verify", path).CombinedOutput(); err != nil || bytes.Contains(out, []byte("commtag.service")) {
		t.Errorf("%v: %s", err, out)
	}
}
