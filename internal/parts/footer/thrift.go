package footer

import (
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
)

const maxDepth = 200

var errTooDeep = fmt.Errorf("the nesting is deeper than the limit of %d levels", maxDepth)

// DecodeThrift decodes the struct at the start of data, and returns its length.
func DecodeThrift(data []byte, into any) (length int, err error) {
	defer RecoverTo(&err)
	var protocol thrift.CompactProtocol
	r := protocol.NewReaderFromBytes(data)
	if err := checkThrift(r, thrift.STRUCT, 0); err != nil {
		return 0, err
	}
	return r.BytesRead(), thrift.NewDecoder(protocol.NewReaderFromBytes(data)).Decode(into)
}

// checkThrift passes over a value. That proves that its lists are as long as they
// claim and that its nesting is bounded, which the decoder takes on trust.
func checkThrift(r thrift.Reader, kind thrift.Type, depth int) (err error) {
	if depth > maxDepth {
		return errTooDeep
	}
	switch kind {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = r.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = r.ReadInt64()
	case thrift.DOUBLE:
		_, err = r.ReadFloat64()
	case thrift.BINARY:
		_, err = r.ReadBytes()
	case thrift.LIST:
		var list thrift.List
		for list, err = r.ReadList(); err == nil && list.Size > 0; list.Size-- {
			err = checkThrift(r, list.Type, depth+1)
		}
	case thrift.STRUCT:
		for err == nil {
			var field thrift.Field
			if field, err = r.ReadField(); err != nil || field.Type == thrift.STOP {
				break
			}
			if field.Type != thrift.TRUE && field.Type != thrift.FALSE { // such a field has its value in its type
				err = checkThrift(r, field.Type, depth+1)
			}
		}
	default:
		err = errors.New("its metadata is damaged")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrShort
	}
	return err
}

// ErrShort is the error for data that is cut off.
var ErrShort = errors.New("its data ends too early")

// RecoverTo turns a panic of the library's decoders into an error.
func RecoverTo(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("its data is damaged (%v)", cause)
	}
}
