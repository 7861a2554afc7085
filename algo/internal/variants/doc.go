// Package variants holds the published variants of label propagation, one in
// each file. docs/background/algorithms.md says how each paper is read, and the tests hold
// the code to slow versions of that reading.
package variants
