package session

import (
	"errors"
	"io"
	"net"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/internal/bolt"
)

// Retryable reports whether err is a failure that may pass by itself.
func Retryable(err error) bool {
	if lost, ok := errors.AsType[*neo4j.ConnectivityError](err); ok {
		return !Untrusted(lost) && !CertificateRefused(lost)
	}
	serverErr, ok := errors.AsType[*neo4j.Neo4jError](err)
	if !ok || bolt.Terminated(err) {
		return false
	}
	const deletedMeanwhile = "Neo.ClientError.Statement.EntityNotFound"
	return serverErr.Code == deletedMeanwhile || bolt.Timeout(err) || serverErr.IsRetriable()
}

// asConnectivityError marks the lost connections that the driver passes on as plain errors:
// those cut within a reply or the handshake.
func asConnectivityError(err error) error {
	if err == nil || neo4j.IsConnectivityError(err) {
		return err
	}
	if strings.Contains(err.Error(), "(offered: []bolt.protocolVersion{})") {
		err = io.ErrUnexpectedEOF
	}
	if _, ofNetwork := errors.AsType[*net.OpError](err); ofNetwork || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return &neo4j.ConnectivityError{Inner: err}
	}
	return err
}

// Untrusted reports whether the server's certificate was refused. It goes by
// the text, because the driver's errors hide their causes.
func Untrusted(err error) bool { return strings.Contains(err.Error(), "x509:") }

// CertificateRefused reports whether the server wants a client certificate, or another one.
func CertificateRefused(err error) bool {
	_, alert, _ := strings.Cut(err.Error(), "remote error: tls: ")
	return strings.Contains(alert, "certificate")
}
