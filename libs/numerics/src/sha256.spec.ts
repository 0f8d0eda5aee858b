import { createHash } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { sha256 } from './sha256.js';

test("equals Node's at every length across two block boundaries", () => {
  for (let length = 0; length < 140; length++) {
    const text = 'seed €'.repeat(30).slice(0, length % 7) + 'x'.repeat(length);
    for (const message of [text, 'y'.repeat(length)]) {
      expect(Buffer.from(sha256(message).buffer).toString('hex')).toBe(
        createHash('sha256').update(message).digest('hex'),
      );
    }
  }
});
