import type { Parameter, Regime } from './regime.js';

const FORMS: Readonly<Record<Parameter['shape'], string>> = {
  share: 'a decimal from 0 to 1',
  number: 'a number',
  amount: 'an amount',
  table: 'a list of pairs, such as [[0, 0.01], [1000, 0.005]]',
  'by-term': 'a decimal, or a list of [term in years, decimal]',
  bands: 'a list of [duration, loss there, loss a further year]',
  correlations: 'a mapping by pair',
  rule: '',
};

/** A parameter file with an empty place for each missing figure, and each unconfirmed one in a comment. */
export function parameterTemplate({ name, title, parameters }: Regime): string {
  const entries = (status: Parameter['status']): string[] =>
    Object.entries(parameters)
      .filter(([, parameter]) => parameter.status === status && parameter.shape !== 'rule')
      .map(([key, { description, shape, source, value }]) =>
        [
          `  # ${description}.`,
          value === null ? `  # Give ${FORMS[shape]}. See ${source}.` : `  # ${source}.`,
          value === null ? `  ${key}:` : `  # ${key}: ${JSON.stringify(value)}`,
        ].join('\n'),
      );
  return `${[
    `# Figures for the ${title}. Name this file as a run's parameterFile.\n` +
      '# A place may stay empty: a run asks only for the figures that its book needs.',
    `regime: ${name}`,
    '# Where you found a figure, by its key. Reports show it.\nsources: {}',
    'parameters:',
    ...entries('missing'),
    '  # The figures below are not confirmed. To replace one, take the # from its last line.',
    ...entries('unconfirmed'),
  ].join('\n\n')}\n`;
}
