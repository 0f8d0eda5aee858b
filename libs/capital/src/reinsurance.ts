import { CASH_FLOWS, mapFlows, outgoOf, type CashFlows } from '#policy';
import { z } from 'zod';
import { label } from './hedges.js';

const share = z.number().min(0).max(1);
const party = { name: label.optional(), reinsurer: label };

export const treatySchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('quota-share'),
    ...party,
    share: share.gt(0),
    flows: z.array(z.enum(CASH_FLOWS)).min(1).describe('The reinsurer bears or receives that share of each'),
  }),
  z
    .strictObject({
      type: z.literal('mass-lapse'),
      ...party,
      attachment: share.describe('The share of policies leaving at which the cover starts'),
      detachment: share.describe('The share at which it is used up'),
      years: z.number().gt(0).max(100).describe('For which it is in force'),
      premium: z.number().min(0).max(1e18).describe('The present value of the premiums still to pay'),
    })
    .refine(({ attachment, detachment }) => attachment < detachment, {
      path: ['detachment'],
      message: 'must be above the attachment',
    }),
]);

export type Treaty = z.infer<typeof treatySchema>;

/** What the quota shares among these treaties take of each flow. */
export const cededFlows = (treaties: readonly Treaty[], flows: CashFlows): CashFlows =>
  mapFlows((flow) =>
    treaties.reduce(
      (sum, treaty) =>
        sum + (treaty.type === 'quota-share' && treaty.flows.includes(flow) ? treaty.share * flows[flow] : 0),
      0,
    ),
  );

/** What the reinsurers pay of these flows, less what they receive. */
export const cededOutgo = (treaties: readonly Treaty[], flows: CashFlows): number =>
  outgoOf(cededFlows(treaties, flows));

/** The share of the retained loss that a treaty pays when `rate` of the policies leave at once, `year` years on. */
export function massLapseCover(treaty: Treaty, rate: number, year = 0): number {
  if (treaty.type !== 'mass-lapse' || rate <= treaty.attachment) return 0;
  const inForce = Math.min(1, Math.max(0, treaty.years - year));
  return (inForce * (Math.min(rate, treaty.detachment) - treaty.attachment)) / rate;
}

/** Each flow that the treaties cede more than all of, or each pair of layers that overlap. */
export function overCeded(treaties: readonly Treaty[]): string[] {
  const shares = cededFlows(
    treaties,
    mapFlows(() => 1),
  );
  const layers = treaties.filter((treaty) => treaty.type === 'mass-lapse');
  const overlap = layers.some((a, i) =>
    layers.slice(0, i).some((b) => a.attachment < b.detachment && b.attachment < a.detachment),
  );
  return [
    ...CASH_FLOWS.filter((flow) => shares[flow] > 1 + 1e-12).map(
      (flow) => `the shares of ${flow} add up to more than 1`,
    ),
    ...(overlap ? ['two layers of mass-lapse cover overlap'] : []),
  ];
}
