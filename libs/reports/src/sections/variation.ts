// S.29.03: the change in the best estimate, under the supervisor's headings.
import { structureOf } from '#capital';
import { DETAIL, money, strong, table, text, type Section } from '../document.js';
import type { ReportSubject } from '../subject.js';

const TITLE = 'S.29.03 Excess of assets over liabilities, explained by technical provisions';

export function variation({
  figures: { analysisOfChange: change, capital },
}: ReportSubject): Section | undefined {
  const { variation: of } = change ?? {};
  if (!change || !of || !capital || !structureOf(capital.regime).disclosures.includes('eiopa-templates'))
    return undefined;
  return {
    title: TITLE,
    sheet: 'S.29.03',
    tab: 'templates',
    choice: { of: 'template', name: 'S.29.03' },
    shownIn: DETAIL,
    blocks: [
      table(
        TITLE,
        [text(), ['', 'code'], ...money('Life, gross of reinsurance')],
        [
          strong('', '', 'C0010'),
          ['Opening best estimate', 'R0010', of.opening],
          ['Exceptional elements that restate it', 'R0020', of.restatement],
          ['Change in perimeter', 'R0030'],
          ['Foreign exchange', 'R0040'],
          ['Risk accepted during the period', 'R0050', of.newBusiness],
          ['Unwinding of the discount rate', 'R0060', of.unwinding],
          ['Projected cash flows of the period', 'R0070', of.expectedFlows],
          ['Experience', 'R0080', of.experience],
          ['Non-economic assumptions', 'R0090', of.assumptions],
          ['Economic environment', 'R0100', of.economic],
          ['Other changes', 'R0110', of.other],
          ['Closing best estimate', 'R0120', of.closing],
        ],
        `For the ${change.months} months since ${change.previous.valuationDate}; the template is yearly, so name last year’s run as the previous one. ` +
          'The accounts are in the best estimate, and changes of product or engine are a restatement. An empty cell, and the template’s other tables, are not calculated here.',
      ),
    ],
  };
}
