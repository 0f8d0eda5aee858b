import { useSyncExternalStore } from 'react';

// Kept for this tab and those opened from it, and gone when they close.
const KEY = 'highwater key';
const listeners = new Set<() => void>();

export const currentKey = (): string | null => sessionStorage.getItem(KEY);

export function setKey(key: string | null): void {
  if (key === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, key);
  for (const listener of listeners) listener();
}

/** Takes the key out of a sign-in link, so that it stays out of the history and of any address that is shared. */
export function signInFromLink(): void {
  const key = new URLSearchParams(location.hash.slice(1)).get('key');
  if (!key) return;
  history.replaceState(null, '', location.pathname + location.search);
  setKey(key);
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useKey = (): string | null => useSyncExternalStore(subscribe, currentKey);
