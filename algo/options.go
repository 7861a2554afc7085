package algo

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Options choose and tune the algorithm and the bridge rule. The zero value
// runs multilevel with the share rule on all cores.
type Options struct {
	// Algorithm names one of [Algorithms]. Empty means multilevel.
	Algorithm string
	// Params holds the algorithm's parameters as text, such as "alpha": "0.5".
	Params map[string]string
	// Bridges names one of [BridgeRules]. Empty means the algorithm's default.
	Bridges string
	// BridgeParams holds the bridge rule's parameters as text.
	BridgeParams map[string]string

	// Seed decides every random choice. Zero is a seed like any other.
	Seed uint64
	// Threads is the most threads to use. Zero means all cores.
	Threads int
	// MaxSweeps caps each loop over the nodes. Zero means 100.
	MaxSweeps int
	// MinSize makes each smaller community join its strongest neighbour.
	MinSize int

	// Start holds an earlier result: a community for each node, or
	// graph.NoCommunity for a new one. multilevel keeps it wherever a change
	// would gain little; the other algorithms ignore it. Nil starts afresh.
	Start []int64

	// Progress, if set, is told the number of sweeps so far. The total is not
	// known in advance and is given as 0. Calls are never concurrent.
	Progress func(done, total int64)
}

const defaultMaxSweeps = 100

// Validate reports every unknown name and every value out of range, with what
// is allowed in its place.
func (o Options) Validate() error {
	_, err := o.plan()
	return err
}

// A plan is Options with the names looked up and the parameters parsed.
type plan struct {
	algorithm            algorithm
	rule                 bridgeRule
	params, bridgeParams values
}

func (o Options) plan() (plan, error) {
	var p plan
	var errs [3]error
	p.algorithm, errs[0] = lookUp("algorithm", algorithms, o.Algorithm, algorithms[0].name)
	if errs[0] == nil {
		p.params, errs[0] = parseParams(p.algorithm.name, p.algorithm.params, o.Params)
	}
	p.rule, errs[1] = lookUp("bridge rule", bridgeRules, o.Bridges, p.algorithm.defaultRule())
	if errs[0] == nil && p.rule.name == overlapRule.name && p.algorithm.rule != overlapRule.name {
		errs[1] = fmt.Errorf("%s finds no overlaps for the bridge rule %s to report; use %s or %s",
			p.algorithm.name, overlapRule.name, shareRule.name, energyRule.name)
	}
	if errs[1] == nil {
		owner, allowed := "the bridge rule "+p.rule.name, p.rule.params
		if p.algorithm.bridgeParams != nil && p.rule.name != p.algorithm.defaultRule() {
			owner += " with " + p.algorithm.name
			allowed = slices.Concat(allowed, p.algorithm.bridgeParams)
		}
		p.bridgeParams, errs[1] = parseParams(owner, allowed, o.BridgeParams)
	}
	errs[2] = errors.Join(
		notNegative("threads", o.Threads, "0 for all cores"),
		notNegative("max sweeps", o.MaxSweeps, fmt.Sprint("0 for the default of ", defaultMaxSweeps)),
		notNegative("min size", o.MinSize, "0 for no minimum"))
	return p, errors.Join(errs[:]...)
}

func notNegative(name string, value int, zero string) error {
	if value < 0 {
		return fmt.Errorf("%s is %d; use a positive number, or %s", name, value, zero)
	}
	return nil
}

func lookUp[T interface{ info() Info }](kind string, table []T, name, fallback string) (found T, err error) {
	if name == "" {
		name = fallback
	}
	var names []string
	for _, row := range table {
		if row.info().Name == name {
			return row, nil
		}
		names = append(names, row.info().Name)
	}
	return found, fmt.Errorf("unknown %s %q; use one of %s", kind, name, strings.Join(names, ", "))
}
