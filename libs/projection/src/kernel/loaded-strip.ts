import type { Curve, ScenarioSet } from '#market';
import { Bonds } from './bonds.js';
import { asWhole, type Heap } from './heap.js';
import { kernel } from './instance.js';
import { ExposureField, STRIP } from './layout.js';
import type { LoadedBook } from './loaded-book.js';

/** `live` scenarios of a block, from `start`. */
export interface Strip {
  readonly block: ScenarioSet;
  readonly start: number;
  readonly live: number;
}

/** Addresses. */
interface ShiftedCurve {
  readonly shift: number;
  readonly deflators: number;
}

function exposuresOf(weights: readonly number[], tangents: readonly number[]): Float64Array {
  const held = [...weights.keys()].filter((index) => weights[index] !== 0);
  const records = new Float64Array((held.length + 1) * ExposureField.Size);
  held
    .sort((a, b) => Math.sign(tangents[b]) - Math.sign(tangents[a]))
    .forEach((index, i) => {
      const at = i * ExposureField.Size;
      records[at + ExposureField.Index] = asWhole(index);
      records[at + ExposureField.Weight] = weights[index];
      records[at + ExposureField.Tangent] = asWhole(tangents[index]);
    });
  return records;
}

/** Room in the kernel's memory for one strip of scenarios, as the book's funds see them. */
export class LoadedStrip {
  /** Address of the funds' tables of growth, and the bytes of each table. */
  readonly growth: number;
  readonly tableBytes: number;
  /** By fund: the address of its list of `ExposureField` records. */
  readonly exposures: number;
  readonly bonds: Bonds;
  private readonly kernel = kernel();
  private readonly curves = new Map<Float64Array, ShiftedCurve>();
  private readonly indexCount: number;
  private readonly fundWeights: number[];
  private readonly paths: number;
  private readonly factors: number;
  /** A table for the state of rates, and then for each index's log tangent in turn. */
  private readonly scratch: number;
  /** By fund and index: the address of the tangent of its growth, or 0. */
  private readonly tangents: number[][];

  /** `sample` is any block of the tile's scenarios, which shows what they all hold. */
  constructor(
    private readonly heap: Heap,
    private readonly book: LoadedBook,
    curve: Curve,
    sample: ScenarioSet,
    wantsTangents: boolean,
  ) {
    const { funds, months } = book;
    const length = (months + 1) * STRIP;
    this.tableBytes = length * 8;
    this.indexCount = funds[0].length;
    this.fundWeights = funds.map((weights) => heap.append(weights));
    this.paths = heap.reserve(length);
    this.factors = heap.reserve(this.indexCount * length);
    this.growth = heap.reserve(funds.length * length);
    this.scratch = heap.zeros(length);
    this.bonds = new Bonds(heap, book, curve, sample.rates);
    if (this.bonds.fixed) this.bonds.price(this.scratch);

    this.tangents = funds.map((weights) =>
      weights.map((weight, index) =>
        wantsTangents && weight !== 0 && sample.volatilityTangents?.[index] ? heap.reserve(length) : 0,
      ),
    );
    const lists = funds.map((weights, fund) => heap.append(exposuresOf(weights, this.tangents[fund])));
    this.exposures = heap.append(lists.map(asWhole));
  }

  load(strip: Strip): void {
    const { kernel, paths, scratch } = this;
    const { block, live } = strip;
    const { months, funds } = this.book;
    for (let index = 0; index < this.indexCount; index++) {
      this.copy(strip, block.levels[index]);
      kernel.loadIndex(paths, live, months, this.factors + index * this.tableBytes);
    }
    this.fundWeights.forEach((weights, fund) =>
      kernel.growFund(weights, this.indexCount, this.factors, months, this.growth + fund * this.tableBytes),
    );
    this.copy(strip, block.deflators);
    kernel.loadDeflators(paths, live, months);
    for (const { shift, deflators } of this.curves.values()) kernel.shiftDeflators(shift, months, deflators);
    if (block.rates && this.bonds.count > 0) {
      this.copy(strip, block.rates.state);
      kernel.transpose(paths, live, months, scratch);
      this.bonds.price(scratch);
    }
    block.volatilityTangents?.forEach((logTangents, index) => {
      if (!logTangents || !this.tangents.some((fund) => fund[index])) return;
      this.copy(strip, logTangents);
      kernel.transpose(paths, live, months, scratch);
      const factors = this.factors + index * this.tableBytes;
      this.tangents.forEach((tangents, fund) => {
        if (!tangents[index]) return;
        const growth = this.growth + fund * this.tableBytes;
        kernel.growTangent(funds[fund][index], factors, scratch, growth, months, tangents[index]);
      });
    });
  }

  /** Makes room for the deflators under a `Pass.CurveShift`, which each `load` then fills. */
  addCurve(curveShift: Float64Array): ShiftedCurve {
    let curve = this.curves.get(curveShift);
    if (!curve) {
      curve = { shift: this.heap.append(curveShift), deflators: this.heap.reserve(this.tableBytes / 8) };
      this.curves.set(curveShift, curve);
    }
    return curve;
  }

  private copy({ block, start, live }: Strip, series: Float64Array): void {
    const width = this.book.months + 1;
    for (let lane = 0; lane < live; lane++) {
      const from = (start + lane) * (block.months + 1);
      this.heap.write(this.paths + lane * width * 8, series.subarray(from, from + width));
    }
  }
}
