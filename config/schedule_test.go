package config

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

func TestNextRuns(t *testing.T) {
	for _, c := range []struct{ name, cron, zone, after, want string }{
		{"in a zone", "0 3 * * *", "Asia/Tokyo", "2027-01-01T17:00:00Z", "01-02 03:00 JST, 01-03 03:00 JST"},
		{"weekdays", "30 9 * * MON-FRI", "UTC", "2027-01-01T09:30:00Z", "01-04 09:30 UTC, 01-05 09:30 UTC"},
		{"an interval", "@every 15m", "UTC", "2027-01-01T00:07:00Z", "01-01 00:22 UTC, 01-01 00:37 UTC"},
		{"a time jumped over", "30 2 * * *", "Europe/Berlin", "2027-03-27T12:00:00Z", "03-28 03:30 CEST, 03-29 02:30 CEST"},
		{"a time jumped over, west of UTC", "30 2 * * *", "America/New_York", "2027-03-13T12:00:00Z", "03-14 03:30 EDT, 03-15 02:30 EDT"},
		{"a repeated time", "30 2 * * *", "Europe/Berlin", "2027-10-30T12:00:00Z", "10-31 02:30 CET, 11-01 02:30 CET"},
		{"a repeated time, west of UTC", "30 1 * * *", "America/New_York", "2027-11-06T12:00:00Z", "11-07 01:30 EDT, 11-08 01:30 EST"},
		{"hourly through a repeat", "@hourly", "America/New_York", "2027-11-07T04:30:00Z", "11-07 01:00 EDT, 11-07 01:00 EST"},
	} {
		s := Schedule{c.cron, c.zone}
		after, _ := time.Parse(time.RFC3339, c.after)
		first := s.Next(after)
		equal(t, c.name, first.Format("01-02 15:04 MST, ")+s.Next(first).Format("01-02 15:04 MST"), c.want)
	}
}

func TestFaultySchedules(t *testing.T) {
	for cron, want := range map[string]string{
		"": "not a schedule", "daily": "not a schedule", "0 0 3 * * *": "not a schedule", "@every 15": "not a schedule",
		"@every 0s": "too often", "@every -1h": "too often", "0 0 30 2 *": "never comes", "TZ=UTC": "timezone",
	} {
		if _, err := parseCron(cron); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", cron, err, want)
		}
		equal(t, cron, Schedule{Cron: cron}.Next(time.Now()), time.Time{})
	}
}
