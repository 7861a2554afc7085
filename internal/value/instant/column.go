// Package instant reads the times of edges, so that a file and a database with the same
// values give the same times. A time without a zone is taken as UTC.
package instant

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/number"
)

// None is the time of an edge that has none. Any other is in Unix milliseconds.
const None = math.MinInt64

// The values of the setting DateOrder.
const (
	DayFirst   = "dmy"
	MonthFirst = "mdy"
)

// CheckOrder returns an error if order is no value of the setting DateOrder.
func CheckOrder(order string) error {
	if order != "" && order != DayFirst && order != MonthFirst {
		return remedy.Errorf("%s takes %s or %s, not %q", remedy.DateOrder, DayFirst, MonthFirst, order)
	}
	return nil
}

// A Value is one time, as far as it can be told without the rest of its column.
type Value struct {
	millis int64
	// other is the time if the day comes first, or if a number is a date's digits.
	other int64
	form  form
}

type form uint8

const (
	absent form = iota
	certain
	dayFirst   // 31/1/2024
	monthFirst // 1/31/2024
	slashed    // 1/2/2024, which could be either
	dotted     // 1.2.2024, which nobody writes with the month first
	counted    // a number that can only count from 1970
	digits     // 2024 or 20240131, which could also count seconds
)

// OfMillis returns the Value for Unix milliseconds.
func OfMillis(millis int64) Value { return Value{millis: millis, form: certain} }

var errNoTime = errors.New("which is not a time; write it like 2024-01-31, 2024-01-31T09:30:00Z or 31 Jan 2024, or as Unix seconds")

// Of reads an attribute's value. An error continues a sentence that ends with that value.
func Of(value any) (Value, error) {
	switch x := value.(type) {
	case nil:
		return Value{}, nil
	case int64:
		return OfNumber(float64(x))
	case float64:
		return OfNumber(x)
	case string:
		return OfText([]byte(x))
	case interface{ Time() time.Time }: // a date of Neo4j's
		if x.Time().Year() > 0 { // The driver puts a mere time of day before the year 1.
			return OfMillis(x.Time().UnixMilli()), nil
		}
	}
	return Value{}, errNoTime
}

// OfNumber reads Unix seconds, or by their size milliseconds, microseconds or nanoseconds.
func OfNumber(x float64) (Value, error) {
	var millis float64
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return Value{}, nil
	case size < 1e11: // up to the year 5138 as seconds, and to 1973 as milliseconds
		millis = x * 1e3
	case size < 1e14:
		millis = x
	case size < 1e17:
		millis = x / 1e3
	case size < 1e20:
		millis = x / 1e6
	default:
		return Value{}, errNoTime
	}
	v := Value{millis: int64(math.Round(millis)), form: counted}
	if date, ok := dateOfDigits(x); ok {
		v.other, v.form = date, digits
	}
	return v, nil
}

// dateOfDigits reads a number as yyyy, yyyymm, yyyymmdd or yyyymmddhhmmss.
func dateOfDigits(x float64) (millis int64, ok bool) {
	if x != math.Trunc(x) || x < 1000 || x >= 1e14 {
		return 0, false
	}
	n := int64(x)
	switch {
	case n < 1e4:
		n = (n*1e4 + 101) * 1e6
	case n >= 1e5 && n < 1e6:
		n = (n*100 + 1) * 1e6
	case n >= 1e7 && n < 1e8:
		n *= 1e6
	}
	f := fields{hour: int(n / 1e4 % 100), minute: int(n / 100 % 100), second: int(n % 100)}
	year := int(n / 1e10)
	millis, ok = f.at(year, int(n/1e8%100), int(n/1e6%100))
	return millis, ok && year >= 1500 && year < 2200
}

var missing = []string{"", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "nil", `\n`, "-"}

// OfText reads a number, or a date with or without a time of day.
func OfText(text []byte) (Value, error) {
	text = bytes.TrimSpace(text)
	if len(text) <= len("#n/a") && slices.Contains(missing, string(bytes.ToLower(text))) {
		return Value{}, nil
	}
	if v, ok := parse(text); ok {
		return v, nil
	}
	if x, ok := number.Float(text); ok {
		return OfNumber(x)
	}
	return Value{}, errNoTime
}

// A Column gathers the times of all edges, since only all together tell whether 1/2/2024
// is in January, and whether 2024 is a year. The order in which they come does not matter.
type Column struct {
	// Order is the setting DateOrder.
	Order string

	millis []int64
	// open lists the times that have a second reading.
	open []choice
	seen [digits + 1]bool
	// ambiguous is the earliest time that could have its day first, for the doubt.
	ambiguous int64
}

type choice struct {
	other    int64
	position int32
	isDigits bool
}

// Add appends a time. An error continues a sentence that ends with its value.
func (c *Column) Add(v Value) error {
	switch {
	case v.form == dayFirst && c.Order == MonthFirst, v.form == monthFirst && c.Order == DayFirst:
		return remedy.Errorf("which does not suit %s", remedy.DateOrder.To(c.Order))
	case v.form == dayFirst && c.seen[monthFirst]:
		return errors.New("which has the day first, while another date has the month first; write them all one way")
	case v.form == monthFirst && c.seen[dayFirst]:
		return errors.New("which has the month first, while another date has the day first; write them all one way")
	case v.form == absent:
		v.millis = None
	case v.form == slashed && (!c.seen[slashed] || v.millis < c.ambiguous):
		c.ambiguous = v.millis
	}
	c.seen[v.form] = true
	if v.form == slashed || v.form == dotted || v.form == digits {
		c.open = append(c.open, choice{v.other, int32(len(c.millis)), v.form == digits})
	}
	c.millis = append(c.millis, v.millis)
	return nil
}

// Any reports whether some edge has a time.
func (c *Column) Any() bool { return slices.Contains(c.seen[certain:], true) }

// Times ends the column, and returns it. The doubt, if not nil, is about a guess at the order of day and month.
func (c *Column) Times(attribute string) (millis []int64, doubt error) {
	isDayFirst := false
	switch {
	case c.Order != "":
		isDayFirst = c.Order == DayFirst
	case c.seen[dayFirst] || c.seen[monthFirst]:
		isDayFirst = c.seen[dayFirst]
	case c.seen[slashed]:
		at := time.UnixMilli(c.ambiguous).UTC()
		doubt = remedy.Errorf("dates in %s such as %s were read with the month first, as %s; %s confirms that, and %s reads the day first",
			strconv.Quote(attribute), fmt.Sprintf("%d/%d/%d", at.Month(), at.Day(), at.Year()), at.Format("2 January 2006"),
			remedy.DateOrder.To(MonthFirst), remedy.DateOrder.To(DayFirst))
	default:
		isDayFirst = true
	}
	for _, open := range c.open {
		if open.isDigits && !c.seen[counted] || !open.isDigits && isDayFirst {
			c.millis[open.position] = open.other
		}
	}
	return c.millis, doubt
}
