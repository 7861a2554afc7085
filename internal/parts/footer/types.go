package footer

import (
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

// A LogicalType says what the stored integers or bytes of a column mean.
type LogicalType struct {
	Meaning          Meaning
	Precision, Scale int           // of a decimal
	Unit             time.Duration // of a time or a timestamp
	UTC              bool
}

// A Meaning is a kind of LogicalType.
type Meaning uint8

// The meanings.
const (
	AsStored Meaning = iota
	AsString
	AsJSON
	AsUnsigned
	AsDecimal
	AsDate
	AsTime
	AsTimestamp
	AsUUID
	AsFloat16
)

var convertedTypes = map[deprecated.ConvertedType]LogicalType{
	deprecated.UTF8: {Meaning: AsString}, deprecated.Json: {Meaning: AsJSON}, deprecated.Date: {Meaning: AsDate},
	deprecated.Uint32: {Meaning: AsUnsigned}, deprecated.Uint64: {Meaning: AsUnsigned},
	deprecated.TimeMillis:      {Meaning: AsTime, Unit: time.Millisecond},
	deprecated.TimeMicros:      {Meaning: AsTime, Unit: time.Microsecond},
	deprecated.TimestampMillis: {Meaning: AsTimestamp, Unit: time.Millisecond, UTC: true},
	deprecated.TimestampMicros: {Meaning: AsTimestamp, Unit: time.Microsecond, UTC: true},
}

func logicalTypeOf(e *format.SchemaElement) LogicalType {
	switch t := e.LogicalType.Value.(type) {
	case *format.StringType:
		return LogicalType{Meaning: AsString}
	case *format.JsonType:
		return LogicalType{Meaning: AsJSON}
	case *format.DateType:
		return LogicalType{Meaning: AsDate}
	case *format.UUIDType:
		return LogicalType{Meaning: AsUUID}
	case *format.Float16Type:
		return LogicalType{Meaning: AsFloat16}
	case *format.DecimalType:
		return LogicalType{Meaning: AsDecimal, Precision: int(t.Precision), Scale: int(t.Scale)}
	case *format.TimeType:
		return LogicalType{Meaning: AsTime, Unit: unitOf(t.Unit)}
	case *format.TimestampType:
		return LogicalType{Meaning: AsTimestamp, Unit: unitOf(t.Unit), UTC: t.IsAdjustedToUTC}
	case *format.IntType:
		if !t.IsSigned && t.BitWidth >= 32 {
			return LogicalType{Meaning: AsUnsigned}
		}
	}
	switch {
	case !e.ConvertedType.Valid:
		return LogicalType{}
	case e.ConvertedType.V == deprecated.Decimal:
		return LogicalType{Meaning: AsDecimal, Precision: int(e.Precision.V), Scale: int(e.Scale.V)}
	}
	return convertedTypes[e.ConvertedType.V]
}

func unitOf(u format.TimeUnit) time.Duration {
	switch u.Value.(type) {
	case *format.MilliSeconds:
		return time.Millisecond
	case *format.MicroSeconds:
		return time.Microsecond
	}
	return time.Nanosecond
}
