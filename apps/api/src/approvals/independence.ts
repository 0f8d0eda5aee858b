import { ForbiddenException } from '@nestjs/common';
import { findName } from '#errors';
import type { Approver } from '#store';
import { localAccount, type Caller } from '../access/permissions.js';

/** Whatever their spacing or letter case. */
export const isSameName = (a: string | null, b: string | null): boolean =>
  a !== null && b !== null && findName([a], b) === 0;

/** Refuses an approver who may be the run's author, and says what is known of any other. */
export function independentApprover(
  { actor, person, issuedBy }: Caller,
  author: Pick<Caller, 'actor' | 'person'>,
  strict: boolean,
  noun = 'run',
): Approver {
  const refuse = (cause: string): never => {
    throw new ForbiddenException(cause);
  };
  const authorsName = author.person ?? localAccount(author.actor);
  const issuedByAuthor = isSameName(localAccount(issuedBy), authorsName);
  if (actor === author.actor || isSameName(person, authorsName))
    refuse(`A ${noun} must be approved by someone other than its author`);
  // Nothing ties an account on a machine to a key or a token, so the two may be one person.
  if (localAccount(actor) && (strict || !localAccount(author.actor)))
    refuse(
      `${actor} cannot be told apart from the author, ${author.actor}. Approve with a key or a token of your own`,
    );
  if (strict && (!person || !authorsName))
    refuse(`${person ? author.actor : actor} is tied to no person, as HIGHWATER_STRICT_APPROVAL requires`);
  if (strict && issuedByAuthor)
    refuse(`The ${noun}'s author issued ${actor}, which HIGHWATER_STRICT_APPROVAL refuses`);
  return { person, issuedBy, issuedByAuthor };
}
