// Sliders on a value-at-risk run's proxy.
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { ApiError, api, dataOf, type Result } from '../api/client.js';
import { percent, significant, whole } from '../ui/format.js';
import { Panel, Stats } from '../ui/layout.js';
import { Problem } from '../ui/states.js';

type Factor = Result<'value-at-risk'>['factors'][number];
type Move = Record<string, number>;

const SETTLE_MS = 150;
const STEPS = 100;

const written = ({ unit }: Factor, value: number): string =>
  unit === 'state' ? significant(value) : percent(value, unit === 'relative' ? 1 : 2);

/** Whole steps either way from the neutral value, within the range that the proxy was fitted on. */
function scaleOf({ name, neutral, low, high }: Factor) {
  const size = name.endsWith('regime') ? 1 : 10 ** Math.floor(Math.log10((high - low) / STEPS));
  return { size, min: Math.ceil((low - neutral) / size), max: Math.floor((high - neutral) / size) };
}

function Slider({ factor, value, set }: { factor: Factor; value: number; set: (value: number) => void }) {
  const { size, min, max } = scaleOf(factor);
  return (
    <label className="slider">
      <span>{factor.label}</span>
      <input
        type="range"
        min={min}
        max={max}
        value={Math.round((value - factor.neutral) / size)}
        aria-valuetext={written(factor, value)}
        onChange={({ target }) => set(factor.neutral + size * target.valueAsNumber)}
      />
      <span className="figure" aria-hidden>
        {written(factor, value)}
      </span>
    </label>
  );
}

export function WhatIf({ result: { runId: id, factors } }: { result: Result<'value-at-risk'> }) {
  const [move, setMove] = useState<Move>({});
  const [asked, setAsked] = useState(move);
  useEffect(() => {
    const timer = setTimeout(() => setAsked(move), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [move]);
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: ['result', id, 'estimate', asked],
    queryFn: () =>
      dataOf(
        api.GET('/v1/runs/{id}/estimate', {
          params: { path: { id }, query: { move: JSON.stringify(asked) } },
        }),
      ),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
  const shown = (value?: number): string => (value === undefined || error ? '–' : whole(value));
  return (
    <>
      <div aria-live="polite" aria-busy={isPlaceholderData || asked !== move}>
        <Stats
          items={[
            ['Own funds today', shown(data?.ownFundsToday)],
            ['Estimated loss', shown(data?.loss), data && `Over ${data.months} months`],
            ['Gain on hedges', shown(data?.hedgeGain), 'Counted in the loss'],
            [
              'Estimated own funds',
              shown(data?.ownFunds),
              `95% interval: ${shown(data?.confidence[0])} to ${shown(data?.confidence[1])}`,
            ],
          ]}
        />
      </div>
      <Problem
        error={
          error instanceof ApiError && error.faults.length > 0
            ? new Error(`No estimate: ${error.faults[0].cause}.`)
            : error
        }
      />
      <Panel
        title="Moves"
        note="An estimate from the proxy, in today’s money. It is not a valuation"
        actions={<button onClick={() => setMove({})}>Reset</button>}
      >
        <div className="sliders">
          {factors
            .filter(({ low, high }) => high > low)
            .map((factor) => (
              <Slider
                key={factor.name}
                factor={factor}
                value={move[factor.name] ?? factor.neutral}
                set={(value) => setMove({ ...move, [factor.name]: value })}
              />
            ))}
        </div>
      </Panel>
    </>
  );
}
