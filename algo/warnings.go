package algo

import "fmt"

// giantShare is the share of the nodes above which one community is "most of
// the graph". Two uneven camps, a common and true result, stay below it.
const giantShare = 0.7

// minGiant keeps toy graphs from drawing the warning.
const minGiant = 10

func warnings(res *Result, r *run) []string {
	isDefault := res.Algorithm == algorithms[0].name
	var list []string
	if !res.Converged {
		remedy := "raise --max-sweeps"
		if !isDefault {
			remedy += ", or try the algorithm " + algorithms[0].name
		}
		list = append(list, fmt.Sprintf("%s did not converge (the cap on sweeps is %d); %s", res.Algorithm, r.maxSweeps, remedy))
	}
	if share := float64(res.Largest) / float64(r.g.Order()); share > giantShare && res.Largest >= minGiant {
		remedy := "try the algorithm " + algorithms[0].name + ", which holds large communities back"
		switch {
		case r.minSize > 1:
			remedy = "try a lower --min-size"
		case isDefault:
			remedy = "the graph may have no finer structure; a higher --param resolution forces smaller communities"
		}
		list = append(list, fmt.Sprintf("one community holds %.0f%% of the nodes; %s", 100*share, remedy))
	}
	return list
}
