package pull

import (
	"context"
	"fmt"
	"math/bits"
	"strings"

	"github.com/commtag/commtag/internal/bolt"
)

// A layout says how the relationships of a statement travel: in a few records of parallel lists.
// The ends a and b go as one integer, since the server and the driver both box every element of a list.
// The server also pays for every expression in every row, so Cypher that is "" gets no column.
type layout struct {
	// packed is the Cypher for id(b)*width + id(a) - base - block*width. The width is a power of two.
	packed, block string
	base, width   int64
	// These are the Cypher for the type, the weight and the time. onlyKind is a type that all have.
	kind, weight, time string
	onlyKind           string
	// rowByRow gives each relationship a record of its own, for which the server needs no memory.
	rowByRow bool
}

// layoutOf returns the layout for relationships r of the types, given the Cypher for what is packed of a.
func (p *puller) layoutOf(types []string, a string, width int64) layout {
	l := layout{packed: fmt.Sprintf("%s * %d + %s", bolt.IDOf("b"), width, a), width: width}
	if p.mayHaveWeights() {
		l.weight = "r." + bolt.Quote(p.sel.weight())
	}
	if p.sel.Time != "" {
		l.time = "r." + bolt.Quote(p.sel.Time)
	}
	if len(types) == 1 {
		l.onlyKind = types[0]
	} else if p.tabulates() {
		l.kind = "type(r)"
	}
	return l
}

// The server turns its own times into milliseconds: the driver would look up a zone for each.
const (
	isServerTime = "__t IS :: ZONED DATETIME NOT NULL | LOCAL DATETIME NOT NULL"
	sentTime     = `CASE
		WHEN __t IS :: ZONED DATETIME NOT NULL THEN datetime({datetime: __t}).epochMillis
		WHEN __t IS :: LOCAL DATETIME NOT NULL THEN datetime({datetime: __t, timezone: 'UTC'}).epochMillis
		ELSE __t END`
)

// result ends a statement with its records. collect() drops nulls, which would misalign the lists;
// so the relationships are also grouped by which values they lack, and each list is either full or empty.
func (l layout) result() string {
	list := "collect(%s)"
	if l.rowByRow {
		list = "[__x IN [%s] WHERE __x IS NOT NULL]"
	}
	with, columns := " WITH *", []string{fmt.Sprintf(list, l.packed)}
	if l.block != "" {
		columns = append(columns, l.block)
	}
	if l.kind != "" {
		columns = append(columns, l.kind)
	}
	if l.weight != "" {
		with += ", " + l.weight + " AS __w"
		columns = append(columns, fmt.Sprintf(list, "__w"), "__w IS NULL")
	}
	if l.time != "" {
		with += ", " + l.time + " AS __t"
		columns = append(columns, fmt.Sprintf(list, sentTime), "__t IS NULL", isServerTime)
	}
	return with + " RETURN " + strings.Join(columns, ", ")
}

// parse takes apart a row of result.
func (l layout) parse(row []any) *record {
	next := func() any {
		value := row[0]
		row = row[1:]
		return value
	}
	r := &record{packed: bolt.Unbox[int64](next())}
	r.base, r.shift, r.kind = l.base, bits.TrailingZeros64(uint64(l.width)), l.onlyKind
	if l.block != "" {
		r.base += next().(int64) * l.width
	}
	if l.kind != "" {
		r.kind, _ = next().(string)
	}
	if l.weight != "" {
		r.weights, r.hasWeights = next().([]any), next() == false
	}
	if l.time != "" {
		r.times, r.hasTimes, r.areMillis = next().([]any), next() == false, next() == true
	}
	return r
}

// A record holds relationships by the internal ids of their ends.
type record struct {
	traits
	packed         []int64
	weights, times []any // none, or one for each
}

// traits are what the relationships of a record have in common.
type traits struct {
	base                            int64
	shift                           int
	kind                            string
	hasWeights, hasTimes, areMillis bool
}

func (r *record) ends(i int) (a, b int64) {
	return r.base + r.packed[i]&(1<<r.shift-1), r.packed[i] >> r.shift
}

// A filter judges a relationship by the internal ids of its ends.
type filter func(a, b int64) bool

// take appends those relationships that pass, of a record with the same traits.
func (r *record) take(from *record, passes filter) {
	for i, packed := range from.packed {
		if !passes(from.ends(i)) {
			continue
		}
		r.packed = append(r.packed, packed)
		if r.hasWeights {
			r.weights = append(r.weights, from.weights[i])
		}
		if r.hasTimes {
			r.times = append(r.times, from.times[i])
		}
	}
}

// readRecords calls use for the records of the relationships that match binds.
func (p *puller) readRecords(ctx context.Context, match string, l layout, params map[string]any, use func(*record) error) error {
	rows, err := p.db.Read(ctx, match+l.result(), params)
	for _, row := range rows {
		if err := use(l.parse(row)); err != nil {
			return err
		}
	}
	return err
}
