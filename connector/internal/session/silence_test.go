package session

import "testing"

func TestOnlyTheReadersOfARoutingTableCount(t *testing.T) {
	server := func(role string, addresses ...any) any { return map[string]any{"role": role, "addresses": addresses} }
	single := []any{server("WRITE", "a"), server("READ", "a"), server("ROUTE", "a")}
	cluster := []any{server("WRITE", "a"), server("READ", "b", "c"), server("ROUTE", "a", "b", "c")}
	if one, two := countReaders(single), countReaders(cluster); one != 1 || two != 2 {
		t.Errorf("got %d and %d readers, want 1 and 2", one, two)
	}
}
