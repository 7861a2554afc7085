// Package proxy stands between a client and a test's own server, and makes
// the network fail at a chosen point of their conversation. A point is named
// by bytes that the client sends, such as a part of a query, so that tests
// need no timing.
package proxy

import (
	"bytes"
	"context"
	"net"
	"sync"
	"testing"
)

// A Proxy forwards TCP connections from a loopback port.
type Proxy struct {
	// Address is the host and port that clients connect to.
	Address string

	target  string
	running sync.WaitGroup

	mu     sync.Mutex
	links  map[*link]bool
	faults []*Fault
	dark   bool // new connections get no answer
}

// Start returns a proxy for the server at target, which lasts as long as the test.
func Start(t testing.TB, target string) *Proxy {
	t.Helper()
	p := &Proxy{target: target, links: map[*link]bool{}}
	p.Address = listen(t, &p.running, func(client net.Conn) { p.serve(t.Context(), client) })
	return p
}

// listen serves the clients of a loopback port, whose address it returns. The test ends only when running does.
func listen(t testing.TB, running *sync.WaitGroup, serve func(client net.Conn)) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	running.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			running.Go(func() { serve(client) })
		}
	})
	t.Cleanup(func() {
		listener.Close()
		running.Wait()
	})
	return listener.Addr().String()
}

// A Fault waits for the client to send its marker.
type Fault struct {
	marker     []byte
	skip       int
	kind       faultKind
	replyBytes int  // that CutReply lets pass
	spent      bool // it has taken effect, and does so only once; guarded by Proxy.mu

	struck, released chan struct{}
	strike, release  func()
}

type faultKind int

const (
	hold faultKind = iota
	cutReply
	silence
	orphan
)

// Struck is closed once the fault has taken effect.
func (f *Fault) Struck() <-chan struct{} { return f.struck }

// Release ends a hold, and sends on whatever it has kept back.
func (f *Fault) Release() { f.release() }

// Hold lets skip requests that contain marker pass, and keeps the later ones
// from the server until Release. Other connections are not held up.
func (p *Proxy) Hold(marker string, skip int) *Fault { return p.add(hold, marker, skip, 0) }

// CutReply cuts the first reply of more than n bytes to a request that contains
// marker. The client gets n bytes, and then the connection is closed.
func (p *Proxy) CutReply(marker string, n int) *Fault { return p.add(cutReply, marker, 0, n) }

// Silence lets skip requests that contain marker pass. The next reaches the server,
// but from then on its connection carries nothing, and stays open at both ends.
func (p *Proxy) Silence(marker string, skip int) *Fault { return p.add(silence, marker, skip, 0) }

// Orphan lets skip requests that contain marker pass. It takes the whole of the
// next, and closes its connection on the client's side only. The server gets the
// request on Release, and carries it out with nobody waiting for the reply.
func (p *Proxy) Orphan(marker string, skip int) *Fault { return p.add(orphan, marker, skip, 0) }

// SilenceAll silences every open connection for good, as a firewall that has
// forgotten them does. newOnes says whether later ones get no answer either.
func (p *Proxy) SilenceAll(newOnes bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.dark = newOnes
	for l := range p.links {
		l.deaf, l.mute = true, true
	}
}

func (p *Proxy) add(kind faultKind, marker string, skip, replyBytes int) *Fault {
	f := &Fault{
		kind: kind, marker: []byte(marker), skip: skip, replyBytes: replyBytes,
		struck: make(chan struct{}), released: make(chan struct{}),
	}
	f.strike = sync.OnceFunc(func() { close(f.struck) })
	f.release = sync.OnceFunc(func() { close(f.released) })
	p.mu.Lock()
	defer p.mu.Unlock()
	p.faults = append(p.faults, f)
	return f
}

// Cut closes every open connection. What is held never reaches the server.
func (p *Proxy) Cut() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for l := range p.links {
		l.close()
	}
}

// A link is a client's connection and the one to the server that carries it on.
type link struct {
	client, server net.Conn
	close          func()

	cutBy      *Fault // guarded by Proxy.mu, as are the next
	allowance  int    // the bytes of reply still to pass, with cutBy
	answered   bool   // the server has spoken since the client last did
	deaf, mute bool   // requests and replies, respectively, go no further
	orphaned   bool   // replies are read and dropped
}

func (p *Proxy) serve(ctx context.Context, client net.Conn) {
	server, err := new(net.Dialer).DialContext(ctx, "tcp", p.target)
	if err != nil {
		client.Close()
		return
	}
	ctx, cancel := context.WithCancel(ctx)
	l := &link{client: client, server: server, close: func() {
		client.Close()
		server.Close()
		cancel()
	}}
	p.mu.Lock()
	p.links[l], l.deaf, l.mute = true, p.dark, p.dark
	p.mu.Unlock()

	p.running.Go(func() { p.forwardRequests(ctx, l); cancel() })
	p.running.Go(func() { p.forwardReplies(ctx, l); cancel() })
	<-ctx.Done()
	l.close()

	p.mu.Lock()
	delete(p.links, l)
	p.mu.Unlock()
}

const (
	bufferSize    = 64 << 10
	longestMarker = 256
)

func (p *Proxy) forwardRequests(ctx context.Context, l *link) {
	// A marker may straddle two reads, so the end of each is kept.
	buffer, kept := make([]byte, longestMarker+bufferSize), 0
	for {
		n, err := l.client.Read(buffer[kept:])
		if err != nil {
			return
		}
		seen := buffer[:kept+n]
		holding, deaf := p.trigger(l, seen, kept)
		if deaf {
			continue
		}
		for _, f := range holding {
			if f.kind == orphan {
				l.orphan(ctx, f, seen[kept:])
				return
			}
			select {
			case <-f.released:
			case <-ctx.Done():
				return
			}
		}
		if _, err := l.server.Write(seen[kept:]); err != nil {
			return
		}
		kept = copy(buffer, seen[max(0, len(seen)-longestMarker):])
	}
}

// orphan reads the rest of a request that begins with head, and carries out f.
func (l *link) orphan(ctx context.Context, f *Fault, head []byte) {
	// An auto-commit request ends with PULL {n: -1}, and the client then waits.
	request, buffer := bytes.Clone(head), make([]byte, bufferSize)
	for !bytes.HasSuffix(request, []byte("\xb1\x3f\xa1\x81n\xff\x00\x00")) {
		n, err := l.client.Read(buffer)
		if err != nil {
			return
		}
		request = append(request, buffer[:n]...)
	}
	l.client.Close()
	f.strike()
	select {
	case <-f.released:
		_, _ = l.server.Write(request) // the server may be down by now
		<-ctx.Done()
	case <-ctx.Done():
	}
}

// trigger applies the faults whose marker ends in seen[fresh:], and returns
// those that hold the request, and whether it is to be dropped.
func (p *Proxy) trigger(l *link, seen []byte, fresh int) (holding []*Fault, deaf bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if l.deaf {
		return nil, true
	}
	if l.answered { // so this is another request
		l.cutBy, l.answered = nil, false
	}
	for _, f := range p.faults {
		if !bytes.Contains(seen[max(0, fresh-len(f.marker)+1):], f.marker) {
			continue
		}
		f.skip--
		switch {
		case f.skip >= 0 || f.spent:
		case f.kind == hold:
			f.strike()
			holding = append(holding, f)
		case f.kind == cutReply:
			l.cutBy, l.allowance = f, f.replyBytes
		case f.kind == silence:
			f.strike()
			f.spent, l.mute = true, true
		case f.kind == orphan:
			f.spent, l.orphaned = true, true
			holding = append(holding, f)
		}
	}
	return holding, false
}

func (p *Proxy) forwardReplies(ctx context.Context, l *link) {
	buffer := make([]byte, bufferSize)
	for {
		n, err := l.server.Read(buffer)
		if err != nil {
			return
		}
		p.mu.Lock()
		mute, orphaned := l.mute, l.orphaned
		p.mu.Unlock()
		if orphaned {
			continue
		}
		if mute { // the server's buffers fill up, as they do when packets are lost
			<-ctx.Done()
			return
		}
		n, cutBy := p.allow(l, n)
		if cutBy != nil {
			cutBy.strike()
		}
		if _, err := l.client.Write(buffer[:n]); err != nil || cutBy != nil {
			return
		}
	}
}

// allow returns how many of n bytes of reply may pass, and the fault that cuts
// the link after them, if any.
func (p *Proxy) allow(l *link, n int) (int, *Fault) {
	p.mu.Lock()
	defer p.mu.Unlock()
	l.answered = true
	if l.cutBy != nil && !l.cutBy.spent && n > l.allowance {
		l.cutBy.spent = true
		return l.allowance, l.cutBy
	}
	l.allowance -= n
	return n, nil
}
