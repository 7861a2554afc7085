package similar

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
)

const (
	keptDirections = 16
	// Fitting takes so many edges for each number of the vectors.
	edgesPerNumber = 10
	// The ridge is this share of the mean variance.
	ridgeShare = 0.01
)

// directions returns those in which linked nodes agree most, each scaled by its agreement ρ.
// They solve XᵀAX v = ρ XᵀDX v, where X has the vectors, A is the adjacency and D the degrees.
// It returns nil if there are too few edges, or if they agree in no direction.
//
// gonum's last digits depend on the processor. The panel keeps only the first four.
func (s *sample) directions(ctx context.Context) *points.Panel {
	linked, spread, edges := s.moments()
	width := s.set.Width
	if edges < edgesPerNumber*width || ctx.Err() != nil {
		return nil
	}
	// The ridge keeps directions in which next to nothing varies from being blown up. It differs
	// from place to place so that no two ρ are equal, which would leave the choice to rounding.
	ridge := ridgeShare*mat.Trace(spread)/float64(width) + 1
	for i := range width {
		spread.SetSym(i, i, spread.At(i, i)+ridge*(1+float64(i)/float64(width)))
	}
	var root mat.Cholesky
	var upper, whiten mat.TriDense
	if !root.Factorize(spread) {
		return nil
	}
	root.UTo(&upper)
	if whiten.InverseTri(&upper) != nil {
		return nil
	}
	var whitened, vectors mat.Dense
	var eigen mat.EigenSym
	whitened.Product(whiten.T(), linked, &whiten)
	if !eigen.Factorize(mat.NewSymDense(width, whitened.RawMatrix().Data), true) {
		return nil
	}
	eigen.VectorsTo(&vectors)
	vectors.Mul(&whiten, &vectors)

	const negligible = 1e-3
	var kept [][]float64
	for j, rho := range slices.Backward(eigen.Values(nil)) {
		if rho < negligible || len(kept) == keptDirections {
			break
		}
		kept = append(kept, scaled(mat.Col(nil, j, &vectors), min(rho, 1)))
	}
	if kept == nil {
		return nil
	}
	return points.NewPanel(kept, width)
}

// scaled multiplies an eigenvector by a factor, and settles its sign.
func scaled(vector []float64, factor float64) []float64 {
	largest := slices.MaxFunc(vector, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	for i := range vector {
		vector[i] *= math.Copysign(factor, largest)
	}
	return vector
}

// moments returns XᵀAX and XᵀDX for the centred vectors, and the number of edges behind them.
// All sums are of integers, and so exact in whatever way gonum forms them.
func (s *sample) moments() (linked *mat.Dense, spread *mat.SymDense, edges int) {
	width, rows := s.set.Width, max(1, len(s.members))
	own, around, weighted := mat.NewDense(rows, width, nil), mat.NewDense(rows, width, nil), mat.NewDense(rows, width, nil)
	mean := s.mean()
	for j := range mean {
		mean[j] = math.Round(mean[j])
	}
	for i, v := range s.members {
		degree, sum := 0.0, around.RawRowView(i)
		for w, weight := range s.arcs(v) {
			edges++
			degree += weight
			for j, x := range s.set.Row(w) {
				sum[j] += weight * (float64(x) - mean[j])
			}
		}
		for j, x := range s.set.Row(v) {
			own.Set(i, j, float64(x)-mean[j])
			weighted.Set(i, j, degree*own.At(i, j))
		}
	}
	var oneWay, product mat.Dense
	oneWay.Mul(own.T(), around)
	product.Mul(own.T(), weighted)
	linked = &mat.Dense{}
	linked.Add(&oneWay, oneWay.T())
	linked.Scale(0.5, linked)
	return linked, mat.NewSymDense(width, product.RawMatrix().Data), edges / 2
}
