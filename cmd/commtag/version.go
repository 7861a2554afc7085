package main

import "runtime/debug"

// version is set for a release with -ldflags "-X main.version=v1.2.3".
var version string

// buildVersion falls back on what the Go tool recorded about the module.
func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
