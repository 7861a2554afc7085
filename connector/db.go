package connector

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/notifications"

	"github.com/commtag/commtag/internal/bolt"
)

// A DB is a pool of connections to one database. It is safe for concurrent use.
type DB struct {
	pools  *pools // nil unless Open made the DB
	config Config
	// All sessions share the bookmarks, so that a cluster's readers see our writes.
	bookmarks neo4j.BookmarkManager
}

const connectTimeout = 15 * time.Second

// Open connects to the database and checks that it answers. It tries once.
func Open(ctx context.Context, c Config) (*DB, error) {
	address, err := c.address()
	if err != nil {
		return nil, err
	}
	tlsConfig, err := c.tlsConfig()
	if err != nil {
		return nil, err
	}
	credentials, err := c.credentials()
	if err != nil {
		return nil, err
	}
	db := &DB{pools: new(pools), config: c, bookmarks: neo4j.NewBookmarkManager(neo4j.BookmarkManagerConfig{})}
	db.pools.newDriver = func() (neo4j.DriverWithContext, error) {
		return neo4j.NewDriverWithContext(address.String(), credentials, func(d *config.Config) {
			d.TlsConfig = tlsConfig
			d.UserAgent = "commtag"
			d.TelemetryDisabled = true
			d.ReadBufferSize = 1 << 18
			d.FetchSize = neo4j.FetchAll
			d.ConnectionAcquisitionTimeout = connectTimeout
			d.ConnectionLivenessCheckTimeout = time.Minute
			d.NotificationsMinSeverity = notifications.DisabledLevel
		})
	}
	if err := db.ping(ctx); err != nil {
		db.Close()
		return nil, err
	}
	return db, nil
}

// ping runs a first statement, checks the server's version, and pins the
// database to the one that answered.
func (db *DB) ping(ctx context.Context) error {
	limited, cancel := context.WithTimeout(ctx, retryFor)
	defer cancel()
	var summary neo4j.ResultSummary
	try := func() error {
		return db.attempt(limited, txOptions{mode: neo4j.AccessModeRead, unwatched: true}, func(ctx context.Context, tx *transaction) (err error) {
			_, summary, err = tx.describe(ctx, "RETURN 1", nil)
			return err
		})
	}
	err := try()
	for bolt.Overloaded(err) && bolt.Pause(limited, time.Second/2) { // it is there, but busy
		err = try()
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil:
		if summary.Database() != nil {
			db.config.Database = summary.Database().Name()
		}
		return db.config.checkVersion(summary.Server().Agent())
	case limited.Err() != nil && !bolt.Overloaded(err):
		return db.describe(errSilent)
	case strings.Contains(err.Error(), "notification filtering"): // which the driver refuses before 5.7
		return db.config.tooOld("a Neo4j older than 5.7")
	case neo4j.IsUsageError(err): // such as an HTTP port
		return fmt.Errorf("connecting to %s: %w", db.config, err)
	}
	return db.describe(err)
}

// checkVersion refuses a server, such as "Neo4j/5.20.0", that cannot parse our
// statements. Those from 5.23 to 5.25 can, though they are not tested.
func (c Config) checkVersion(agent string) error {
	var major, minor int
	if n, _ := fmt.Sscanf(agent, "Neo4j/%d.%d", &major, &minor); n == 2 && (major < 5 || major == 5 && minor < 23) {
		return c.tooOld(strings.Replace(agent, "/", " ", 1))
	}
	return nil
}

func (c Config) tooOld(version string) error {
	return fmt.Errorf("%s is %s, but the oldest version that commtag supports is Neo4j 5.26", c, version)
}

// Close closes all connections.
func (db *DB) Close() error { return db.pools.close() }

// Server returns the server's scheme, host and port.
func (db *DB) Server() string { return db.config.String() }

// Database returns the database's name, also where the Config left it out.
func (db *DB) Database() string { return db.config.Database }
