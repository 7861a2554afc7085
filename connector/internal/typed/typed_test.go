package typed

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"2024-02-29":                          "date 2024-02-29",
		"01:02":                               "localtime 01:02:00",
		"01:02:03.000000004-05:00":            "time 01:02:03.000000004-05:00",
		"2024-02-29T01:02":                    "localdatetime 2024-02-29T01:02:00",
		"2024-02-29T01:02:03.5Z":              "datetime 2024-02-29T01:02:03.5Z",
		"2024-10-27T02:30+01:00[Europe/Oslo]": "datetime 2024-10-27T02:30:00+01:00[Europe/Oslo]",
		"P1Y2M1W3DT1H1M-1.5S":                 "duration P14M10DT3658.500000000S",
		"P0M0DT-0.250000000S":                 "duration P0M0DT-0.250000000S",
		"SRID=4326;POINT(1.5 -2e-07)":         "point SRID=4326;POINT(1.5 -2e-07)",
		"SRID=9157;POINT(1 2 3)":              "point SRID=9157;POINT(1 2 3)",

		`{"crs":"wgs-84","latitude":1.5,"longitude":2.5,"height":null}`: "point SRID=4326;POINT(2.5 1.5)",
		`{"crs":"cartesian-3d","x":1,"y":2,"z":3}`:                      "point SRID=9157;POINT(1 2 3)",
	} {
		if value := Parse(text); Name(value)+" "+Text(value) != want {
			t.Errorf("%s: got %#v, want %s", text, value, want)
		}
	}
	for _, text := range []string{
		"", "2024", "2023-02-29", "25:00", "2024-02-2901:02", "2024-02-29 01:02", "01:02Z[Europe/Oslo]", "2024-02-29T01:02Z[No/Where]", "P", "PT", "P1", "Paris",
		"SRID=4326;POINT(1 2 3)", "SRID=1;POINT(1 2)", "SRID=4326;POINT(1 2) and more", `{"crs":"wgs-84"}`, `{"crs":"cartesian","x":1,"y":2,"name":"n"}`,
	} {
		if value := Parse(text); value != nil {
			t.Errorf("%q is read as %#v", text, value)
		}
	}
}
