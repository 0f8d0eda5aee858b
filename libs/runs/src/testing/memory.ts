import { bytesSource, readInput } from '#formats';
import { POLICY_DEFAULTS } from '#policy';
import { shippedSource } from '#product';
import { POLICY_BLOCK } from '#projection';
import { encodeMovements, encodeOuterScenarios, encodePolicies, encodeScenarios, parseSpec } from '#runs';

export const policy = (changes = {}) => ({
  ...POLICY_DEFAULTS,
  id: 'A',
  sex: 'M',
  ageMonths: 720,
  termMonths: 12,
  holdings: [{ fund: null, value: 100 }],
  ...changes,
});

function parse(kind, file) {
  if (kind === 'movements') return encodeMovements(file);
  if (kind === 'scenarios' || kind === 'outer') {
    const { content, chunks } = (kind === 'outer' ? encodeOuterScenarios : encodeScenarios)(file);
    return { content, chunks: [...chunks] };
  }
  if (kind !== 'portfolio') return { content: file, chunks: [] };
  const policies = file.map((row, i) => ({ row: i + 2, ...row }));
  const labels = [...new Set(policies.flatMap((row) => Object.keys(row.labels)))];
  const chunks = [];
  for (let i = 0; i < policies.length; i += POLICY_BLOCK)
    chunks.push(encodePolicies(policies.slice(i, i + POLICY_BLOCK)));
  return { content: { policies: policies.length, labels }, chunks };
}

/** A file's text, through the real reader. */
async function read(kind, name, text, options) {
  const policies = [];
  const { content, warnings } = await readInput(
    kind,
    bytesSource(name, text),
    options,
    (row) => void policies.push(row),
  );
  const stored = parse(kind, kind === 'portfolio' ? policies : content);
  return { content: kind === 'portfolio' ? content : stored.content, warnings, chunks: stored.chunks };
}

/** `files` holds, by name, a file's text or what a reader would give: a list of policies, a CurveFile and so on. */
function memoryCatalogue(files) {
  const stored = new Map(Object.values(files).flatMap((file) => [...(file?.catalogue?.stored ?? [])]));
  const readings = new Map();
  return {
    async reading({ name, kind, options = {}, shipped }) {
      if (kind === 'portfolio' && readings.has(name)) return readings.get(name);
      const file = shipped ? shippedSource(name).text : files[name];
      const {
        content,
        chunks,
        warnings = [],
      } = typeof file === 'string' ? await read(kind, name, file, options) : parse(kind, file);
      stored.set(name, chunks);
      readings.set(name, {
        id: name,
        datasetId: name,
        fileName: name,
        content,
        warnings,
        chunkCount: chunks.length,
      });
      return readings.get(name);
    },
    readings,
    stored,
    /** An earlier run is a `files` entry: `{ figures, basis }`. */
    run: async (runId) => files[runId],
    async *chunks({ reading, first, count }) {
      // An earlier run's portfolio is read without being asked for by name.
      if (!stored.has(reading)) stored.set(reading, parse('portfolio', files[reading]).chunks);
      yield* stored.get(reading).slice(first, first + count);
    },
  };
}

/** As a store may give JSON back: with its keys in another order. */
export const throughStore = (value) =>
  JSON.parse(JSON.stringify(value), (_key, entry) =>
    entry && typeof entry === 'object' && !Array.isArray(entry)
      ? Object.fromEntries(Object.entries(entry).reverse())
      : entry,
  );

export async function resolveInMemory(document, files) {
  const { kind, spec } = parseSpec(document);
  const catalogue = memoryCatalogue(files);
  const { basis, warnings } = await kind.resolve(throughStore(spec), catalogue);
  const ofFiles = [...catalogue.readings.values()].flatMap((reading) => reading.warnings);
  return { kind, catalogue, basis: throughStore(basis), warnings: [...ofFiles, ...warnings] };
}

/** A whole run. `deliver` may tamper with the list of shards. */
export async function runInMemory(document, files, deliver = (shards) => shards) {
  const resolved = await resolveInMemory(document, files);
  const { kind, catalogue } = resolved;
  for (let { basis } = resolved, stages = 1; ; stages++) {
    const shards = kind.plan(basis);
    const partials = async function* () {
      for (const { task, reads } of deliver(shards)) {
        const data = reads.map(() => []);
        for (const [i, range] of reads.entries())
          for await (const chunk of catalogue.chunks(range)) data[i].push(chunk);
        yield { task, partial: kind.compute(basis, task, data) };
      }
    };
    const tables = { policies: [], scenarios: [] };
    const write = async (table, columns, rows) => {
      for (const { id, figures } of rows) {
        tables[table].push({ id, ...Object.fromEntries(columns.map((column, i) => [column, figures[i]])) });
      }
    };
    const { figures, warnings = [], next } = await kind.combine(basis, partials(), { write });
    if (!next)
      return {
        figures,
        ...tables,
        warnings: [...resolved.warnings, ...warnings],
        shards,
        basis,
        catalogue,
        stages,
      };
    basis = throughStore(next);
  }
}

export const blackScholes = (sigma) => ({ model: { type: 'black-scholes', sigma } });

/** The smallest valuation of book.csv, with `changes`; those to `market` are merged into it. */
export const specOf = ({ market = {}, ...changes } = {}) => ({
  kind: 'valuation',
  valuationDate: '2026-09-30',
  portfolio: 'book.csv',
  market: { curve: { flatRate: 0.03 }, indices: { equity: blackScholes(0.2) }, ...market },
  assumptions: { mortality: 'none' },
  ...changes,
});
