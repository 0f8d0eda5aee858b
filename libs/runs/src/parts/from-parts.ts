import { InputError } from '#errors';
import { decodeFrame, encodeFrame } from '../codec/frame.js';
import { pack, unpack } from '../codec/named-arrays.js';
import { keyOf, mapValues } from '../common/records.js';
import type { ResultSink } from '../common/rows.js';
import type { Part, ShardData, Stage } from './part.js';
import type { Shard } from './shard.js';

export interface PartTask {
  readonly part: string;
  readonly task: unknown;
}

type AnyStage<Outcome> = Pick<Stage<never, Outcome>, 'conclude'> & {
  readonly parts: Readonly<Record<string, Part>>;
};

/** An input error, so that the run fails at once: no retry can mend it. */
const otherRelease = (): InputError =>
  new InputError(
    'the run was started by a release of Highwater that cuts its work differently; submit it again',
  );

const planOf = (parts: Readonly<Record<string, Part>>): Shard<PartTask>[] =>
  Object.entries(parts).flatMap(([part, own]) =>
    own.plan().map((shard) => ({ ...shard, task: { part, task: shard.task } })),
  );

/** A run kind's `plan`, `compute` and `combine`, from the stage that a basis is at. */
export function fromParts<Basis, Outcome>(stageOf: (basis: Basis) => AnyStage<Outcome>) {
  return {
    plan: (basis: Basis): Shard<PartTask>[] => planOf(stageOf(basis).parts),

    compute(basis: Basis, { part, task }: PartTask, data: ShardData): Uint8Array {
      const { parts } = stageOf(basis);
      if (!Object.hasOwn(parts, part)) throw otherRelease();
      const { shape, values } = pack(parts[part].compute(task, data));
      return encodeFrame({ part, shape }, { values });
    },

    async combine(
      basis: Basis,
      partials: AsyncIterable<{ task: PartTask; partial: Uint8Array }>,
      sink: ResultSink,
    ): Promise<Outcome> {
      const stage = stageOf(basis);
      const planned = planOf(stage.parts);
      const joins = mapValues(stage.parts, (part) => part.join(sink));
      const missing = ({ label }: Shard): Error =>
        new Error(`a partial is missing or out of order: ${label}`);
      let next = 0;
      for await (const { task, partial } of partials) {
        const key = keyOf(task);
        if (key !== keyOf(planned[next]?.task))
          throw planned.slice(next).some((shard) => keyOf(shard.task) === key)
            ? missing(planned[next])
            : otherRelease();
        const { header, arrays } = decodeFrame<{ part?: string; shape: string }, 'values'>(partial);
        if (header.part !== task.part) throw otherRelease();
        await joins[task.part].add(task.task, unpack({ shape: header.shape, values: arrays.values }));
        next++;
      }
      if (next < planned.length) throw missing(planned[next]);
      return stage.conclude(mapValues(joins, (join) => join.finish()) as never, sink);
    },
  };
}
