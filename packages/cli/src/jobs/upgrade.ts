import type { SettingsFact } from '@exdate/book';
import { previewUpgrade, type UpgradePreview } from '@exdate/history';
import { Refused } from '@exdate/operations';
import { expectedReference, journalledReference, lagOf, publish, type Deployment } from '@exdate/runtime';
import type { Connection } from './connect.ts';
import { withServices } from './with-services.ts';

export interface Upgraded {
  /** The edition that the log was on, or was about to be on. */
  readonly from: number;
  /** What was booked. Undefined on Kafka, where the running services book it. */
  readonly booked?: UpgradePreview;
  /** Inputs that were sent before it have not been journalled, so the upgrade may come first. */
  readonly mayOvertake: boolean;
}

/** Sends settings that name an edition. On an embedded log it also books all that was sent, before and after. */
export async function upgrade(
  deployment: Deployment,
  connection: Connection,
  settings: SettingsFact & { readonly edition: number },
): Promise<Upgraded> {
  const from = (await expectedReference(deployment)).edition.rulebook.edition;
  const isUpgrade = settings.edition > from;
  const hasNews =
    isUpgrade ||
    Object.entries(settings).some(
      ([name, value]) => !['type', 'edition'].includes(name) && (value ?? null) !== null,
    );
  const send = (): Promise<void> => publish(deployment, hasNews ? [[settings]] : []);

  if (!isUpgrade || !('data' in connection)) {
    const mayOvertake = isUpgrade && (await lagOf(deployment, 'intake')) > 0;
    await send();
    return { from, mayOvertake };
  }
  const booked = await withServices(deployment, async (catchUp) => {
    await catchUp();
    const effect = await previewUpgrade(deployment);
    await send();
    await catchUp();
    return effect;
  });
  if ((await journalledReference(deployment)).edition.rulebook.edition < settings.edition)
    throw new Refused(
      'The upgrade was rejected by an intake of an earlier release, which is still running on this log. Stop it, and upgrade again.',
    );
  return { from, booked, mayOvertake: false };
}
