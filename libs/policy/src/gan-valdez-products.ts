import type { LivingRule, LivingType, Policy } from './policy.js';

export interface Product extends Pick<Policy, 'deathRule' | 'livingType' | 'livingRule' | 'annuityRate'> {
  readonly hasDeathBase: boolean;
}

const death = (deathRule: LivingRule): Product => ({
  hasDeathBase: true,
  deathRule,
  livingType: 'none',
  livingRule: 'level',
  annuityRate: 0,
});

const living = (livingType: LivingType, livingRule: LivingRule): Product => ({
  hasDeathBase: false,
  deathRule: 'level',
  livingType,
  livingRule,
  annuityRate: livingType === 'income' ? 0.05 : 0,
});

const both = (livingType: LivingType): Product => ({
  ...living(livingType, 'ratchet'),
  hasDeathBase: true,
  deathRule: 'ratchet',
});

/** The 19 products of Gan and Valdez's (2017) benchmark book, by their codes. */
export const GAN_VALDEZ_PRODUCTS: Readonly<Record<string, Product>> = {
  DBRP: death('level'),
  DBRU: death('rollup'),
  DBSU: death('ratchet'),
  ABRP: living('accumulation', 'level'),
  ABRU: living('accumulation', 'rollup'),
  ABSU: living('accumulation', 'ratchet'),
  IBRP: living('income', 'level'),
  IBRU: living('income', 'rollup'),
  IBSU: living('income', 'ratchet'),
  MBRP: living('maturity', 'level'),
  MBRU: living('maturity', 'rollup'),
  MBSU: living('maturity', 'ratchet'),
  WBRP: living('withdrawal', 'level'),
  WBRU: living('withdrawal', 'rollup'),
  WBSU: living('withdrawal', 'ratchet'),
  DBAB: both('accumulation'),
  DBIB: both('income'),
  DBMB: both('maturity'),
  DBWB: both('withdrawal'),
};
