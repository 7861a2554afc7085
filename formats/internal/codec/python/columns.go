package python

import (
	"encoding/binary"
	"math"

	"github.com/commtag/commtag/formats/internal/sink"
)

type columnHeader struct {
	Name string
	// Kind is "int64", "float64", "vectors" or "json".
	Kind string
}

// An attribute gives the value of a node or an edge, if it has one.
type attribute struct {
	name string
	at   func(row int) (sink.Value, bool)
}

func (r *reader) columns(headers []columnHeader, rows int) []attribute {
	var columns []attribute
	for _, h := range headers {
		c := attribute{name: h.Name}
		switch h.Kind {
		case "int64", "float64":
			c.at = r.numbers(rows, h.Kind == "int64")
		case "vectors":
			c.at = r.vectors(rows)
		default:
			values, _ := r.value().([]any)
			r.check(h.Kind == "json" && len(values) == rows)
			c.at = func(row int) (sink.Value, bool) { return sink.Any(values[row]), values[row] != nil }
		}
		columns = append(columns, c)
	}
	return columns
}

func (r *reader) numbers(rows int, integers bool) func(int) (sink.Value, bool) {
	block := r.block()
	r.check(len(block) == 8*rows)
	return func(row int) (sink.Value, bool) {
		bits := binary.NativeEndian.Uint64(block[8*row:])
		if integers {
			return sink.Int(int64(bits)), true
		}
		return sink.Float(math.Float64frombits(bits)), true
	}
}

// vectors are lists of float64 of one length, where all NaN stands for no value.
// They may be far larger than the graph, so each is read when it is due.
func (r *reader) vectors(rows int) func(int) (sink.Value, bool) {
	offset, size := r.skip()
	if !r.check(rows > 0 && size%int64(8*rows) == 0) {
		return nil
	}
	buffer := make([]byte, size/int64(rows))
	return func(row int) (sink.Value, bool) {
		r.fill(buffer, offset+int64(row)*int64(len(buffer)))
		vector, present := make([]any, len(buffer)/8), false
		for i := range vector {
			x := math.Float64frombits(binary.NativeEndian.Uint64(buffer[8*i:]))
			vector[i] = x
			present = present || !math.IsNaN(x)
		}
		return sink.Any(vector), present
	}
}
