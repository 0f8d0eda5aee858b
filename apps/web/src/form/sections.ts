import type { Schema } from './schema.js';

/** Keys of the specification, and with a dot, of its market. */
const SECTIONS: Record<string, readonly string[]> = {
  Book: ['valuationDate', 'portfolio', 'books', 'basis', 'groupBy', 'controls', 'scenarios'],
  Products: ['products'],
  Curve: ['market.curve', 'market.volatilityAdjustment', 'market.rates'],
  Indices: ['market.indices', 'market.indexOrder'],
  Funds: ['market.correlation', 'market.funds'],
  Assumptions: ['assumptions'],
  Assets: ['hedges', 'assets', 'reinsurance', 'counterparties'],
  Exposures: ['exposures'],
  Stresses: ['stresses', 'grid', 'reverse'],
  Capital: [
    'regime',
    'entity',
    'parameterFile',
    'parameters',
    'groupBusiness',
    'shockedScenarios',
    'riskMargin',
  ],
  Period: ['previous', 'fundPrices', 'movements', 'actuals', 'tolerance', 'attribution'],
  'Risk factors': ['factors', 'copula'],
  Horizon: ['horizon', 'proxy'],
  Plan: ['plan'],
  Hedging: ['hedging'],
  Reports: ['greeks', 'cashFlows', 'risk', 'models', 'specimens', 'leakage', 'commentary'],
};
/** Any key that is not listed, so that a new one is never left off the form. */
const OTHER = 'Other';

export const sectionOf = ([key, inner]: readonly string[]): string =>
  Object.keys(SECTIONS).find((title) =>
    SECTIONS[title].some((each) => [key, `${key}.${inner}`].includes(each)),
  ) ?? OTHER;

/** A kind's schema, cut down to one section's keys. */
function part(schema: Schema, title: string, outer?: string): Schema | undefined {
  const properties = Object.entries(schema.properties ?? {}).flatMap(([key, field]) => {
    const isHere = key !== 'kind' && sectionOf(outer ? [outer, key] : [key]) === title;
    const kept = key === 'market' && field.properties ? part(field, title, key) : isHere && field;
    return kept ? [[key, kept] as const] : [];
  });
  return properties.length > 0 ? { ...schema, properties: Object.fromEntries(properties) } : undefined;
}

export const sectionsOf = (schema: Schema): [title: string, schema: Schema][] =>
  [...Object.keys(SECTIONS), OTHER].flatMap((title) => {
    const own = part(schema, title);
    return own ? [[title, own]] : [];
  });
