package config

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// Schedule says when a job runs unattended.
type Schedule struct {
	// Cron is five cron fields, a word such as "@daily", or "@every 15m".
	// A job with none runs only on demand.
	Cron string
	// Timezone is an IANA name such as "Europe/London"; empty means the machine's own.
	Timezone string
}

// Next returns the first run after t, in the schedule's time zone, or the zero
// time if the schedule is empty or invalid. When the clocks change, a job at a
// fixed hour still runs once that day.
func (s Schedule) Next(t time.Time) time.Time {
	zone, zoneErr := loadZone(s.Timezone)
	parsed, cronErr := parseCron(s.Cron)
	if zoneErr != nil || cronErr != nil {
		return time.Time{}
	}
	t = t.In(zone)
	const everyHour = 1<<24 - 1
	if spec, ok := parsed.(*cron.SpecSchedule); !ok || spec.Hour&everyHour == everyHour {
		return parsed.Next(t)
	}
	// The cron library skips a time that the clocks jump over and fires twice at
	// one that they repeat, so it is shown a wall clock that never changes.
	for wall := parsed.Next(sameClock(t, time.UTC)); !wall.IsZero(); wall = parsed.Next(wall) {
		next := sameClock(wall, zone)
		if gap := wall.Sub(sameClock(next, time.UTC)); gap > 0 {
			next = next.Add(gap)
		}
		if next.After(t) {
			return next
		}
	}
	return time.Time{}
}

// sameClock returns the moment at which clocks in zone show what t's clock shows.
func sameClock(t time.Time, zone *time.Location) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, zone)
}

func loadZone(name string) (*time.Location, error) {
	if name == "" {
		return time.Local, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return nil, fmt.Errorf("unknown time zone %q; use an IANA name such as Europe/London or UTC", name)
	}
	return zone, nil
}

func parseCron(text string) (cron.Schedule, error) {
	text = strings.TrimSpace(text)
	if strings.Contains(text, "TZ=") {
		return nil, errors.New("give the time zone under the key timezone")
	}
	parsed, err := cron.ParseStandard(text)
	if err != nil {
		return nil, fmt.Errorf(`%q is not a schedule (%w); write five cron fields as in "0 3 * * *", or "@daily", or "@every 15m"`, text, err)
	}
	if interval, ok := strings.CutPrefix(text, "@every "); ok {
		if d, _ := time.ParseDuration(interval); d < time.Second {
			return nil, fmt.Errorf("%q is too often; the least is 1s", text)
		}
	}
	if parsed.Next(time.Now()).IsZero() {
		return nil, fmt.Errorf("%q names a date that never comes", text)
	}
	return parsed, nil
}
