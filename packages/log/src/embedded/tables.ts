/** "EXDT", which tells this file from any other SQLite database. */
export const APPLICATION_ID = 0x45584454;

export const FORMAT_VERSION = 1;

/** A batch is first `staged`, where no reader looks. A commit moves only its id to `committed`. */
export const TABLES = `
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT_VERSION};

  CREATE TABLE topics (name TEXT PRIMARY KEY, partitions INTEGER NOT NULL) STRICT, WITHOUT ROWID;

  CREATE TABLE batches (id INTEGER PRIMARY KEY, bytes BLOB NOT NULL) STRICT;

  CREATE TABLE staged (
    writer TEXT, batch INTEGER, topic TEXT NOT NULL, partition INTEGER NOT NULL, count INTEGER NOT NULL,
    PRIMARY KEY (writer, batch)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE committed (
    topic TEXT, partition INTEGER, next INTEGER, first INTEGER NOT NULL, batch INTEGER NOT NULL,
    PRIMARY KEY (topic, partition, next)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE writers (name TEXT PRIMARY KEY, epoch INTEGER NOT NULL) STRICT, WITHOUT ROWID;

  CREATE TABLE progress (
    reader TEXT, topic TEXT, partition INTEGER, next INTEGER NOT NULL,
    PRIMARY KEY (reader, topic, partition)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE schemas (id INTEGER PRIMARY KEY, text TEXT NOT NULL UNIQUE) STRICT;

  CREATE TABLE subjects (name TEXT, schema INTEGER, PRIMARY KEY (name, schema)) STRICT, WITHOUT ROWID;
`;
