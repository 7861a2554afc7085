package display

import "testing"

func TestSpelling(t *testing.T) {
	for _, c := range []struct{ name, got, want string }{
		{"plain text", Line(`Zoë "x" \ 漢字`), `Zoë "x" \ 漢字`},
		{"escape sequence", Line("a\x1b[2Jb\r\n\t"), `a\x1b[2Jb\r\n\t`},
		{"C1 control", Line("a\u009bb"), `a\u009bb`},
		{"direction override", Line("a\u202eb"), `a\u202eb`},
		{"invalid UTF-8", Line("a\x9bb"), `a\x9bb`},
		{"password", Line("open neo4j+s://me:s3cret@db:7687 failed"), "open neo4j+s://me:***@db:7687 failed"},
		{"unescaped password", Line("bolt://me:a@b/c:d@db"), "bolt://me:***@db"},
		{"port is no password", Line("bolt://db:7687 as me@example"), "bolt://db:7687 as me@example"},
		{"message", Message("first\nsecond\a\n"), "first\n  second\\a"},
		{"JSON", JSON("{\n\"é\u009b\"}"), "{\n\"é\\u009b\"}"},
		{"hundreds", Number(999), "999"},
		{"millions", Number(1234567), "1,234,567"},
		{"negative", Number(-123456), "-123,456"},
		{"singular", Count(1, "community"), "1 community"},
		{"plural", Count(1200, "community"), "1,200 communities"},
		{"none", Count(0, "node"), "0 nodes"},
		{"share", Percent(1, 3), "33.3%"},
		{"whole share", Percent(3, 3), "100%"},
		{"tiny share", Percent(1, 1e6), "under 0.1%"},
		{"nearly all", Percent(999999, 1e6), "over 99.9%"},
		{"share of nothing", Percent(0, 0), "0%"},
		{"score", Score(-0.12345, 3), "-0.123"},
		{"score of almost nothing", Score(-1e-17, 3), "0.000"},
		{"instant", Seconds(0.0002), "<1 ms"},
		{"milliseconds", Seconds(0.25), "250 ms"},
		{"seconds", Seconds(2.54), "2.5 s"},
		{"minutes", Seconds(125.2), "2m5s"},
		{"short list", List([]string{"a", "b"}, 2), "a, b"},
		{"long list", List([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, c.got, c.want)
		}
	}
}

func TestTable(t *testing.T) {
	table := Table{Right: func(column int) bool { return column == 1 }}
	table.Row("name", "size", "note")
	table.Row("é\a", "7")
	if want := "name  size  note\né\\a      7\n"; table.String() != want {
		t.Errorf("got\n%swant\n%s", &table, want)
	}
}
