package config

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/commtag/commtag/internal/value/lazy"
)

func parseYAML(text string) (any, error) {
	var root, next yaml.Node
	dec := yaml.NewDecoder(strings.NewReader(text))
	if err := dec.Decode(&root); errors.Is(err, io.EOF) {
		return nil, nil
	} else if err != nil {
		return nil, yamlError(err)
	}
	for {
		if err := dec.Decode(&next); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, yamlError(err)
		}
		if next.Content[0].ShortTag() != "!!null" {
			return nil, fmt.Errorf("line %d starts a second YAML document; list all jobs in one", next.Line)
		}
	}
	if err := retag(&root); err != nil {
		return nil, err
	}
	var tree any
	if err := root.Decode(&tree); err != nil {
		return nil, yamlError(err)
	}
	return tree, nil
}

var quotedKey = lazy.Regexp(`mapping key "(\\.|[^"])*"`)

// yamlError rewords the messages that quote the input.
func yamlError(err error) error {
	if bad, ok := errors.AsType[*yaml.TypeError](err); ok {
		return errors.New("not valid YAML: " + quotedKey().ReplaceAllString(strings.Join(bad.Errors, "; "), "this key is"))
	}
	cause := strings.TrimPrefix(err.Error(), "yaml: ")
	if strings.Contains(cause, "anchor '") {
		cause = "a value that starts with * refers to no usable anchor; if it is text, put it in quotes"
	}
	if strings.Contains(cause, "cannot start any token") {
		cause += `; indent with spaces, and quote a value that starts with @, % or a backtick`
	}
	if strings.Contains(cause, "expected alphabetic or numeric") {
		cause += `; quote a value that starts with * or &`
	}
	return errors.New("not valid YAML: " + cause)
}

var leadingZero = lazy.Regexp(`^[-+]?0[0-9]+$`)

// retag keeps keys, dates and numbers such as the postcode 01234 as the text
// that was written. YAML would read the last as octal.
func retag(n *yaml.Node) error {
	if n.Style&yaml.TaggedStyle != 0 && n.Tag != "!!str" {
		return fmt.Errorf("line %d: a value that starts with ! must be in quotes", n.Line)
	}
	if n.Kind == yaml.ScalarNode && (n.Tag == "!!timestamp" || leadingZero().MatchString(n.Value)) {
		n.Tag = "!!str"
	}
	for i, child := range n.Content {
		if n.Kind == yaml.MappingNode && i%2 == 0 && child.Tag != "!!merge" {
			if child.Kind != yaml.ScalarNode {
				return fmt.Errorf("line %d: a key must be plain text; quote a value that starts with a bracket", child.Line)
			}
			child.Tag = "!!str"
		}
		if err := retag(child); err != nil {
			return err
		}
	}
	return nil
}
