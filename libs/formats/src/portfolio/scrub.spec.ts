import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { bytesSource, readPortfolio, scrubPortfolio } from '../index.js';
import { pseudonym } from './scrub.js';

const BOOK = [
  'Extract of policies',
  '',
  'Contract;Holder;sex;age;term_months;account_value;Región',
  'A1;"Example; One";F;50;12;1000,5;"Nor""te"',
  '',
  'A2;Example Two;M;60;24;2000,25;Sür',
  'Total;;;;;3000,75;',
  'Note: Example Two has moved',
].join('\r\n');
const READING = { columns: { policy_id: 'Contract' }, valuationDate: '2026-09-30' };

const scrub = (bytes, how, options = {}) =>
  buffer(scrubPortfolio(bytesSource('book.csv', bytes), { ...READING, ...options }, how, 'secret'));

async function policiesIn(bytes, options) {
  const policies = [];
  await readPortfolio(
    bytesSource('book.csv', bytes),
    { ...READING, ...options },
    (policy) => void policies.push(policy),
  );
  return policies;
}

test('a pseudonym is the start of the HMAC, as in case 2 of RFC 4231', () => {
  expect(pseudonym('Jefe', 'what do ya want for nothing?')).toBe('p5bdcc146bf60754e6a042426');
});

test.each([
  ['UTF-8', Buffer.from(BOOK), {}],
  ['gzip', gzipSync(BOOK), {}],
  ['a stated encoding', iconv.encode(BOOK, 'macintosh'), { encoding: 'macintosh' }],
  ['UTF-16', iconv.encode(BOOK, 'utf-16le', { addBOM: true }), {}],
])(
  'the copy of a book in %s gives the same policies, less what was taken out',
  async (form, bytes, options) => {
    const copy = await scrub(bytes, { drop: ['holder'], pseudonymise: ['policy_id'] }, options);
    const expected = (await policiesIn(bytes, options)).map(
      ({ id, labels: { Holder: _holder, ...labels }, ...rest }) => ({
        ...rest,
        id: pseudonym('secret', id),
        labels: expect.objectContaining(labels),
      }),
    );
    expect([expected.length, await policiesIn(copy, options)]).toEqual([2, expected]);
    expect(iconv.decode(copy, form === 'UTF-16' ? 'utf-16le' : 'latin1')).not.toMatch(/Example|A1|A2/);
  },
);

test.each([
  [{ drop: ['Holdr'] }, 'drop names "Holdr", which is not a column; did you mean "Holder"?'],
  [{ drop: ['Contract'] }, 'the valuation needs it'],
  [{ pseudonymise: ['account_value'] }, 'the valuation needs it'],
])('%j is refused', (how, message) => expect(scrub(BOOK, how)).rejects.toThrow(message));

test('a column that chooses the product is refused', () =>
  expect(
    scrub(BOOK, { drop: ['Región'] }, { products: [{ name: 'standard', where: { región: ['Sür'] } }] }),
  ).rejects.toThrow('the valuation needs it'));
