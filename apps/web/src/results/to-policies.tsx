import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, dataOf } from '../api/client.js';

/** Leads from a total to its policies, largest first. It stays plain text where the run keeps no such figure by policy. */
export function ToPolicies({
  runId: id,
  figure,
  total = 0,
  group,
  children,
}: {
  runId: string;
  figure: string;
  /** If it is negative, the most negative policies come first. */
  total?: number;
  group?: number;
  children: ReactNode;
}) {
  const first = useQuery({
    queryKey: ['result', id, 'first policy'],
    queryFn: () =>
      dataOf(api.GET('/v1/runs/{id}/policies', { params: { path: { id }, query: { limit: 1 } } })),
    staleTime: Infinity,
  }).data?.items.at(0);
  if (!first || !(figure in first)) return children;
  const query = new URLSearchParams({
    sort: total < 0 ? figure : `-${figure}`,
    ...(group !== undefined && { group: String(group) }),
  });
  return <Link href={`/runs/${id}/policies?${query}`}>{children}</Link>;
}
