// What a caller without the permission "personal" is not shown.
import { Injectable, type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import { permissionsOf, type Caller, type SignedRequest } from './permissions.js';

const WITHHELD = '(withheld)';
/** A label that so many policies share, such as a product's name, is taken to name no person. */
const LEAST_GROUP = 10;

type Fields = Record<string, unknown>;

/** A message quotes a file's cells. */
const unquoted = (message: unknown): unknown =>
  typeof message === 'string' ? message.replace(/".*"/s, WITHHELD) : message;

function withheld(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withheld);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const { totals, path } = value as { totals?: { policies?: number }; path?: unknown };
  const isLargeGroup = (totals?.policies ?? 0) >= LEAST_GROUP;
  const comparesText = typeof path === 'string' && /(?:^|\.)(?:labels|where|select|codes)(?:\.|$)/.test(path);
  const hide = (fields: unknown): Fields =>
    Object.fromEntries(Object.keys(fields ?? {}).map((name) => [name, WITHHELD]));
  const shown = (key: string, item: unknown): unknown => {
    if (key === 'preview') return [];
    if ((key === 'labels' && !isLargeGroup) || key === 'where' || key === 'select' || key === 'codes')
      return hide(item);
    if (key === 'path' && typeof item === 'string') return item.replace(/(?<=(?:^|\.)codes\.).*/s, WITHHELD);
    if (key === 'warnings' && Array.isArray(item)) return item.map(unquoted);
    if (key === 'error' || key === 'cause') return unquoted(item);
    return comparesText && (key === 'before' || key === 'after') ? WITHHELD : withheld(item);
  };
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shown(key, item)]));
}

/** An answer as this caller may see it: with no preview, no label of a policy or a small group, and no quoted cell. */
export const shownTo = <Answer>(caller: Caller | undefined, answer: Answer): Answer =>
  !caller || permissionsOf(caller).includes('personal') ? answer : (withheld(answer) as Answer);

/** Covers every route that returns its answer. One that writes its own, or makes text of it, calls `shownTo`. */
@Injectable()
export class PersonalDataInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler<unknown>): Observable<unknown> {
    const { caller } = context.switchToHttp().getRequest<SignedRequest>();
    return next.handle().pipe(map((answer) => shownTo(caller, answer)));
  }
}
