package spark_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/internal/testenv/proxy"
)

const twoTriangles = "source,target\na,b\nb,c\nc,a\nx,y\ny,z\nz,x\nc,x\n"

// In each phase, a request is lost on its way, and then the reply to its repetition.
func TestARunSurvivesACutInEveryPhase(t *testing.T) {
	s := newSite(t)
	source := s.write("edges.csv", twoTriangles)
	s.write("nodes.csv/part-0.csv", "node,community,bridge,bridgeTo\na,70,false,\n")
	s.succeed(s.start("detect", source, "--previous", s.path("nodes.csv/part-0.csv"), "--start", "fresh", "-o", s.path("local.csv")))

	p := proxy.Start(t, strings.TrimPrefix(cluster.URI, "sc://"))
	var faults []*proxy.Fault
	markers := []string{"SET spark", "binaryFile", "SELECT value FROM", "CREATE DATABASE", "files/commtag_", "SELECT DISTINCT explode",
		"TRANSFORM(kind", "SELECT string(kind)", "AS bridgeTo, key", "USING csv", "USING text", "DROP DATABASE"}
	for _, marker := range markers {
		held := p.Hold(marker, 0)
		faults = append(faults, held, p.CutReply(marker, 0))
		go func() {
			select {
			case <-held.Struck():
				p.Cut()
				held.Release()
			case <-t.Context().Done():
			}
		}()
	}
	r := s.succeed(s.startOnSpark(source, "--spark", "sc://"+p.Address, "--previous", s.path("nodes.csv"), "-o", s.path("nodes.csv")))
	if got, want := s.rows("nodes.csv"), s.rows("local.csv"); !slices.Equal(got, want) || strings.Contains(r.Stderr, "warning") {
		t.Errorf("got %q, want %q and no warning: %s", got, want, r)
	}
	for i, fault := range faults {
		select {
		case <-fault.Struck():
		default:
			t.Errorf("cut %d at %q never happened", i%2+1, markers[i/2])
		}
	}
}

func TestAResultThatCannotBeWrittenIsKept(t *testing.T) {
	s := newSite(t)
	source := s.write("edges.csv", twoTriangles)
	r := s.startOnSpark(source, "-o", filepath.Join(s.write("a file", "x"), "nodes.parquet")).Wait()
	kept := regexp.MustCompile(`kept as Parquet in (.*); copy it`).FindStringSubmatch(r.Stderr)
	if r.Code != 1 || kept == nil {
		t.Fatal(r)
	}
	if r := s.succeed(s.start("detect", source, "--truth", kept[1])); !strings.Contains(r.Stdout+r.Stderr, "NMI 1.0000") {
		t.Error(r)
	}
	if err := os.RemoveAll(filepath.Dir(kept[1])); err != nil {
		t.Fatal(err)
	}
}

func TestTheSessionOutlastsASlowStatement(t *testing.T) {
	s := newSite(t)
	slow := s.write("slow", fmt.Sprintf("#!/bin/sh\nsleep %.0f\n", sessionTimeout.Seconds()+3))
	r := s.startOnSpark(s.write("edges.csv", twoTriangles), "--worker-binary", slow, "--spark-partitions", "1", "--max-edges", "1").Wait()
	if !strings.Contains(r.Stderr, "has 7 edges") {
		t.Error(r)
	}
}
