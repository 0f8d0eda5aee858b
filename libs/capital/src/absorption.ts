// Deferred tax, and the part of a loss that tax and discretionary benefits would absorb.
import type { Entity } from './entity.js';
import type { Book } from './measures.js';

/** With no rate of tax to check it by, a claim to more than this share of the loss is not believed. */
const GREATEST_TAX_RATE = 0.5;

export type DeferredTax = ReturnType<typeof deferredTaxOf>;

/** `liability` is what own funds bear. It is negative for an asset, which counts only as far as it can be recovered. */
export function deferredTaxOf(tax: NonNullable<Entity['tax']>, book: Book, riskMargin: number) {
  const { rate, provisions = book.accountValue, otherLiability = 0, carryBack = 0, futureProfits = 0 } = tax;
  const onBook = rate * (provisions + book.recoverables - book.bestEstimate - book.adjustments - riskMargin);
  const [net, onFutureProfits] = [onBook + otherLiability, rate * futureProfits];
  const liability = Math.max(net, -(carryBack + onFutureProfits));
  return {
    rate,
    onBook,
    otherLiability,
    liability,
    unrecognised: liability - net,
    carryBack,
    onFutureProfits,
  };
}

export type Absorption = ReturnType<typeof absorptionOf>;

/** Each amount is positive. `notes` names any entered amount that its limit has cut. */
export function absorptionOf(
  { lossAbsorption = {}, otherBusiness = {} }: Entity,
  tax: DeferredTax | undefined,
  bscr: number,
  operational: number,
) {
  const { technicalProvisions: byBenefits = 0, deferredTaxes: byTaxes } = lossAbsorption;
  const technicalProvisions = Math.min(byBenefits, bscr, otherBusiness.discretionary ?? 0);
  const loss = bscr + operational - technicalProvisions;
  const greatest = (tax?.rate ?? GREATEST_TAX_RATE) * loss;
  const limit = tax && Math.min(greatest, tax.liability + tax.carryBack + tax.onFutureProfits);
  const entered = byTaxes ?? limit ?? 0;
  const deferredTaxes = limit === undefined ? (entered > greatest ? 0 : entered) : Math.min(entered, limit);
  const byReversal = Math.min(deferredTaxes, Math.max(0, tax?.liability ?? 0));
  // An asset that is already recognised has used the carry-back first.
  const byCarryBack = Math.min(
    deferredTaxes - byReversal,
    Math.max(0, (tax?.carryBack ?? 0) + Math.min(0, tax?.liability ?? 0)),
  );
  const notes = [
    technicalProvisions < byBenefits &&
      'entity.lossAbsorption.technicalProvisions is cut to the lesser of the basic SCR and entity.otherBusiness.discretionary: linked benefits absorb nothing.',
    deferredTaxes < entered &&
      (tax
        ? 'entity.lossAbsorption.deferredTaxes is cut to what entity.tax supports.'
        : 'entity.lossAbsorption.deferredTaxes is over half the loss, which no rate of tax absorbs, so it is left out. Give entity.tax.'),
  ].filter((note) => note !== false);
  const sources = {
    byReversal,
    byCarryBack,
    byFutureProfits: deferredTaxes - byReversal - byCarryBack,
    greatest,
  };
  return { technicalProvisions, deferredTaxes, sources: tax && sources, notes };
}
