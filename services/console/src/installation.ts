import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

// Once built, this code is in dist/, beside the page and the replay's entry point.
const isSource = import.meta.url.endsWith('.ts');
const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const PAGE_FOLDER = near(isSource ? '../../../dist/console' : './console');

export const REPLAY_PROCESS = isSource
  ? {
      script: near('./replays/process.ts'),
      execArgv: ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href],
    }
  : { script: near('./console-replay.js'), execArgv: [] };
