import type { Schemas } from '../api/client.js';
import { decimal, whole } from '../ui/format.js';
import { Warnings } from '../ui/states.js';

const counted = (count: number, one: string, many: string): string =>
  `${whole(count)} ${count === 1 ? one : many}`;

function timeOf(seconds: number): string {
  if (seconds < 90) return counted(Math.ceil(seconds), 'second', 'seconds');
  return seconds < 5400 ? `${whole(seconds / 60)} minutes` : `${decimal(1)(seconds / 3600)} hours`;
}

export function Cost({ plan: { cost, duration, warnings } }: { plan: Schemas['PlanView'] }) {
  if (!cost) return null;
  const { policies, scenarios, valuations, shards, laterStages } = cost;
  const staged = laterStages.length > 0;
  return (
    <>
      <p>
        {policies !== null &&
          scenarios !== null &&
          `${counted(policies, 'policy', 'policies')} on ${counted(scenarios, 'scenario', 'scenarios')}. `}
        {staged ? 'The first stage is ' : 'It is '}
        {valuations === null
          ? `${counted(shards, 'task', 'tasks')} for the workers`
          : `the work of about ${decimal(valuations < 10 ? 1 : 0)(valuations)} plain valuations`}
        .{' '}
        {duration
          ? `That takes about ${timeOf(duration.seconds)}, going by ${counted(duration.runs, 'recent run', 'recent runs')} here.`
          : 'No recent run here is like enough to give a time.'}
        {staged && <strong> Not counted: {laterStages.join('; ')}.</strong>}
      </p>
      <Warnings warnings={warnings} />
    </>
  );
}
