import { useQuery } from '@tanstack/react-query';
import { api, at, dataOf, type Run } from './client.js';

export const POLL_MS = 700;

export const useMe = () =>
  useQuery({ queryKey: ['me'], queryFn: () => dataOf(api.GET('/v1/me')), staleTime: Infinity });

type Permission = NonNullable<ReturnType<typeof useMe>['data']>['permissions'][number];

export const useMay = (permission: Permission): boolean =>
  useMe().data?.permissions.includes(permission) ?? false;

export const isActive = (run?: Run): boolean => run !== undefined && run.finishedAt === null;

export const useRun = (id: string) =>
  useQuery({
    queryKey: ['run', id],
    queryFn: () => dataOf(api.GET('/v1/runs/{id}', at(id))),
    refetchInterval: ({ state }) => isActive(state.data) && POLL_MS,
  });

/** The run's document, and its figures for the live charts. */
export const useResult = (id: string) =>
  useQuery({
    queryKey: ['result', id],
    queryFn: () =>
      Promise.all([
        dataOf(api.GET('/v1/runs/{id}/document', at(id))),
        dataOf(api.GET('/v1/runs/{id}/result', at(id))),
      ]),
    staleTime: Infinity,
  });

export const useCompletedRuns = (kind?: string) =>
  useQuery({
    queryKey: ['runs', 'completed', kind],
    queryFn: async () =>
      (
        await dataOf(
          api.GET('/v1/runs', {
            params: { query: { status: 'completed', kind, replays: 'false', limit: 200 } },
          }),
        )
      ).items,
  });

export const useDatasets = () =>
  useQuery({
    queryKey: ['datasets'],
    queryFn: async () =>
      (await dataOf(api.GET('/v1/datasets', { params: { query: { limit: 1000 } } }))).items,
  });

/** By a dataset's id or a shipped product's name. */
export const useProductText = (id?: string) =>
  useQuery({
    queryKey: ['result', 'product', id],
    queryFn: async () => (await dataOf(api.GET('/v1/products/{id}', at(id ?? '')))).text,
    enabled: id !== undefined,
    staleTime: Infinity,
  });
