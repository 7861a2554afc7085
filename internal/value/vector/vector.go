// Package vector packs an embedding as it is read, so that a million of them fit in memory.
//
// Packing looks at nothing but the one embedding. So a source is read once, in any order,
// and the costlier reduction can be fitted afterwards on a sample that the nodes' names decide.
package vector

import (
	"fmt"
	"math"
	"reflect"

	"github.com/commtag/commtag/internal/value/number"
)

const (
	// MaxLength is the most numbers that an embedding may have.
	MaxLength = 4096
	// Short is the length up to which a list is a point, such as a place, and is not packed.
	Short = 8
	// maxLevels is the length that longer embeddings are folded to.
	maxLevels = 512
)

// A Packed is the direction of an embedding, in a byte for each number and at most 512 bytes.
type Packed struct {
	// Levels is nil if the numbers are all zero, or are not all finite.
	Levels []int8
	length int
}

// Numbers returns the length of the embedding as it was given.
func (p *Packed) Numbers() int { return p.length }

// CheckLength returns an error if an embedding is too long.
func CheckLength(length int) error {
	if length > MaxLength {
		return fmt.Errorf("the embedding has %d numbers, and the limit is %d; shorten the embeddings first", length, MaxLength)
	}
	return nil
}

// Pack packs a list, which it does not keep. It goes by the nearest 32-bit floats, so that
// an embedding gives the same result whether it was stored as those or as their digits.
func Pack(list []float64) *Packed {
	p := &Packed{length: len(list)}
	if len(list) > MaxLength {
		return p
	}
	if len(list) > maxLevels {
		var folded [maxLevels]float64
		for i, x := range list {
			folded[i%maxLevels] += float64(float32(x)) * signs[i] // is exact, fused or not
		}
		list = folded[:]
	}
	// Without their signs, floats are ordered as their bits are, with NaN and infinity last.
	var top uint32
	for _, x := range list {
		top = max(top, math.Float32bits(float32(x))<<1)
	}
	scale := math.MaxInt8 / float64(math.Float32frombits(top>>1))
	if !(scale > 0) || math.IsInf(scale, 0) {
		return p
	}
	p.Levels = make([]int8, len(list))
	for i, x := range list {
		p.Levels[i] = int8(int32(float64(float64(float32(x))*scale)+128.5) - 128)
	}
	return p
}

// signs make the fold a count sketch, which keeps angles: what is added up cancels on average.
var signs = func() (signs [MaxLength]float64) {
	state := uint64(1)
	for i := range signs {
		state = state*6364136223846793005 + 1442695040888963407
		signs[i] = float64(state>>63<<1) - 1
	}
	return signs
}()

// A Reader finds the numbers in values. It reuses its memory, so a list is valid until the next call.
type Reader struct{ list []float64 }

// Text returns the numbers of a list that is spelt in a cell, or else nil.
func (r *Reader) Text(text []byte) []float64 {
	var ok bool
	if r.list, ok = number.List(r.list[:0], text); !ok {
		return nil
	}
	return r.list
}

// List returns the numbers of a slice of any type, or of a text, or else nil. A nil item is NaN.
func (r *Reader) List(value any) []float64 {
	r.list = r.list[:0]
	switch x := value.(type) {
	case []float64:
		return x
	case string:
		return r.Text([]byte(x))
	case []float32:
		for _, item := range x {
			r.list = append(r.list, float64(item))
		}
	case []any:
		for _, item := range x {
			if f, ok := item.(float64); ok {
				r.list = append(r.list, f)
			} else if !r.add(reflect.ValueOf(item)) {
				return nil
			}
		}
	default:
		list := reflect.ValueOf(value)
		for i := 0; list.Kind() == reflect.Slice && i < list.Len(); i++ {
			if !r.add(list.Index(i)) {
				return nil
			}
		}
	}
	return r.list
}

func (r *Reader) add(item reflect.Value) bool {
	switch {
	case !item.IsValid():
		r.list = append(r.list, math.NaN())
	case item.CanFloat():
		r.list = append(r.list, item.Float())
	case item.CanInt():
		r.list = append(r.list, float64(item.Int()))
	case item.CanUint():
		r.list = append(r.list, float64(item.Uint()))
	default:
		return false
	}
	return true
}

// Compact returns a value packed if it is a long list of numbers, and otherwise as it is.
func (r *Reader) Compact(value any) (any, error) {
	if list := r.List(value); len(list) > Short {
		return Pack(list), CheckLength(len(list))
	}
	return value, nil
}
