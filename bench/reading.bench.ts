import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { readPortfolio, type Source } from '#formats';
import { printTable, type Benchmark } from './benchmark.js';

const SIZES = [100_000, 1_000_000];
const ROWS_A_CHUNK = 1000;
const MOST_BYTES_A_POLICY = 8;

/** Written as it is read, so that the file itself takes no memory. */
const book = (policies: number): Source => ({
  name: 'book.csv',
  // eslint-disable-next-line @typescript-eslint/require-await -- there is nothing to wait for
  async *open() {
    yield Buffer.from(
      'policy_id,sex,age,term_months,account_value,base_fee,living_type,living_base,region\n',
    );
    for (let first = 0; first < policies; first += ROWS_A_CHUNK) {
      let text = '';
      for (let i = first; i < first + ROWS_A_CHUNK; i++)
        text += `VA-${String(i).padStart(12, '0')},F,${40 + (i % 30)},120,${i % 9973}.25,0.015,maturity,10000,North\n`;
      yield Buffer.from(text);
    }
  },
});

/** The bytes that are still in use, on the heap and in buffers. */
function liveBytes(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // Buffers are freed one collection after their owners.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const reading: Benchmark = {
  name: 'reading',
  description: 'the time and the memory that it takes to read an in-force file',
  async run() {
    const results = [];
    for (const size of SIZES) {
      const start = process.cpuUsage();
      let [seen, bytes] = [0, NaN];
      await readPortfolio(book(size), { valuationDate: '2026-09-30' }, () => {
        if (++seen === size) bytes = liveBytes();
      });
      const { user, system } = process.cpuUsage(start);
      results.push({ size, bytes, seconds: (user + system) / 1e6 });
    }
    printTable([
      ['Policies', 'Processor seconds', 'MB in use at the last row'],
      ...results.map(({ size, seconds, bytes }) => [
        size.toLocaleString('en-US'),
        seconds.toFixed(1),
        (bytes / 1e6).toFixed(1),
      ]),
    ]);
    const [small, large] = results;
    const growth = (large.bytes - small.bytes) / (large.size - small.size);
    console.log(`\nEach further policy takes ${growth.toFixed(1)} bytes.`);
    return growth <= MOST_BYTES_A_POLICY
      ? []
      : [`memory grows by over ${MOST_BYTES_A_POLICY} bytes a policy`];
  },
};

export default reading;
