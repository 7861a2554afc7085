//go:build unix

package main

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestServeRunsAnswersAndStops(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "commtag", "serve", "-c", karateExample(t), "--listen", "127.0.0.1:0", "--log-format", "json")
	stderr, err := cmd.StderrPipe()
	must(t, err)
	must(t, cmd.Start())
	lines := bufio.NewScanner(stderr)
	awaitLog := func(message string) (entry struct{ Msg, Job, Address string }) {
		t.Helper()
		for entry.Msg != message {
			if !lines.Scan() {
				t.Fatalf("the log ended before %q", message)
			}
			must(t, json.Unmarshal(lines.Bytes(), &entry))
		}
		return entry
	}

	if left := awaitLog("job left out, as it has no schedule").Job; left != "karate-niblpa" {
		t.Errorf("%s was left out", left)
	}
	address := awaitLog("listening").Address
	awaitLog("run succeeded")
	for path, want := range map[string]string{"/healthz": "ok", "/jobs": `"nodes": 34`, "/metrics": `commtag_job_nodes{name="karate"} 34`} {
		response, err := http.Get("http://" + address + path)
		must(t, err)
		body, err := io.ReadAll(response.Body)
		response.Body.Close()
		if err != nil || !strings.Contains(string(body), want) {
			t.Errorf("%s gives %s, %v; want %s in it", path, body, err, want)
		}
	}

	taken, err := exec.CommandContext(ctx, "commtag", "serve", "-c", karateExample(t), "--listen", address).CombinedOutput()
	if exitStatus(err) != 1 || !strings.Contains(string(taken), "serve.listen") {
		t.Errorf("on a port in use: %v, %s", err, taken)
	}

	must(t, cmd.Process.Signal(syscall.SIGTERM))
	awaitLog("stopped")
	must(t, cmd.Wait())
}
