import { join } from 'node:path';
import Database from 'libsql';
import { GalleyError, hasCode, messageOf } from '../../core/errors.js';
import { createLocalScheduler } from './local-scheduler.js';
import { previewFolder } from './preview-folder.js';
import {
  assertSchema,
  type Entry,
  type JobTable,
  type KeyValueStore,
  SCHEMA_VERSION,
  type Store,
} from './store.js';

const SCHEMA = `
  BEGIN;
  CREATE TABLE jobs (key TEXT PRIMARY KEY, id TEXT NOT NULL, lane TEXT NOT NULL, due INTEGER NOT NULL, entry TEXT NOT NULL);
  CREATE INDEX jobs_by_lane ON jobs (lane, due);
  CREATE TABLE notes (name TEXT PRIMARY KEY, value TEXT NOT NULL);
  PRAGMA user_version = ${SCHEMA_VERSION};
  COMMIT;`;

/** The store of one machine: a libsql database and a folder of previews. */
export function embeddedStore(dataDir: string, onError: (error: unknown) => void): Store {
  const database = openDatabase(join(dataDir, 'queue.db'));
  return {
    jobs: jobTable(database),
    turns: createLocalScheduler(onError),
    notes: noteTable(database),
    previews: previewFolder(dataDir),
    close: async () => close(database),
  };
}

function openDatabase(path: string): Database.Database {
  let database: Database.Database | undefined;
  try {
    database = new Database(path);
    // The lock is held until the process ends, however it ends. So a job that is found at start-up is
    // running nowhere, and resumes at once. The timeout lets a restart overlap the end of the last run.
    database.exec('PRAGMA busy_timeout = 2000; PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT;');
    database.exec('PRAGMA synchronous = FULL');
    const [version = 0] = database.prepare('PRAGMA user_version').raw().get() as number[];
    if (version === 0) database.exec(SCHEMA);
    else assertSchema(version, path);
    return database;
  } catch (error) {
    if (error instanceof GalleyError) {
      if (database) close(database);
      throw error;
    }
    throw new GalleyError(
      hasCode(error, 'SQLITE_BUSY')
        ? `Another Galley is using ${path}. Give each its own GALLEY_DATA_DIR, or share a queue with REDIS_URL.`
        : `Cannot open the queue ${path}: ${messageOf(error)}. If it is damaged, move it away: Galley makes a new one.`,
    );
  }
}

/** libsql keeps the file open until its statements are collected, so the lock is given up by hand. */
function close(database: Database.Database): void {
  database.exec('PRAGMA locking_mode = NORMAL; SELECT count(*) FROM sqlite_master;');
  database.close();
}

function jobTable(database: Database.Database): JobTable {
  const put = database.prepare('INSERT OR REPLACE INTO jobs VALUES (?, ?, ?, ?, ?)');
  const update = database.prepare('UPDATE jobs SET due = ?, entry = ? WHERE key = ? AND id = ?');
  const remove = database.prepare('DELETE FROM jobs WHERE key = ? AND id = ?');
  const first = column<string>(database, 'SELECT entry FROM jobs WHERE lane = ? ORDER BY due, rowid LIMIT 1');
  const lanes = column<string>(database, 'SELECT lane FROM jobs GROUP BY lane ORDER BY min(due)');
  const size = column<number>(database, 'SELECT count(*) FROM jobs');
  return {
    put: async (entry) => void put.run(entry.key, entry.id, entry.lane, entry.dueAt, JSON.stringify(entry)),
    update: async (entry) => void update.run(entry.dueAt, JSON.stringify(entry), entry.key, entry.id),
    remove: async ({ key, id }) => void remove.run(key, id),
    first: async (lane) => first(lane).map((text) => JSON.parse(text) as Entry)[0],
    lanes: async () => lanes(),
    size: async () => size()[0] ?? 0,
  };
}

function noteTable(database: Database.Database): KeyValueStore {
  const get = column<string>(database, 'SELECT value FROM notes WHERE name = ?');
  const set = database.prepare('INSERT OR REPLACE INTO notes VALUES (?, ?)');
  const remove = database.prepare('DELETE FROM notes WHERE name = ?');
  return {
    get: async (name) => get(name).map((text) => JSON.parse(text))[0],
    set: async (name, value) => void set.run(name, JSON.stringify(value)),
    delete: async (name) => void remove.run([name]),
  };
}

/** A query for one column. */
function column<T>(database: Database.Database, sql: string): (...values: string[]) => T[] {
  const statement = database.prepare(sql).raw();
  return (...values) => (statement.all(values) as [T][]).map(([value]) => value);
}
