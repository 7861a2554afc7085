package scan

import (
	"bytes"
	"errors"
	"io"
)

const firstBufferSize = 64 << 10

// Lines reads lines that end in LF, CRLF or CR, without allocating for each.
type Lines struct {
	r      io.Reader
	buf    []byte
	pos    int // buf[pos:] is unread
	lf, cr int // no such byte is in buf[pos:lf] and buf[pos:cr]
	line   []byte
	ending string
	number int
	err    error
}

// NewLines returns a reader of the lines of r.
func NewLines(r io.Reader) *Lines {
	return &Lines{r: r, buf: make([]byte, 0, firstBufferSize)}
}

// Next moves to the next line, and reports whether there is one. If not, Err
// says whether the input simply ended.
func (l *Lines) Next() bool {
	for {
		l.lf, l.cr = l.find('\n', l.lf), l.find('\r', l.cr)
		end, rest := min(l.lf, l.cr), len(l.buf)
		switch {
		case end-l.pos > MaxToken:
			l.err, l.pos = TooLong(l.number+1, "line"), rest
			return false
		case l.lf < l.cr:
			return l.take(end, "\n")
		case l.lf == l.cr+1 && l.lf < rest:
			return l.take(end, "\r\n")
		case end+1 < rest || end < rest && l.err != nil:
			return l.take(end, "\r")
		case l.err != nil:
			// What precedes a failed read may be only part of a line.
			return l.pos < rest && l.Err() == nil && l.take(end, "")
		}
		l.fill()
	}
}

// Bytes returns the line without its ending. The caller may change the bytes,
// which are valid until the next call of Next.
func (l *Lines) Bytes() []byte { return l.line }

// Ending returns what ended the line: "\n", "\r\n", "\r", or "" at the end of
// the input.
func (l *Lines) Ending() string { return l.ending }

// Number returns the number of the line, counted from 1.
func (l *Lines) Number() int { return l.number }

// Err returns the error that made Next return false, if there was one.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return At(l.number+1, l.err)
}

// Buffered returns the next size bytes of the input after the line, or all that are left,
// so that a parser can take many lines at once and then call Skip. They may end within
// a line. It invalidates the result of Bytes.
func (l *Lines) Buffered(size int) []byte {
	for len(l.buf)-l.pos < size && l.err == nil {
		l.fill()
	}
	return l.buf[l.pos:min(l.pos+size, len(l.buf))]
}

// Skip discards the first size bytes of Buffered, which are that many whole lines.
func (l *Lines) Skip(size, lines int) {
	l.pos += size
	l.number += lines
}

func (l *Lines) find(c byte, from int) int {
	from = max(from, l.pos)
	if from == len(l.buf) || l.buf[from] == c {
		return from
	}
	if i := bytes.IndexByte(l.buf[from:], c); i >= 0 {
		return from + i
	}
	return len(l.buf)
}

func (l *Lines) take(end int, ending string) bool {
	l.line, l.ending = l.buf[l.pos:end:end], ending
	l.Skip(end-l.pos+len(ending), 1)
	return true
}

func (l *Lines) fill() {
	unread := l.buf[l.pos:]
	if len(unread) == cap(l.buf) {
		l.buf = append(make([]byte, 0, min(2*cap(l.buf), MaxToken+firstBufferSize)), unread...)
	} else if l.pos > 0 {
		l.buf = append(l.buf[:0], unread...)
	}
	l.lf, l.cr, l.pos = l.lf-l.pos, l.cr-l.pos, 0
	n, err := l.r.Read(l.buf[len(l.buf):cap(l.buf)])
	l.buf, l.err = l.buf[:len(l.buf)+n], err
}

// UnifyLineEnds returns text with each CRLF and CR as LF. It copies the text
// only if there is one.
func UnifyLineEnds(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}

// FirstLine returns text up to its first line break.
func FirstLine(text []byte) []byte { return text[:InLine.Span(text, 0)] }
