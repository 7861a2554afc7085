package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/cmd/internal/schedule"
	"github.com/commtag/commtag/config"
)

func newServeCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve [JOB...] -c FILE",
		Short: "Run the jobs on their schedules",
		Long: `Run the named jobs of a config file, or all that have a schedule, until stopped.

A failure that may pass, such as a database that is down, is tried again. A job
never overlaps with itself. On SIGTERM or Ctrl-C, running jobs stop and free their
locks, and the exit code is 0. SIGHUP rereads the config and the passwords, and
keeps the old ones if the new are faulty. Logs go to standard error.`,
		Example: `  commtag serve -c jobs.yaml
  commtag serve -c jobs.yaml --listen 127.0.0.1:9464 --log-format json`,
		Annotations: map[string]string{daemon: "true"},
		RunE: func(cmd *cobra.Command, names []string) error {
			return serve(cmd.Context(), c, func() (*config.File, error) { return loadJobFile(cmd, names) })
		},
	}
	addJobFileFlags(cmd)
	config.AddFlags(cmd.Flags(), config.Serving)
	return cmd
}

// A server is the state of the serve command.
type server struct {
	load      func() (*config.File, error)
	settings  config.Serve // as they were at the start
	level     slog.LevelVar
	log       *slog.Logger
	scheduler *schedule.Scheduler
}

func serve(ctx context.Context, c *console, load func() (*config.File, error)) error {
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	file, err := load()
	if err != nil {
		return err
	}
	s := &server{load: load, settings: file.Serve}
	s.level.Set(logLevels[file.Serve.LogLevel])
	s.log = newLogger(c.stderr, file.Serve.LogFormat, &s.level)
	jobs, err := s.scheduled(file)
	if err != nil {
		return err
	}
	s.scheduler = schedule.New(jobs, job.Run, c.env(true), s.log)
	go func() {
		for range hangups {
			if err := s.reload(ctx); err != nil && ctx.Err() == nil {
				s.log.Error("reload failed, so the old config stays", "error", display.Line(err.Error()))
			}
		}
	}()

	if file.Serve.Listen == "" {
		s.scheduler.Run(ctx)
	} else if listener, err := net.Listen("tcp", file.Serve.Listen); err != nil {
		return fmt.Errorf("serve.listen: %w", err)
	} else if err := s.scheduler.Serve(ctx, listener); err != nil {
		return err
	}
	s.log.Info("stopped")
	return nil
}

// reload changes nothing unless all of the new config is sound.
func (s *server) reload(ctx context.Context) error {
	file, err := s.load()
	if err != nil {
		return err
	}
	jobs, err := s.scheduled(file)
	if err != nil {
		return err
	}
	if err := s.scheduler.CheckLogins(ctx, jobs); err != nil {
		return err
	}
	if file.Serve.Listen != s.settings.Listen || file.Serve.LogFormat != s.settings.LogFormat {
		s.log.Warn("serve.listen and serve.log_format change only with a restart")
	}
	s.level.Set(logLevels[file.Serve.LogLevel])
	s.scheduler.Update(ctx, jobs)
	s.log.Info("config reloaded", "jobs", len(jobs))
	return nil
}

// scheduled returns the jobs that have a schedule.
func (s *server) scheduled(file *config.File) ([]config.Job, error) {
	var jobs []config.Job
	for _, j := range file.Jobs {
		if j.Schedule.Cron == "" {
			s.log.Warn("job left out, as it has no schedule", "job", j.Name)
		} else {
			jobs = append(jobs, j)
		}
	}
	if jobs == nil {
		return nil, exit.Usagef(`no job has a schedule; give one such as schedule: "0 3 * * *", or use commtag run`)
	}
	return jobs, nil
}

var logLevels = map[string]slog.Level{"info": slog.LevelInfo, "warn": slog.LevelWarn, "error": slog.LevelError}

func newLogger(w io.Writer, format string, level slog.Leveler) *slog.Logger {
	opt := &slog.HandlerOptions{Level: level}
	if format == "json" {
		return slog.New(slog.NewJSONHandler(w, opt))
	}
	return slog.New(slog.NewTextHandler(w, opt))
}
