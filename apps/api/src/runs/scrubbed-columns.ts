// A column that was emptied or pseudonymised before it was stored matches nothing, which would change the figures.
import { findName, InputError } from '#errors';
import type { Scrubbing } from '#formats';
import type { Store } from '#store';

interface Uses {
  readonly assumptions?: { readonly overrides?: readonly { readonly where: Record<string, unknown> }[] };
  readonly products?: readonly { readonly where?: Record<string, unknown> }[];
  readonly groupBy?: readonly string[];
  readonly entity?: { readonly productColumn?: string };
}

const PSEUDONYM = /^p[0-9a-f]{24}$/;

/** `spec` has been found sound. */
export async function refuseScrubbed(store: Store, datasetId: string, spec: unknown): Promise<void> {
  const { assumptions, products = [], groupBy = [], entity } = spec as Uses;
  const selecting = [...(assumptions?.overrides ?? []), ...products].flatMap(({ where = {} }) =>
    Object.entries(where),
  );
  const byPlainValues = selecting.filter(
    ([, values]) => ![values].flat().every((value) => PSEUDONYM.test(String(value))),
  );
  const needs = {
    drop: [
      ...selecting.map(([column]) => column),
      ...groupBy,
      ...(entity?.productColumn ? [entity.productColumn] : []),
    ],
    pseudonymise: byPlainValues.map(([column]) => column),
  };
  const { items } = await store.audit.list(
    { limit: 1000 },
    { subject: datasetId, action: 'dataset.uploaded' },
  );
  for (const { details } of items) {
    for (const how of ['drop', 'pseudonymise'] as const) {
      const column = needs[how].find((name) => findName((details as Scrubbing)[how] ?? [], name) >= 0);
      if (column === undefined) continue;
      const cause = `the column "${column}" was ${how === 'drop' ? 'dropped' : 'pseudonymised'} before the book was stored, but the specification needs it`;
      throw new InputError({ path: 'portfolio', cause });
    }
  }
}
