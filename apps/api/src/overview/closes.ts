// Which runs stand for each entity and date.
import type { Approval, CapitalRun } from '#store';
import { isSameName } from '../approvals/independence.js';

/** Of several on one date, the earlier in this list covers more of the entity. */
export const CLOSING_KINDS = ['entity', 'quarter', 'capital'];

export interface Closes {
  readonly name: string;
  /** One for each date, oldest first. */
  readonly approved: readonly CapitalRun[];
  /** That of the latest date. */
  readonly latest: CapitalRun;
  /** The completed quarter that the next should follow: of the latest date, the approved one if there is one. */
  readonly toFollow?: CapitalRun;
  /** For each date and kind, the newest completed run, unless it or a later one is approved. Oldest date first. */
  readonly unapproved: readonly CapitalRun[];
}

const rank = ({ kind }: CapitalRun): number => CLOSING_KINDS.indexOf(kind);

const firstOfEach = (runs: readonly CapitalRun[], key: (run: CapitalRun) => string): CapitalRun[] =>
  [...new Map(runs.toReversed().map((run) => [key(run), run])).values()].sort((a, b) =>
    a.valuationDate.localeCompare(b.valuationDate),
  );

/** `runs` are newest first. */
export function closesOf(
  runs: readonly CapitalRun[],
  standing: readonly Pick<Approval, 'runId'>[],
): Closes[] {
  const entities: CapitalRun[][] = [];
  for (const run of runs) {
    const entity = entities.find(([first]) => isSameName(first.entity, run.entity));
    if (entity) entity.push(run);
    else entities.push([run]);
  }
  const stands = new Set(standing.map(({ runId }) => runId));
  return entities
    .map((own) => {
      const ranked = own.toSorted((a, b) => rank(a) - rank(b));
      const date = ({ valuationDate }: CapitalRun): string => valuationDate;
      const completed = own.filter(({ status }) => status === 'completed');
      // A restated run is neither the close nor waiting.
      const current = ranked.filter(({ id, wasApproved }) => stands.has(id) || !wasApproved);
      const quarters = current.filter(({ kind, status }) => kind === 'quarter' && status === 'completed');
      return {
        name: own[0].entity,
        approved: firstOfEach(
          ranked.filter(({ id }) => stands.has(id)),
          date,
        ),
        latest: firstOfEach(current, date).at(-1) ?? own[0],
        toFollow: firstOfEach(
          quarters.toSorted((a, b) => Number(stands.has(b.id)) - Number(stands.has(a.id))),
          date,
        ).at(-1),
        unapproved: firstOfEach(completed, (run) => `${run.valuationDate} ${run.kind}`).filter(
          ({ wasApproved }) => !wasApproved,
        ),
      };
    })
    .sort((a, b) => Number(!a.name) - Number(!b.name) || a.name.localeCompare(b.name, 'en'));
}
