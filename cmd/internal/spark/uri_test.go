package spark

import (
	"context"
	"io"
	"net"
	"reflect"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func TestAURIIsReadAsInPySpark(t *testing.T) {
	t.Setenv("USER", "me")
	t.Setenv("SPARK_CONNECT_USER_AGENT", "")
	got, err := parseURI("sc://[::1]/;token=a+b%3B%3D;use_ssl=false;user_id=ann;X-Cluster=c%201;session_id=x;")
	want := endpoint{"[::1]:15002", true, "a+b;=", "ann", "commtag", map[string]string{"x-cluster": "c 1", "authorization": "Bearer a+b;="}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	for _, rest := range []string{"/;token=secret==", "/;token=", "/;secret", "/;Token=secret", "/;use_ssl=1", "/;USE_SSL=true", "/;usessl=true",
		";token=secret", "/?token=secret", "?token=secret", "/token=secret", "/;token=secret%", "/;a=b#;token=secret", "/; token=secret", ":99999", ":secret@h"} {
		if _, err := parseURI("sc://h" + rest); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: got %v", rest, err)
		}
	}
}

func TestATokenTurnsTLSOn(t *testing.T) {
	const handshake, preface = 0x16, 'P'
	for parameters, want := range map[string]byte{"/;token=YWJjZA%3D%3D": handshake, "/;use_ssl=True": handshake, "/;use_ssl=false": preface, "": preface} {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		ended := make(chan error)
		go func() {
			_, err := connect(ctx, Options{URI: "sc://" + listener.Addr().String() + parameters})
			listener.Close()
			ended <- err
		}()
		var first [1]byte
		conn, err := listener.Accept()
		if err == nil {
			_, err = io.ReadFull(conn, first[:])
			conn.Close()
		}
		cancel()
		if failure := <-ended; err != nil || first[0] != want {
			t.Errorf("%q: the first byte is %#x, want %#x (%v, %v)", parameters, first[0], want, err, failure)
		}
	}
}

func TestErrorsAreExplained(t *testing.T) {
	s := &session{endpoint: endpoint{address: "h:1"}}
	// Spark 3.5 sends no class beside the text.
	if class := classOf(s.explain(t.Context(), status.Error(codes.Internal, "[PATH_NOT_FOUND] Path does not exist: x."))); class != "PATH_NOT_FOUND" {
		t.Errorf("the class is %q", class)
	}
	chain := status.Error(codes.Unavailable, `connection error: desc = "transport: Error while dialing: dial tcp 127.0.0.1:1: connect: connection refused"`)
	if text := s.explain(t.Context(), chain).Error(); !strings.HasPrefix(text, "cannot reach Spark Connect at h:1: connection refused; check") {
		t.Error(text)
	}
}
