package spark

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/apache/spark-connect-go/spark/client/channel"
	"github.com/apache/spark-connect-go/spark/sparkerrors"
	"github.com/apache/spark-connect-go/spark/sql"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/commtag/commtag/internal/remedy"
)

// A session is a connection to Spark Connect. The Go client calls itself experimental,
// so this file alone knows it.
type session struct {
	*channel.BaseBuilder
	useTLS bool
	conn   *grpc.ClientConn
	spark  sql.SparkSession
	id     string // which the client chooses, and shows only in its requests
}

// errURI does not repeat the URI, which may hold a token.
var errURI = remedy.Errorf("%s takes a Spark Connect URI: sc://HOST:PORT, or sc://HOST:PORT/;token=TOKEN", remedy.Spark)

func newSession(uri string) (*session, error) {
	address, err := channel.NewBuilder(uri)
	if err != nil {
		return nil, errURI
	}
	return &session{BaseBuilder: address, useTLS: address.Token() != "" || strings.Contains(uri, ";use_ssl=true")}, nil
}

func (s *session) address() string { return net.JoinHostPort(s.Host(), strconv.Itoa(s.Port())) }

func (s *session) open(ctx context.Context) (err error) {
	s.spark, err = sql.NewSessionBuilder().WithChannelBuilder(s).Build(ctx)
	return s.explain(ctx, err)
}

// Build replaces the client's own connection, which takes no message above 4 MiB.
func (s *session) Build(context.Context) (conn *grpc.ClientConn, err error) {
	transport := insecure.NewCredentials()
	if s.useTLS {
		transport = credentials.NewTLS(&tls.Config{MinVersion: tls.VersionTLS12})
	}
	s.conn, err = grpc.NewClient(s.address(), grpc.WithTransportCredentials(transport),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(1<<30)),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 6 * time.Minute}), // gRPC servers refuse pings within five
		grpc.WithStreamInterceptor(func(ctx context.Context, desc *grpc.StreamDesc, cc *grpc.ClientConn, method string, next grpc.Streamer, opts ...grpc.CallOption) (grpc.ClientStream, error) {
			stream, err := next(ctx, desc, cc, method, opts...)
			return watchedStream{stream, s}, err
		}))
	return s.conn, err
}

// Headers adds the token to those of the URI.
func (s *session) Headers() map[string]string {
	headers := s.BaseBuilder.Headers()
	if s.Token() != "" {
		headers["authorization"] = "Bearer " + s.Token()
	}
	return headers
}

type watchedStream struct {
	grpc.ClientStream
	session *session
}

func (w watchedStream) SendMsg(m any) error {
	if request, ok := m.(interface{ GetSessionId() string }); ok {
		w.session.id = request.GetSessionId()
	}
	return w.ClientStream.SendMsg(m)
}

// exec runs a statement that returns nothing.
func (s *session) exec(ctx context.Context, statement string) error {
	_, err := s.spark.Sql(ctx, statement)
	return s.explain(ctx, err)
}

// query returns rows whose columns must all be text. A null is "".
func (s *session) query(ctx context.Context, statement string) ([][]string, error) {
	frame, err := s.spark.Sql(ctx, statement)
	if err != nil {
		return nil, s.explain(ctx, err)
	}
	rows, err := frame.Collect(ctx)
	if err != nil {
		return nil, s.explain(ctx, err)
	}
	texts := make([][]string, len(rows))
	for i, row := range rows {
		for _, value := range row.Values() {
			text, _ := value.(string)
			texts[i] = append(texts[i], text)
		}
	}
	return texts, nil
}

// A clusterError is Spark's own account of a failure, with its stack trace.
type clusterError struct{ class, text string }

func (e *clusterError) Error() string {
	const most = 500
	line, _, _ := strings.Cut(e.text, "\n")
	if len(line) > most {
		line = strings.ToValidUTF8(line[:most], "") + "..."
	}
	return "Spark: " + line
}

// explain drops the client's own words, which repeat the whole statement.
func (s *session) explain(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	cause, ok := errors.AsType[*sparkerrors.SparkError](err)
	if !ok {
		cause = sparkerrors.FromRPCError(err)
	}
	text := cause.Message
	if s.Token() != "" {
		text = strings.ReplaceAll(text, s.Token(), "***")
	}
	switch cause.Code {
	case codes.Unavailable, codes.Unimplemented:
		return remedy.Errorf("cannot reach Spark Connect at %s: %s; check that its server is running, and %s", s.address(), text, remedy.Spark)
	case codes.Unauthenticated, codes.PermissionDenied:
		return remedy.Errorf("Spark Connect at %s refused the login: %s; check the token in %s", s.address(), text, remedy.Spark)
	}
	return &clusterError{cause.ErrorClass, text}
}

// The calls below are part of the protocol, but the client lacks them.

const service = "/spark.connect.SparkConnectService/"

// request builds a message of the protocol from its JSON form.
func (s *session) request(name string, fields map[string]any) (proto.Message, error) {
	kind, err := protoregistry.GlobalTypes.FindMessageByName(protoreflect.FullName("spark.connect." + name + "Request"))
	if err != nil {
		return nil, err
	}
	fields["sessionId"], fields["userContext"] = s.id, map[string]any{"userId": s.User()}
	text, err := json.Marshal(fields)
	if err != nil {
		return nil, err
	}
	message := kind.New().Interface()
	return message, protojson.Unmarshal(text, message)
}

func (s *session) withHeaders(ctx context.Context) context.Context {
	return metadata.NewOutgoingContext(ctx, metadata.New(s.Headers()))
}

func (s *session) call(ctx context.Context, name string, fields map[string]any) error {
	request, err := s.request(name, fields)
	if err != nil {
		return err
	}
	return s.explain(ctx, s.conn.Invoke(s.withHeaders(ctx), service+name, request, new(emptypb.Empty)))
}

// interrupt cancels the session's queries, which would otherwise outlive the client.
func (s *session) interrupt(ctx context.Context) error {
	return s.call(ctx, "Interrupt", map[string]any{"interruptType": "INTERRUPT_TYPE_ALL"})
}

// close ignores failure, since the server drops an idle session in the end.
func (s *session) close(ctx context.Context) {
	if s.id != "" {
		_ = s.call(ctx, "ReleaseSession", map[string]any{})
	}
	if s.conn != nil {
		_ = s.conn.Close()
	}
}

// addFile sends a file to every executor, for as long as the session lasts.
func (s *session) addFile(ctx context.Context, name string, content io.Reader, size int64) error {
	chunkSize := min(1<<20, (size+1)/2) // the server fails on a file that comes in one chunk
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := s.conn.NewStream(s.withHeaders(ctx), &grpc.StreamDesc{ClientStreams: true}, service+"AddArtifacts")
	if err != nil {
		return s.explain(ctx, err)
	}
	buffer := make([]byte, chunkSize)
	for sent := int64(0); sent < size; sent += chunkSize {
		data := buffer[:min(chunkSize, size-sent)]
		if _, err := io.ReadFull(content, data); err != nil {
			return fmt.Errorf("reading the workers' binary: %w", err)
		}
		chunk := map[string]any{"data": data, "crc": crc32.ChecksumIEEE(data)}
		fields := map[string]any{"chunk": chunk}
		if sent == 0 {
			fields = map[string]any{"beginChunk": map[string]any{
				"name": "files/" + name, "totalBytes": size, "numChunks": (size + chunkSize - 1) / chunkSize, "initialChunk": chunk,
			}}
		}
		request, err := s.request("AddArtifacts", fields)
		if err != nil {
			return err
		}
		if stream.SendMsg(request) != nil {
			break // the reply says why
		}
	}
	_ = stream.CloseSend() // which never fails
	return s.explain(ctx, stream.RecvMsg(new(emptypb.Empty)))
}
