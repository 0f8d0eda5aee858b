import { useMutation, useQueryClient, type UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { download } from '../api/download.js';

export const Empty = ({ children }: { children: ReactNode }) => <div className="empty">{children}</div>;

export const Problem = ({ error }: { error: Error | null }) =>
  error && (
    <div className="notice bad" role="alert">
      {error.message}
    </div>
  );

export const Warnings = ({ warnings, title = 'Warnings' }: { warnings: readonly string[]; title?: string }) =>
  warnings.length > 0 && (
    <details className="notice" open={warnings.length <= 2}>
      <summary>
        {title} ({warnings.length})
      </summary>
      <ul>
        {warnings.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </details>
  );

export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}) {
  if (query.data !== undefined) return children(query.data);
  if (!query.error)
    return (
      <div className="empty" role="status">
        Loading…
      </div>
    );
  return (
    <div className="notice bad" role="alert">
      {query.error.message} <button onClick={() => void query.refetch()}>Try again</button>
    </div>
  );
}

/** A button that waits for its request, shows any refusal, and then refreshes what is on the page. */
export function Action({
  run,
  primary,
  disabled,
  children,
}: {
  run: () => Promise<unknown>;
  primary?: boolean;
  disabled?: boolean;
  children: ReactNode;
}) {
  const client = useQueryClient();
  const action = useMutation({
    mutationFn: run,
    onSuccess: () => void client.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'result' }),
  });
  return (
    <>
      <button
        type="button"
        className={primary ? 'primary' : ''}
        disabled={disabled === true || action.isPending}
        onClick={() => action.mutate()}
      >
        {children}
      </button>
      <Problem error={action.error} />
    </>
  );
}

export const Download = ({ path, name, children }: { path: string; name: string; children: ReactNode }) => (
  <Action run={() => download(path, name)}>{children}</Action>
);
