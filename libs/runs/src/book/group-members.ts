import { InputError } from '#errors';
import type { InputCatalogue } from '../common/inputs.js';
import { policiesOf } from '../portfolio/basis.js';
import { assignGroups } from '../portfolio/groups.js';
import type { BookBasis } from './basis.js';

/** The positions in the book of a group's policies. Both count from 0, the group in the order of the result's. */
export async function groupMembers(
  { portfolio, grouping }: BookBasis,
  catalogue: Pick<InputCatalogue, 'chunks'>,
  group: number,
): Promise<number[]> {
  if (!grouping || group >= grouping.groups.length) {
    const cause = grouping
      ? `the run's groups are numbered 0 to ${grouping.groups.length - 1}`
      : 'the run has no groupBy';
    throw new InputError({ path: 'group', cause });
  }
  const members: number[] = [];
  let position = 0;
  for await (const policies of policiesOf(portfolio, catalogue)) {
    for (const place of assignGroups(grouping, policies)) {
      if (place === group) members.push(position);
      position++;
    }
  }
  return members;
}
