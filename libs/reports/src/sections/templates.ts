// Solvency II's quantitative reporting templates, as far as linked business fills them.
import { structureOf } from '#capital';
import type { Capital } from '#runs';
import { present, type Section } from '../document.js';
import { modules } from './templates/modules.js';
import { cashFlows, products, provisions } from './templates/provisions.js';
import { minimum, ownFunds, requirement } from './templates/requirements.js';

export const templates = (capital: Capital | undefined, bestEstimate: number): Section[] =>
  capital && structureOf(capital.regime).disclosures.includes('eiopa-templates')
    ? present([
        provisions(capital, bestEstimate),
        cashFlows(capital),
        products(capital),
        ownFunds(capital),
        requirement(capital),
        ...modules(capital),
        minimum(capital),
      ])
    : [];
