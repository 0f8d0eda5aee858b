import { ConflictException, GoneException, Injectable } from '@nestjs/common';
import { Store, isActive, type Removal, type Repositories, type Run } from '#store';

/** Removals and restorations take turns. */
export const REMOVALS_LOCK = 'removals';
/** The files that are worth archiving. Others are small, and serve many runs. */
const BULKY = ['portfolio', 'scenarios'];
const PERSONAL = ['portfolio', 'movements'];

export interface Removed {
  /** Those whose bytes, parsed forms and previews are gone. */
  readonly datasets: readonly string[];
  /** Those whose rows by policy are gone. Their totals remain. */
  readonly runs: readonly string[];
}

export const describeRemoval = (id: string, { how, at, reason }: Removal): string =>
  `${id} was ${how} on ${at.slice(0, 10)} (${reason})${how === 'archived' ? '. Import its bundle to bring it back' : ''}`;

/** Gives the runs that use a dataset or a run, unless one of them is still at work with it. */
async function idleUsers({ runs }: Repositories, id: string): Promise<Run[]> {
  const users = await runs.using(id);
  const active = users.find(isActive);
  if (active) throw new ConflictException(`Run ${active.id} is using ${id}. Wait for it, or cancel it`);
  return users;
}

@Injectable()
export class RemovalsService {
  constructor(private readonly store: Store) {}

  /** A file, and the rows by policy of every run that valued it. Asking again removes nothing more. */
  erase(actor: string, datasetId: string, reason: string): Promise<Removed> {
    return this.store.exclusively(REMOVALS_LOCK, async (tx) => {
      await tx.datasets.lock(datasetId);
      if ((await tx.removals.find(datasetId))?.how === 'erased') return { datasets: [], runs: [] };
      // A shipped product that was erased could never be stored again.
      if ((await tx.datasets.find(datasetId))?.kind === 'product')
        throw new ConflictException('A product cannot be erased');
      if ((await tx.bases.all()).some((basis) => basis.datasetId === datasetId))
        throw new ConflictException('A version of a basis cannot be erased');
      const users = await idleUsers(tx, datasetId);
      for (const { id, inputs } of users) {
        const other = inputs.find((input) => input.datasetId === datasetId && !PERSONAL.includes(input.kind));
        if (other)
          throw new ConflictException(
            `Run ${id} uses it as ${other.path}. Of the files that runs use, only a book can be erased, or its movements`,
          );
        await idleUsers(tx, id);
      }
      const removed = { datasets: [datasetId], runs: users.map(({ id }) => id) };
      await tx.removals.remove(actor, 'erased', removed, { reason });
      return removed;
    });
  }

  /** A completed run's rows by policy, and those of its large files that no other run needs. */
  archive(actor: string, run: Run, bundle: { location: string; bundleHash: string }): Promise<Removed> {
    return this.store.exclusively(REMOVALS_LOCK, async (tx) => {
      if (await tx.removals.find(run.id)) return { datasets: [], runs: [] };
      await idleUsers(tx, run.id);
      const datasets: string[] = [];
      const bulky = run.inputs.filter(({ kind }) => BULKY.includes(kind)).map(({ datasetId }) => datasetId);
      for (const id of new Set(bulky)) {
        await tx.datasets.lock(id);
        const others = (await tx.runs.using(id)).filter(
          (other) => other.id !== run.id && (isActive(other) || other.status === 'completed'),
        );
        if ((await tx.removals.of(others.map((other) => other.id))).size === others.length) datasets.push(id);
      }
      const removed = { datasets, runs: [run.id] };
      await tx.removals.remove(actor, 'archived', removed, {
        reason: bundle.location,
        bundleHash: bundle.bundleHash,
      });
      return removed;
    });
  }

  /** Refuses if any of these datasets or runs is gone. */
  async requirePresent(ids: readonly string[]): Promise<void> {
    for (const [id, removal] of await this.store.removals.of(ids))
      throw new GoneException(describeRemoval(id, removal));
  }

  /** Refuses if a run's stored basis names a parsed input that is gone. */
  async requireReadings({ id, inputs }: Run): Promise<void> {
    if (await this.store.datasets.hasReadings(inputs.map(({ readingId }) => readingId))) return;
    await this.requirePresent(inputs.map(({ datasetId }) => datasetId));
    throw new GoneException(
      `The inputs of run ${id} have been read anew since it was archived. Replay it, and use the replay`,
    );
  }

  /** An erased file does not come back, by upload or in a bundle. */
  async refuseErased(datasetId: string, { removals }: Repositories = this.store): Promise<void> {
    const removal = await removals.find(datasetId);
    if (removal?.how === 'erased') throw new GoneException(describeRemoval(datasetId, removal));
  }
}
