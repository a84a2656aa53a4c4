import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { State } from '../src/api/shapes.ts';
import { queryString, type Parameters } from './address.ts';
import { ask, messageOf, Refusal } from './api.ts';

export interface Pulse {
  readonly connection: 'connecting' | 'live' | 'lost' | 'locked';
  readonly state?: State;
}

const POLL_MS = 1_000;
const PATIENCE_MS = 10_000;

/** Changes whenever what the console would answer may have. */
export const Version = createContext('');

/** It polls: a stream for each tab would soon use up the six connections that a browser allows one host. */
export function usePulse(attempt: number): Pulse {
  const [pulse, setPulse] = useState<Pulse>({ connection: 'connecting' });
  useEffect(() => {
    let isWanted = true;
    const beat = async (): Promise<void> => {
      try {
        const state = await ask<State>('state', {}, { signal: AbortSignal.timeout(PATIENCE_MS) });
        const next: Pulse = { connection: 'live', state };
        setPulse((last) => (JSON.stringify(last) === JSON.stringify(next) ? last : next));
      } catch (error) {
        if (error instanceof Refusal && error.status === 401) return setPulse({ connection: 'locked' });
        setPulse(({ state }) => ({ connection: 'lost', state }));
      }
      if (isWanted) setTimeout(() => void beat(), POLL_MS);
    };
    void beat();
    return () => void (isWanted = false);
  }, [attempt]);
  return pulse;
}

export interface Asked<Answer> {
  readonly answer?: Answer;
  readonly error?: string;
  /** The answer is to an earlier question, and stays so that the page does not jump. */
  readonly isStale: boolean;
}

/** Loads an answer, and again whenever `question` or the book changes. */
export function useLive<Answer>(
  question: string,
  load: (signal: AbortSignal) => Promise<Answer>,
): Asked<Answer> {
  const version = useContext(Version);
  const [last, setLast] = useState<{ question?: string; answer?: Answer; error?: string }>({});
  const reload = useRef(() => {});

  useEffect(() => {
    const left = new AbortController();
    // One load at a time, so that a slow answer still arrives while the book keeps moving.
    let [isLoading, isDue] = [false, false];
    const run = async (): Promise<void> => {
      isDue = true;
      if (isLoading) return;
      isLoading = true;
      while (isDue && !left.signal.aborted) {
        isDue = false;
        const outcome = await load(left.signal).then(
          (answer) => ({ answer }),
          (error: unknown) => ({ error: messageOf(error) }),
        );
        if (!left.signal.aborted) setLast({ question, ...outcome });
      }
      isLoading = false;
    };
    reload.current = () => void run();
    return () => left.abort();
  }, [question]);
  useEffect(() => reload.current(), [question, version]);

  const isStale = last.question !== question;
  return { answer: last.answer, error: isStale ? undefined : last.error, isStale };
}

export function useAnswer<Answer>(route: string, parameters: Parameters = {}): Asked<Answer> {
  return useLive(route + queryString(parameters), (signal) => ask<Answer>(route, parameters, { signal }));
}
