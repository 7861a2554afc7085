package graph

import (
	"encoding"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/internal/value/number"
)

// maxDepth is beyond the nesting that any reader accepts.
const maxDepth = 1000

var errTooDeep = errors.New("the value contains itself, or is nested too deeply")

func (z *normalizer) value(value any, depth int) (_ any, changed bool, err error) {
	if depth > maxDepth {
		return nil, false, errTooDeep
	}
	switch x := value.(type) {
	case nil, bool, int64, float64, string:
		return value, false, nil
	case *big.Int:
		if x == nil {
			return nil, true, nil
		}
		if x.IsInt64() {
			return x.Int64(), true, nil
		}
		return value, false, nil
	case []any:
		return rewrite(x, func(element any) (any, bool, error) { return z.value(element, depth+1) })
	case Attrs:
		return z.attrs(x, depth+1)
	}
	if value, err = unwrap(value); err != nil {
		return nil, false, err
	}
	value, _, err = z.value(value, depth+1)
	return value, true, err
}

// unwrap takes a value of a foreign type one step toward the types of an Attr.
func unwrap(value any) (any, error) {
	v := reflect.ValueOf(value)
	if v.Kind() == reflect.Pointer && v.IsNil() {
		return nil, nil
	}
	switch x := value.(type) {
	case big.Int:
		return &x, nil
	case Key:
		if n, ok := x.Int(); ok {
			return n, nil
		}
		return x.String(), nil
	case json.Number:
		if n, ok := new(big.Int).SetString(string(x), 10); ok {
			return n, nil
		}
		if f, ok := number.Float([]byte(x)); ok {
			return f, nil
		}
	case json.RawMessage:
		return string(x), nil
	case encoding.TextMarshaler:
		text, err := x.MarshalText()
		return string(text), err
	}
	return byKind(v)
}

func byKind(v reflect.Value) (any, error) {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		return v.Bool(), nil
	case kind == reflect.String:
		return v.String(), nil
	case v.CanInt():
		return v.Int(), nil
	case v.CanUint():
		return new(big.Int).SetUint64(v.Uint()), nil
	case v.CanFloat():
		// By way of the digits, since float64(float32(0.1)) is 0.10000000149011612.
		return strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits()), 64)
	case kind == reflect.Pointer:
		return v.Elem().Interface(), nil
	case kind == reflect.Map:
		return mapAttrs(v)
	case kind == reflect.Slice && v.Type().Elem() == reflect.TypeFor[byte]():
		return base64.StdEncoding.EncodeToString(v.Bytes()), nil
	case kind == reflect.Slice && v.Type().Elem() == reflect.TypeFor[Attr]():
		return v.Convert(reflect.TypeFor[Attrs]()).Interface(), nil
	case kind == reflect.Slice, kind == reflect.Array:
		list := make([]any, v.Len())
		for i := range list {
			list[i] = v.Index(i).Interface()
		}
		return list, nil
	}
	return nil, fmt.Errorf("a value of type %s cannot be stored; use a number, a boolean, text, or a slice or map of those", v.Type())
}

func mapAttrs(m reflect.Value) (Attrs, error) {
	attrs := make(Attrs, 0, m.Len())
	for key, value := range m.Seq2() {
		if key.Kind() == reflect.Interface {
			key = key.Elem()
		}
		attr := Attr{Value: value.Interface()}
		switch {
		case key.Kind() == reflect.String:
			attr.Name = key.String()
		case key.CanInt():
			attr.Name = strconv.FormatInt(key.Int(), 10)
		case key.CanUint():
			attr.Name = strconv.FormatUint(key.Uint(), 10)
		default:
			return nil, fmt.Errorf("a map of type %s cannot be stored; its keys must be text or integers", m.Type())
		}
		attrs = append(attrs, attr)
	}
	slices.SortFunc(attrs, func(a, b Attr) int { return strings.Compare(a.Name, b.Name) })
	return attrs, nil
}
