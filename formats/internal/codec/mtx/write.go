package mtx

import (
	"math/big"

	"github.com/commtag/commtag/formats/internal/codec/edgelist"
	"github.com/commtag/commtag/formats/internal/emit"
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/graph"
)

// Write writes a sparse matrix: general for a directed graph, else symmetric.
// Parallel edges repeat their entry.
func Write(w *emit.Writer, d *graph.Document) {
	w.Lost.Attrs("graph attributes", d.Attrs)
	numbers, field, symmetry := ident.Numbers(d, 1, w.Lost), fieldOf(d, w.Lost), "symmetric"
	if d.Directed {
		symmetry = "general"
	}
	w.Printf("%%%%MatrixMarket matrix coordinate %s %s\n%d %d %d\n", field, symmetry, len(d.Nodes), len(d.Nodes), len(d.Edges))
	for _, e := range emit.Each(w, d.Edges) {
		row, column := numbers[e.Source], numbers[e.Target]
		if !d.Directed && row < column {
			row, column = column, row
		}
		w.Int(row)
		w.Put(" ")
		w.Int(column)
		if field != "pattern" {
			weight, _ := e.Attrs.Get("weight")
			var ok bool
			if w.Buf, ok = edgelist.AppendNumber(append(w.Buf, ' '), weight); !ok {
				w.Lost.Add("edges without a weight among others with one, which got the weight 1")
				w.Put("1")
			}
		}
		w.Put("\n")
	}
}

func fieldOf(d *graph.Document, lost *loss.Report) string {
	var integers, reals bool
	for _, e := range d.Edges {
		lost.Attrs("edge attributes", e.Attrs, "weight")
		weight, given := e.Attrs.Get("weight")
		switch weight.(type) {
		case int64, *big.Int:
			integers = true
		case float64:
			reals = true
		default:
			if given {
				lost.Add(edgelist.NonNumericWeights)
			}
		}
	}
	switch {
	case integers && reals:
		lost.Add("integer weights among real ones, which became reals")
		return "real"
	case reals:
		return "real"
	case integers:
		return "integer"
	}
	return "pattern"
}
