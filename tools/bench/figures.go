package main

import (
	"math"
	"slices"

	"github.com/commtag/commtag/internal/collect/lists"
)

// figures are the numbers that one run gave, or their medians over several.
// A nested number of a JSON summary has a dotted name.
type figures map[string]float64

const (
	wallTime   = "wall" // of the whole process, in seconds
	peakMB     = "peak" // resident memory of the process
	readTime   = "seconds.read"
	linkTime   = "seconds.link"
	detectTime = "seconds.detect"
	bridgeTime = "seconds.bridges"
	writeTime  = "seconds.write"
)

func (f figures) collect(prefix string, object map[string]any) {
	for name, value := range object {
		switch value := value.(type) {
		case float64:
			f[prefix+name] = value
		case map[string]any:
			f.collect(prefix+name+".", value)
		}
	}
}

// ascending returns one figure of each run, sorted.
func ascending(runs []figures, name string) []float64 {
	values := lists.Map(runs, func(f figures) float64 { return f[name] })
	slices.Sort(values)
	return values
}

func medians(runs []figures) figures {
	result := figures{}
	for name := range runs[0] {
		values := ascending(runs, name)
		result[name] = (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	return result
}

func means(runs []figures) figures {
	result := figures{}
	for _, run := range runs {
		for name, value := range run {
			result[name] += value / float64(len(runs))
		}
	}
	return result
}

func geometricMean(values []float64) float64 {
	logSum := 0.0
	for _, value := range values {
		logSum += math.Log(value)
	}
	return math.Exp(logSum / float64(len(values)))
}
