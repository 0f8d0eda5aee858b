import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { shippedSource } from '#product';
import { type InputReference, type ProductsSpec, type ReadingOptions } from '#runs';
import { Store, type RunInput, type StoredReading } from '#store';
import { Threads } from '../threads/threads.service.js';
import { DatasetsService } from './datasets.service.js';

/** The actor that stores a shipped product, on its first use. */
const SHIPPER = 'highwater';

@Injectable()
export class ProductsService {
  constructor(
    private readonly store: Store,
    private readonly datasets: DatasetsService,
    private readonly threads: Threads,
  ) {}

  /** As the datasets' own, but a shipped product is an input too. A run that is repeated keeps its `earlier` text. */
  async reading(reference: InputReference, earlier?: RunInput): Promise<StoredReading> {
    if (!reference.shipped) return this.datasets.reading(reference, earlier?.fileName);
    const { datasetId, fileName } = earlier ?? (await this.keepShipped(reference.name));
    return this.datasets.reading({ ...reference, name: datasetId }, fileName);
  }

  /** An upload's options, with a specification's `products` turned into what the reader needs of them. */
  async optionsOf<Query extends { products?: ProductsSpec }>({
    products,
    ...query
  }: Query): Promise<Omit<Query, 'products'> & Pick<ReadingOptions, 'products'>> {
    const catalogue = { reading: (reference: InputReference) => this.reading(reference) };
    const forReader = products && (await this.threads.run('products', products, catalogue));
    return { ...query, ...(forReader && { products: forReader }) };
  }

  private async keepShipped(name: string): Promise<Pick<RunInput, 'datasetId' | 'fileName'>> {
    const { file, text } = shippedSource(name);
    const bytes = Buffer.from(text);
    const datasetId = createHash('sha256').update(bytes).digest('hex');
    if (!(await this.store.datasets.find(datasetId)))
      await this.datasets.keep(SHIPPER, { kind: 'product', name: file }, Readable.from([bytes]));
    return { datasetId, fileName: file };
  }
}
