import { Injectable, NotFoundException } from '@nestjs/common';
import { InputError } from '#errors';
import type { ProductText } from '#formats';
import { FUNCTIONS, KEYWORDS, NAMES, SHIPPED_PRODUCTS, shippedSource } from '#product';
import { Store } from '#store';
import { DatasetsService } from '../datasets/datasets.service.js';
import { Threads } from '../threads/threads.service.js';

export interface ProductEntry {
  /** A shipped product's name, or a dataset's id. */
  readonly id: string;
  readonly fileName: string;
  readonly name: string | null;
  readonly shipped: boolean;
  /** The last completed run that read it, other than a replay. */
  readonly lastRun: { readonly runId: string; readonly submittedAt: string } | null;
}

export interface ProductLibrary {
  readonly items: ProductEntry[];
  /** What every formula may use. */
  readonly vocabulary: { readonly word: string; readonly example?: string }[];
}

const NEWEST_DATASETS = 1000;

@Injectable()
export class LibraryService {
  /** By dataset, whose text never changes. */
  private readonly names = new Map<string, string | null>();

  constructor(
    private readonly store: Store,
    private readonly datasets: DatasetsService,
    private readonly threads: Threads,
  ) {}

  async list(): Promise<ProductLibrary> {
    const items: ProductEntry[] = [];
    for (const { id, kind, name, removed } of (await this.datasets.list({ limit: NEWEST_DATASETS })).items) {
      if (kind !== 'product' || removed) continue;
      if (!this.names.has(id)) this.names.set(id, await this.nameOf(id));
      const filter = { dataset: id, status: 'completed', replays: false } as const;
      const run = (await this.store.runs.list({ limit: 1 }, filter)).items.at(0);
      const lastRun = run ? { runId: run.id, submittedAt: run.submittedAt.toISOString() } : null;
      items.push({ id, fileName: name, name: this.names.get(id) ?? null, shipped: false, lastRun });
    }
    for (const id of SHIPPED_PRODUCTS)
      items.push({ id, fileName: shippedSource(id).file, name: id, shipped: true, lastRun: null });
    const vocabulary = [
      ...[...KEYWORDS, ...NAMES.keys()].map((word) => ({ word })),
      ...[...FUNCTIONS].map(([word, { example }]) => ({ word, example })),
    ];
    return { items, vocabulary };
  }

  /** A bundle may bring a file that today's reader refuses. */
  private async nameOf(id: string): Promise<string | null> {
    try {
      return await this.threads.run('productName', await this.text(id));
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  }

  async text(id: string): Promise<string> {
    if (SHIPPED_PRODUCTS.includes(id)) return shippedSource(id).text;
    const { kind, removed } = await this.datasets.get(id);
    // Another kind of file may hold policyholders' data, which this route must not give out.
    if (kind !== 'product' || removed) throw new NotFoundException(`No product has the id "${id}"`);
    const { content } = await this.datasets.reading({ kind, name: id, path: [] });
    return (content as ProductText).text;
  }
}
