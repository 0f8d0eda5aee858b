import { ForbiddenException } from '@nestjs/common';
import { findName } from '#errors';
import type { Approver } from '#store';
import { localAccount, type Caller } from '../access/permissions.js';

/** Whatever their spacing or letter case. */
export const isSameName = (a: string | null, b: string | null): boolean =>
  a !== null && b !== null && findName([a], b) === 0;

type Author = Pick<Caller, 'actor' | 'person'>;

const nameOf = ({ actor, person }: Author): string | null => person ?? localAccount(actor);
const issuedByAuthor = ({ issuedBy }: Caller, author: Author): boolean =>
  isSameName(localAccount(issuedBy), nameOf(author));

/** Why the caller may be the author, if so. */
export function whyNotIndependent(
  caller: Caller,
  author: Author,
  strict: boolean,
  noun = 'run',
): string | undefined {
  const { actor, person } = caller;
  if (actor === author.actor || isSameName(person, nameOf(author)))
    return `A ${noun} must be approved by someone other than its author`;
  // Nothing ties an account on a machine to a key or a token, so the two may be one person.
  if (localAccount(actor) && (strict || !localAccount(author.actor)))
    return `${actor} cannot be told apart from the author, ${author.actor}. Approve with a key or a token of your own`;
  if (strict && (!person || !nameOf(author)))
    return `${person ? author.actor : actor} is tied to no person, as HIGHWATER_STRICT_APPROVAL requires`;
  if (strict && issuedByAuthor(caller, author))
    return `The ${noun}'s author issued ${actor}, which HIGHWATER_STRICT_APPROVAL refuses`;
  return undefined;
}

/** Refuses an approver who may be the author, and says what is known of any other. */
export function independentApprover(
  caller: Caller,
  author: Author,
  strict: boolean,
  noun?: string,
): Approver {
  const cause = whyNotIndependent(caller, author, strict, noun);
  if (cause) throw new ForbiddenException(cause);
  return { person: caller.person, issuedBy: caller.issuedBy, issuedByAuthor: issuedByAuthor(caller, author) };
}
