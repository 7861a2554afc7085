package scan

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestLines(t *testing.T) {
	long := strings.Repeat("x", 3*firstBufferSize)
	for text, want := range map[string][]string{
		"":                  nil,
		"a":                 {"1 a"},
		"a\r":               {"1 a\r"},
		"a\n\r\n\rb\r\r\nc": {"1 a\n", "2 \r\n", "3 \r", "4 b\r", "5 \r\n", "6 c"},
		long + "\r\nb\n":    {"1 " + long + "\r\n", "2 b\n"},
	} {
		for _, r := range []io.Reader{iotest.DataErrReader(strings.NewReader(text)), iotest.OneByteReader(strings.NewReader(text))} {
			var got []string
			lines := NewLines(r)
			for lines.Next() {
				got = append(got, fmt.Sprintf("%d %s%s", lines.Number(), lines.Bytes(), lines.Ending()))
			}
			if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) || lines.Err() != nil {
				t.Errorf("%s: got %.20q, %v", Quote(text), got, lines.Err())
			}
		}
	}
}

func TestFailedReadYieldsNoPartialLine(t *testing.T) {
	failure := errors.New("cable cut")
	lines := NewLines(io.MultiReader(strings.NewReader("1 2\n3 4"), iotest.ErrReader(failure)))
	if !lines.Next() || lines.Next() || !errors.Is(lines.Err(), failure) || lines.Err().Error() != "line 2: cable cut" {
		t.Errorf("stopped at line %d with %v", lines.Number(), lines.Err())
	}
}
