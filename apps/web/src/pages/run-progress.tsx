import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api, dataOf, type Run } from '../api/client.js';
import { percent, whole } from '../ui/format.js';
import { Panel, Panels, Stats } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

const MOST_SHOWN = 1000;

export function Progress({ run: { runId: id, progress, status } }: { run: Run }) {
  const shards = useQuery({
    queryKey: ['shards', id, status, progress],
    queryFn: async () =>
      (
        await dataOf(
          api.GET('/v1/runs/{id}/shards', { params: { path: { id }, query: { limit: MOST_SHOWN } } }),
        )
      ).items,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (
    <>
      <Stats
        items={[
          [
            'Done',
            percent(progress.fraction, 0),
            status === 'queued' ? 'Waiting for a worker' : `Stage ${progress.stage + 1}`,
          ],
          ['Shards', `${whole(progress.shardsDone)} of ${whole(progress.shards)}`],
          ['Workers', whole(progress.workers)],
        ]}
      />
      <progress value={progress.fraction} aria-label="Work done" />
      <Loaded query={shards}>
        {(items) => {
          const workers = [...new Set(items.flatMap(({ worker }) => worker ?? []))];
          return (
            <Panels>
              <Panel
                title="Shards"
                note={
                  progress.shards > MOST_SHOWN
                    ? `The first ${whole(MOST_SHOWN)}`
                    : 'Done, in hand and waiting'
                }
              >
                <div className="shards">
                  {items.map(({ position, label, done, starts }) => (
                    <i
                      key={position}
                      title={label}
                      className={done ? 'done' : starts > 0 && status === 'running' ? 'started' : ''}
                    />
                  ))}
                </div>
              </Panel>
              <Table
                title="Workers"
                rows={workers}
                empty="No shard is done yet."
                columns={(column) => [
                  column.text('Worker', (worker) => worker),
                  column.figure(
                    'Shards done',
                    (worker) => items.filter((shard) => shard.worker === worker).length,
                    whole,
                  ),
                ]}
              />
            </Panels>
          );
        }}
      </Loaded>
    </>
  );
}
