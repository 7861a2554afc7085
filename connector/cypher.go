package connector

import "github.com/commtag/commtag/internal/bolt"

// JobLabel is the label of the nodes in which commtag keeps its job records.
// No Selection includes them.
const JobLabel = bolt.JobLabel

// CommunityLabel is on the nodes that commtag keeps for communities, beside the
// label that the user chose. No Selection includes them or their relationships.
const CommunityLabel = bolt.CommunityLabel

// CheckName reports why name cannot serve as a label, type or property name.
func CheckName(name string) error { return bolt.CheckName(name) }

// Quote returns a label, type or property name as Cypher text. Any name is
// safe: one that [CheckName] refuses gives text that the server will refuse.
func Quote(name string) string { return bolt.Quote(name) }

// IDOf returns the Cypher for the internal id of a node or a relationship, as [Snapshot.ID] has it.
func IDOf(variable string) string { return bolt.IDOf(variable) }
