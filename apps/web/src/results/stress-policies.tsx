import { useLocation } from 'wouter';
import { api, at, dataOf } from '../api/client.js';
import { useMay } from '../api/queries.js';
import { Action } from '../ui/states.js';

/** The policies by their loss, largest first, or for a stress that the run did not keep by policy, the offer to. */
export const stressAddress = (runId: string, name: string, loss: number): string =>
  `/runs/${runId}/policies?${new URLSearchParams({ sort: `${loss < 0 ? '' : '-'}loss.${name}` })}`;

export function StressNotKept({ runId, name, loss }: { runId: string; name: string; loss: number }) {
  const [, navigate] = useLocation();
  const start = async (): Promise<void> => {
    const run = await dataOf(api.POST('/v1/runs/{id}/stresses', { ...at(runId), body: { name } }));
    navigate(stressAddress(run.runId, name, loss));
  };
  return (
    <div className="notice approve">
      <span>
        This run kept only the total of “{name}”. A further run, on the same scenarios, gives each policy’s
        loss. It costs about two valuations.
      </span>
      {useMay('run') ? (
        <Action primary run={start}>
          Value it by policy
        </Action>
      ) : (
        'Your role cannot start it.'
      )}
    </div>
  );
}
