// Package syntax holds no code. Its folders have the scanners for what the formats
// are written in: rows of cells, XML, JSON and Python's literals.
//
// The XML and JSON scanners are our own for two reasons. Real files hold what the
// standard ones reject: control characters in XML, and Python's NaN and Infinity
// in JSON. And they allocate nothing for an edge. On 100,000 weighted edges,
// encoding/xml's RawToken takes about 8 times their CPU time with 19 allocations an
// edge, and encoding/json's Decoder about 5 times with 13. That was measured with
// Go 1.26 on an AMD EPYC, by
//
//	go test -bench . -cpu 1 ./formats/internal/syntax
package syntax
