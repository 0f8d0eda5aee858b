import { useQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import { api, dataOf } from '../api/client.js';
import { POLL_MS, isActive, useMay } from '../api/queries.js';
import { Page } from '../ui/layout.js';
import { Action, Empty, Loaded } from '../ui/states.js';
import { Awaiting } from './home-awaiting.js';
import { Entity } from './home-entity.js';

function Welcome() {
  const [, navigate] = useLocation();
  const load = async (): Promise<void> =>
    navigate(`/runs/${await (await import('../form/example.js')).loadExample()}`);
  return (
    <section className="panel" aria-label="Welcome">
      <Empty>
        <p>
          No quarter has been run yet. This page will show each entity’s solvency and the state of its close.
        </p>
        {useMay('run') && (
          <>
            <p>
              <Link href="/data">Upload your own files</Link>, or start with two quarters of a made-up
              insurer.
            </p>
            <Action primary run={load}>
              Load the example quarter
            </Action>
          </>
        )}
      </Empty>
    </section>
  );
}

export function HomePage() {
  const approves = useMay('approve');
  const overview = useQuery({
    queryKey: ['overview'],
    queryFn: () => dataOf(api.GET('/v1/overview')),
    refetchInterval: ({ state }) =>
      state.data?.entities.some(({ close }) => isActive(close.run)) ? 3 * POLL_MS : 30_000,
  });
  return (
    <Page title="Home">
      <Loaded query={overview}>
        {({ entities, awaiting }) => (
          <>
            {approves && <Awaiting {...awaiting} />}
            {entities.length === 0 && <Welcome />}
            {entities.map((entity) => (
              <Entity key={entity.name} {...entity} />
            ))}
          </>
        )}
      </Loaded>
    </Page>
  );
}
