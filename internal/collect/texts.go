package collect

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"unsafe"

	"github.com/commtag/commtag/internal/collect/hugepage"
)

// A textTable is a hash table of names. A Go map costs three cache misses to find a
// name and cannot overlap those of several names; this costs two, and can. It also
// holds no pointers, so the collector has nothing to scan.
type textTable struct {
	// slots is a power of two long and at most half full. A name is in the first free
	// slot from the one that the top bits of its hash give.
	slots []slot
	count int
	// entries has for each name its handle and length, four bytes each, and then its
	// bytes, padded to a multiple of unit. They never change, so strings may point into them.
	entries []byte
}

type slot struct {
	hash  uint32
	place uint32 // of the entry, in units; 0 in a free slot
}

// unit lets 32 bits address 32 GiB of entries.
const unit = 8

// seed differs between runs, which changes where names lie but no handle.
var seed = maphash.MakeSeed()

func (t *textTable) home(hash uint32) int { return int(uint64(hash) * uint64(len(t.slots)) >> 32) }

func (t *textTable) at(place uint32) (handle int32, text string) {
	entry := t.entries[int(place)*unit:]
	name := entry[8 : 8+int(binary.LittleEndian.Uint32(entry[4:]))]
	return int32(binary.LittleEndian.Uint32(entry)), unsafe.String(unsafe.SliceData(name), len(name))
}

// find returns the handle of a name, or -1.
func find[S string | []byte](t *textTable, text S, hash uint32) int32 {
	if t.count == 0 {
		return -1
	}
	for i := t.home(hash); t.slots[i].place != 0; i = (i + 1) & (len(t.slots) - 1) {
		if t.slots[i].hash == hash {
			if handle, known := t.at(t.slots[i].place); known == string(text) {
				return handle
			}
		}
	}
	return -1
}

// insert adds a new name, and returns the place of its entry.
func insert[S string | []byte](t *textTable, text S, hash uint32, handle int32) uint32 {
	if 2*t.count >= len(t.slots) {
		t.grow()
	}
	start := max(len(t.entries), unit) // no entry is at place 0
	place, end := uint64(start/unit), start+8+(len(text)+unit-1)/unit*unit
	if place > math.MaxUint32 || uint64(len(text)) > math.MaxUint32 {
		panic("the names of the nodes exceed 32 GiB")
	}
	if end > cap(t.entries) {
		t.entries = append(hugepage.Make[byte](2 * end)[:0], t.entries...)
	}
	t.entries = t.entries[:end]
	binary.LittleEndian.PutUint32(t.entries[start:], uint32(handle))
	binary.LittleEndian.PutUint32(t.entries[start+4:], uint32(len(text)))
	copy(t.entries[start+8:], text)
	t.put(slot{hash, uint32(place)})
	t.count++
	return uint32(place)
}

func (t *textTable) put(s slot) {
	i := t.home(s.hash)
	for t.slots[i].place != 0 {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = s
}

func (t *textTable) grow() {
	old := t.slots
	t.slots = hugepage.Make[slot](max(2*len(old), 64))
	for _, s := range old {
		if s.place != 0 {
			t.put(s)
		}
	}
}
