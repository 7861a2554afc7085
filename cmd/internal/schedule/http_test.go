package schedule

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/config"
)

func request(s *Scheduler, method, path string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	s.handler().ServeHTTP(response, httptest.NewRequest(method, path, nil))
	return response
}

func idle() *Scheduler {
	return New([]config.Job{hourly("a")}, job.Run, monitor.Env{}, slog.New(slog.DiscardHandler))
}

func TestEveryMetricExistsFromTheStartAndIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/reference/serve.md")
	if err != nil {
		t.Fatal(err)
	}
	body := request(idle(), http.MethodGet, "/metrics").Body.String()
	for _, m := range (status{}).metrics() {
		name := "commtag_job_" + m.name
		if !strings.Contains(body, "\n"+name+`{name="a"} 0`+"\n") || !strings.Contains(string(manual), "| `"+name+"` |") {
			t.Errorf("%s is not 0 at the start, or not in the manual", name)
		}
	}
}

func TestRoutesAfterASuccessAndAFailure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		j := hourly("a")
		j.Neo4j.Password = "hunter"
		tr := try(t, 150*time.Minute, func(_ context.Context, _ string, n int) error {
			time.Sleep(2 * time.Second)
			return map[int]error{2: errors.New("no luck at bolt://ann:hunter@db")}[n]
		}, j)

		body := request(tr.Scheduler, http.MethodGet, "/metrics").Body.String()
		for name, value := range map[string]string{
			"last_success_timestamp_seconds": "9.46688402e+08", "next_run_timestamp_seconds": "9.466956e+08", "last_duration_seconds": "2",
			"runs_total": "2", "failures_total": "1", "consecutive_failures": "1", "nodes_changed": "8", "modularity": "0.5",
		} {
			if line := "commtag_job_" + name + `{name="a"} ` + value + "\n"; !strings.Contains(body, line) {
				t.Errorf("/metrics lacks %s", line)
			}
		}

		var list struct{ Jobs []status }
		body = request(tr.Scheduler, http.MethodGet, "/jobs").Body.String()
		if err := json.Unmarshal([]byte(body), &list); err != nil || len(list.Jobs) != 1 {
			t.Fatalf("%v in %s", err, body)
		}
		if s := list.Jobs[0]; s.Name != "a" || !strings.HasPrefix(s.LastError, "no luck") || s.Summary.Written != 7 || strings.Contains(body+tr.log.String(), "hunter") {
			t.Errorf("/jobs gives %s and the log is %s", body, &tr.log)
		}
		if code := request(tr.Scheduler, http.MethodGet, "/healthz").Code; code != http.StatusOK {
			t.Errorf("/healthz gives %d after a failure", code)
		}
	})
}

func TestRoutesAreReadOnly(t *testing.T) {
	for _, path := range []string{"/healthz", "/jobs", "/metrics"} {
		if code := request(idle(), http.MethodPost, path).Code; code != http.StatusMethodNotAllowed {
			t.Errorf("POST %s gives %d", path, code)
		}
	}
}

func TestServeFailsWithItsListener(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	listener.Close()
	if err := idle().Serve(t.Context(), listener); !errors.Is(err, net.ErrClosed) {
		t.Errorf("got %v, want the listener's error", err)
	}
}
