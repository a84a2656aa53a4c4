import {
  nameOf,
  requireBreaks,
  tryOverrides,
  waitFor,
  type Decider,
  type OverrideRequest,
  type TriedOverrides,
} from '@exdate/operations';
import { expectedReference, publish, type Deployment } from '@exdate/runtime';
import type { Connection } from './connect.ts';
import { withServices } from './with-services.ts';

/** Tries overrides on a copy of the book, and sends them only if it takes them. An embedded log books them at once. */
export async function override(
  deployment: Deployment,
  connection: Connection,
  request: OverrideRequest,
  decider: Decider,
): Promise<TriedOverrides> {
  requireBreaks(nameOf(request), await expectedReference(deployment));
  const send = async (): Promise<TriedOverrides> => {
    const tried = await tryOverrides(deployment, request, decider);
    await publish(deployment, [tried.overrides]);
    return tried;
  };
  if (!('data' in connection)) return waitFor(deployment, 'intake').then(send);
  return withServices(deployment, async (catchUp) => {
    await catchUp();
    const sent = await send();
    await catchUp();
    return sent;
  });
}
