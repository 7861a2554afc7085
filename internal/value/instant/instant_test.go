package instant_test

import (
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/internal/value/instant"
)

// read returns a column's times between bars, its doubt, and its first error.
func read(order, column string) (times string, doubt, err error) {
	c := instant.Column{Order: order}
	for cell := range strings.SplitSeq(column, "|") {
		v, err := instant.OfText([]byte(cell))
		if err == nil {
			err = c.Add(v)
		}
		if err != nil {
			return "", nil, err
		}
	}
	millis, doubt := c.Times("at")
	texts := make([]string, len(millis))
	for i, at := range millis {
		if at != instant.None {
			texts[i] = strings.TrimSuffix(time.UnixMilli(at).UTC().Format("2006-01-02 15:04:05.999"), " 00:00:00")
		}
	}
	return strings.Join(texts, "|"), doubt, nil
}

var spellings = map[string][]string{
	"2024-01-31": {
		"2024-01-31", " 2024/1/31 ", "2024.01.31", "31.1.2024", "31/01/24", "1/31/2024", "31-01-2024", "20240131", "31 Jan 2024", "31-JAN-24",
		"January 31st, 2024", "Jan. 31, 2024", "Wednesday, the 31st of January 2024", "2024-Jan-31", "31Jan2024", "1/31/2024 12:00 AM",
	},
	"2024-01-31 21:30:00": {
		"2024-01-31T21:30:00Z", "2024-01-31 21:30", "2024-01-31T22:30:00+01:00[Europe/Berlin]", "2024-01-31 16:30:00-05", "20240131T213000Z",
		"2024-02-01 03:00:00 +0530", "Wed, 31 Jan 2024 21:30:00 GMT", "Wed Jan 31 16:30:00 EST 2024", "1/31/2024 9:30 pm", "20240131213000",
		"31/Jan/2024:21:30:00 +0000", "Wed Jan 31 2024 22:30:00 GMT+0100 (Central European Standard Time)", "2024-01-31 21:30:00 +0000 UTC",
		"1706736600", "1706736600.0", "1706736600000", "1706736600000000", "1706736600000000000", "1.7067366e9",
	},
	"2024-01-31 21:00:00":    {"Jan 31, 2024 at 9pm", "2024-01-31T21"},
	"2024-01-31 21:30:00.25": {"2024-01-31T21:30:00.250000", "2024-01-31 21:30:00,25", "1706736600.25"},
	"2024-01-01":             {"2024", "2024-01", "202401", "1/2024", "January 2024", "1/1/2024"},
	"1969-12-31":             {"-86400", "31/12/69"},
	"":                       {"", "NA", "null", "NaT"},
}

func TestSpellings(t *testing.T) {
	for want, texts := range spellings {
		for _, text := range texts {
			if got, doubt, err := read("", text); got != want || doubt != nil || err != nil {
				t.Errorf("%q is %q, want %q; %v, %v", text, got, want, doubt, err)
			}
		}
	}
}

func TestTheColumnDecides(t *testing.T) {
	for _, c := range []struct {
		order, column, want string
		doubt               bool
	}{
		{"", "1/2/2024|3/4/2024", "2024-01-02|2024-03-04", true},
		{"dmy", "1/2/2024|3/4/2024", "2024-02-01|2024-04-03", false},
		{"mdy", "1/2/2024|1.2.2024", "2024-01-02|2024-01-02", false},
		{"", "2024-05-06||1/2/2024|13/2/2024", "2024-05-06||2024-02-01|2024-02-13", false},
		{"", "2/13/2024|1/2/2024", "2024-02-13|2024-01-02", false},
		{"", "1.2.2024", "2024-02-01", false},
		{"", "2024|60", "1970-01-01 00:33:44|1970-01-01 00:01:00", false},
		{"", "20240131|1/2/2024", "2024-01-31|2024-01-02", true},
		{"", "20240131|60|13/2/2024|1/2/2024", "1970-08-23 06:15:31|1970-01-01 00:01:00|2024-02-13|2024-02-01", false},
	} {
		if got, doubt, err := read(c.order, c.column); got != c.want || (doubt != nil) != c.doubt || err != nil {
			t.Errorf("%+v gives %q, %v, %v", c, got, doubt, err)
		}
	}
}

func TestWhatIsNoTime(t *testing.T) {
	for _, column := range []string{
		"yesterday", "2024-02-30", "2024-13-01", "13/13/2024", "21:30", "2024-01-31 25:00", "2024-01-31 10:61", "March", "3 March", "1/2", "inf",
		"2024-01-31T10:00+25:00", "2024-01-31 noon", "1e30", "13/1/2024|1/13/2024", "1/13/2024|13/1/2024",
	} {
		if got, _, err := read("", column); err == nil {
			t.Errorf("%q was read as %q", column, got)
		}
	}
	if got, _, err := read("mdy", "13/1/2024"); err == nil {
		t.Errorf("the month 13 was read as %q", got)
	}
}

func TestATimeOfDayIsNoTime(t *testing.T) {
	clock := time.Date(0, 0, 0, 10, 0, 0, 0, time.UTC) // as the driver makes it
	if _, err := instant.Of(neo4j.Time(clock)); err == nil {
		t.Error("a time of day was read as a date")
	}
	if _, err := instant.Of(neo4j.Date(clock.AddDate(2024, 0, 0))); err != nil {
		t.Error(err)
	}
}

// FuzzText holds that a time, once read, is read alike from its standard spelling.
func FuzzText(f *testing.F) {
	for _, texts := range spellings {
		for _, text := range texts {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, _, err := read("", text)
		if err != nil || strings.Index(first, "-") != 4 || strings.Contains(first, "|") {
			return
		}
		if again, _, err := read("", first); again != first {
			t.Errorf("%q is %q, which is %q; %v", text, first, again, err)
		}
	})
}
