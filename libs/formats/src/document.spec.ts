import { expect, jest, test } from '@jest/globals';
import iconv from 'iconv-lite';
import * as YAML from 'yaml';
import { parseDocument } from './index.js';

const parse = (name, text) => parseDocument(name, Buffer.from(text));
const JSON_TEXT =
  '{\r\n\t// a comment\r\n\t"date": "2026-09-30", "file": "bü//.csv", /* more */ "rate": 1e-2,\r\n}';
const YAML_TEXT = '# a comment\ndate: 2026-09-30\nfile: bü//.csv\nrate: 1e-2\n';

test.each([
  ['a.json', `\uFEFF${JSON_TEXT}`],
  ['a.json', iconv.encode(JSON_TEXT, 'utf-16le', { addBOM: true })],
  ['stdin', JSON_TEXT],
  ['a.yaml', YAML_TEXT.replaceAll('\n', '\r')],
  ['a.yml', iconv.encode(`%YAML 1.1\n---\n${YAML_TEXT}`, 'windows-1252')],
])('%s, form %#', (name, content) => {
  expect(parse(name, content)).toEqual({ date: '2026-09-30', file: 'bü//.csv', rate: 0.01 });
});

test('YAML keys keep their spelling, and anchors merge', () => {
  expect(parse('a.yaml', '01: &x {a: no}\n1.10: {<<: *x, b: 2}')).toEqual({
    '01': { a: 'no' },
    '1.10': { a: 'no', b: 2 },
  });
});

test('aliases mean what the library takes them to mean', () => {
  const text =
    'a: &x {k: &y [1, 2]}\nb: *y\nc: &y {m: 3, k: 0}\nd: {<<: [*x, *y], n: *y}\n&z e: *z\nf: [g: *x]';
  expect(parse('a.yaml', text)).toEqual(YAML.parse(text, { merge: true }));
});

test('no alias makes the library search the document', () => {
  const search = jest.spyOn(YAML.Alias.prototype, 'resolve');
  expect(parse('a.yaml', `a: &x 1\nb: [${Array(8000).fill('*x')}]`).b).toEqual(Array(8000).fill(1));
  expect(search).not.toHaveBeenCalled();
  search.mockRestore();
});

test('__proto__ is an ordinary key', () => {
  expect(Object.keys(parse('a.json', '{"__proto__": {"a": 1}}'))).toEqual(['__proto__']);
});

test('the order of the indices is kept where an object would lose it', () => {
  const order = (name, text) => parse(name, text).market.indexOrder;
  expect(order('a.json', '{"market": {"indices": {"b": {}, "2": {}, "1": {}}}}')).toEqual(['b', '2', '1']);
  expect(order('a.yaml', 'market: {indices: {2: {}, 1: {}}}')).toEqual(['2', '1']);
  expect(order('a.yaml', 'market: {indices: {1: {}, b: {}, a: {}}}')).toBeUndefined();
  expect(order('a.yaml', 'market: {indices: {2: {}, 1: {}}, indexOrder: [x]}')).toEqual(['x']);
});

const laughs = Array.from({ length: 9 }, (_, i) => `k${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`).join(
  '\n',
);

test.each([
  ['a.json, row 3: this is not valid JSON: comma expected', '{\n"a": 1\n"b": 2}'],
  ['a.json, row 2: the key "a" is repeated', '{"a": 1,\n"a": 2}'],
  ['a.json, row 1: this is not valid JSON', '{"rate": 0,03}'],
  ['a.json, row 1: the document is nested', '['.repeat(100_000)],
  ['a.json: the document is empty', ' '],
  ['a.json: "\\u0000" holds a character', '["\\u0000"]'],
  ['a.yaml, row 2: the key "1" is repeated', '1: a\n"1": b'],
  ['a.yaml, row 2: this is not valid YAML', 'a:\n\tb: 1'],
  ['a.yaml, row 2: there is no anchor', 'a: 1\nb: *x'],
  ['a.yaml, row 2: the file holds more than one', 'a: 1\n---\na: 2'],
  ['a.yaml: the document is nested', 'a: &x [*x]'],
  ['a.yaml: this YAML cannot be read', `k0: &a0 x\n${laughs}`],
  [
    'a.yaml: this YAML cannot be read: its aliases',
    `a: &x ${'x'.repeat(9000)}\nb: [${Array(900).fill('*x')}]`,
  ],
  ['a.yaml', '['.repeat(20_000)],
])('refusal: %s', (message, text) => {
  expect(() => parse(message.slice(0, 6), text)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringContaining(message) }),
  );
});

test('a no-break space that spoils YAML is named', () => {
  expect(() => parseDocument('s.yaml', Buffer.from('a: 1\nb:\u00a02\nc: 3'))).toThrow(
    'row 2: this is not valid YAML: the line has a no-break space',
  );
});
