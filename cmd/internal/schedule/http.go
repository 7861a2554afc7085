package schedule

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Serve is Run, with the status routes on a listener for as long as it lasts.
func (s *Scheduler) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:      s.handler(),
		ReadTimeout:  10 * time.Second,
		WriteTimeout: 30 * time.Second,
		IdleTimeout:  2 * time.Minute,
		ErrorLog:     slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}
	running, stop := context.WithCancel(ctx)
	ended := make(chan error)
	go func() {
		err := server.Serve(listener)
		stop()
		ended <- err
	}()
	s.log.Info("listening", "address", listener.Addr().String())
	s.Run(running)
	<-running.Done()
	server.Close()
	if err := <-ended; ctx.Err() == nil {
		return fmt.Errorf("serving on %s: %w", listener.Addr(), err)
	}
	return nil
}

func (s *Scheduler) handler() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector(s.list), collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))

	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /jobs", s.listJobs)
	// A failing job leaves the process healthy: a restart would not mend the database.
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	return mux
}

func (s *Scheduler) listJobs(w http.ResponseWriter, _ *http.Request) {
	var list struct {
		Jobs []status `json:"jobs"`
	}
	for _, e := range s.list() {
		list.Jobs = append(list.Jobs, e.snapshot())
	}
	body, err := json.MarshalIndent(list, "", "  ")
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	fmt.Fprintf(w, "%s\n", body)
}
