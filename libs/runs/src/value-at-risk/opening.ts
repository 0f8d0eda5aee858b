// Today's best estimate beyond the accounts. Its error enters every loss alike, so it takes many scenarios.
import { estimateMean } from '#numerics';
import { mapFlows, outgoOf, totalByScenario } from '#policy';
import { valueTile } from '#projection';
import { span } from '../common/wording.js';
import type { Part } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import { workOf } from '../tiles/plan.js';
import { bandsOf, LoadedBand, scenariosOfBand } from './bands.js';
import type { Estimate, Opening, RiskBasis } from './basis.js';
import { Today } from './period.js';
import { innerScenarios } from './splice.js';

/** As many scenarios as this many revaluations have. */
const REVALUATIONS = 16;
const LEAST_SCENARIOS = 4096;
const MOST_IN_TILE = 1024;

type Task = Record<'band' | 'tile', number>;
type Sums = Estimate & { readonly bySample: Float64Array };

export function openingPart(basis: RiskBasis): Part<Task, Sums, Opening> {
  const bands = bandsOf(basis);
  const all = Math.max(LEAST_SCENARIOS, REVALUATIONS * basis.scenarios.count);
  const tiles = Math.ceil(scenariosOfBand(all, bands.length) / MOST_IN_TILE);
  const scenarioCount = scenariosOfBand(all, bands.length * tiles);
  return {
    plan: () =>
      bands.flatMap(({ place, label, policies, read }) =>
        rangesOf(tiles * scenarioCount, scenarioCount).map((range, tile) => ({
          label: `today's value: ${label} × scenarios ${span(...range)}`,
          work: workOf(basis, policies, scenarioCount),
          task: { band: place, tile },
          reads: [read],
        })),
      ),

    compute({ band, tile }, [chunks]) {
      const today = new Today(basis);
      const loaded = new LoadedBand(today, bands[band], chunks);
      const scenarios = innerScenarios(basis, `today in band ${band}`, today.curve, basis.scenarios);
      const { byScenario, byPolicy } = valueTile(
        {
          policies: loaded.policies,
          scenarios,
          firstScenario: tile * scenarioCount,
          scenarioCount,
          drawSize: 2,
        },
        loaded.projection,
      );
      const outgoAt = (place: number): number => outgoOf(mapFlows((flow) => byPolicy[flow][place]));
      return {
        ...estimateMean(totalByScenario(byScenario, outgoOf), 2),
        bySample: Float64Array.from(
          loaded.samples(),
          (places) => places.reduce((sum, place) => sum + outgoAt(place), 0) / scenarioCount,
        ),
      };
    },

    join() {
      const bySample = bands.map(({ samples }) => Array<number>(samples).fill(0));
      let [mean, variance] = [0, 0];
      return {
        add({ band }, sums) {
          mean += sums.mean / tiles;
          variance += (sums.standardError * sums.standardError) / (tiles * tiles);
          sums.bySample.forEach((value, sample) => (bySample[band][sample] += value / tiles));
        },
        finish: () => ({ mean, standardError: Math.sqrt(variance), bySample }),
      };
    },
  };
}
