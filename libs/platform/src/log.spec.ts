import { expect, jest, test } from '@jest/globals';
import { Log } from './log.js';

test('a flood of one message gives twenty lines and a count, and hides no other message', () => {
  jest.useFakeTimers();
  const lines = [];
  const log = new Log('info', { write: (line) => lines.push(JSON.parse(line)) });
  for (let i = 0; i < 5000; i++) log.warn('Flood', new Error(`job ${i}`));
  log.error('Other', new Error('cause'));
  expect(lines.map(({ msg }) => msg)).toEqual([...Array(20).fill('Flood'), 'Other']);
  jest.advanceTimersByTime(60_000);
  log.warn('Flood', 'again');
  expect(lines.slice(21)).toMatchObject([{ msg: 'Flood', omitted: 4980 }, { error: 'again' }]);
  jest.useRealTimers();
});
