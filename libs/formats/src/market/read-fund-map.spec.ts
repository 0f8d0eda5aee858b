import { expect, test } from '@jest/globals';
import { describeWithPublicData, publicFile } from '../../../../test/support/public-data.js';
import { fileSource, readFundMap } from '../index.js';
import { sourceOf } from '../testing/read.js';

const read = async (content) => (await readFundMap(sourceOf(content))).content;

test('weights follow the columns, and a fee is optional', async () => {
  expect(await read('Fund;US large;fee;1;Notes\n01;60%;0,005;40%;old\ncash;;;1;')).toEqual({
    indices: ['US large', '1'],
    funds: [
      { name: '01', weights: [0.6, 0.4], fee: 0.005 },
      { name: 'cash', weights: [0, 1] },
    ],
  });
});

test.each([
  ['fund,a,b\nx,60,40', 'row 2: the weights must sum to 1, not 100'],
  ['fund,a,b\nx,1.5,-0.5', 'none may be negative'],
  ['fund,a\nx,1\nx,1', 'repeated from row 2'],
  ['fund,a,fee\nx,1,2', 'write 0.02 or 2%'],
])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

describeWithPublicData('the Gan-Valdez fund map', () => {
  test('has ten funds on five indices', async () => {
    const { indices, funds } = await read(fileSource(publicFile('in-force/FundMap.csv')));
    expect([indices.length, funds.length, funds[5]]).toEqual([
      5,
      10,
      { name: '6', weights: [0.6, 0.4, 0, 0, 0] },
    ]);
  });
});
