import fc from 'fast-check';

export const between = (low, high) =>
  fc.integer({ min: 0, max: 10_000 }).map((i) => low + ((high - low) * i) / 10_000);
export const logBetween = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);

const model = (type, parameters) => fc.record(parameters).map((values) => ({ type, ...values }));
const sigma = logBetween(0.01, 0.8);
const pair = (value) => fc.tuple(value, value);
const varianceGamma = { sigma: logBetween(0.02, 0.6), nu: logBetween(1e-4, 1.5), theta: between(-0.6, 0.3) };

/** Wide ranges inside each model's domain. */
export const DOMAINS = {
  'black-scholes': model('black-scholes', { sigma }),
  merton: model('merton', {
    sigma,
    lambda: logBetween(0.01, 50),
    jumpMean: between(-0.5, 0.3),
    jumpSd: between(0, 0.4),
  }),
  kou: model('kou', {
    sigma: between(0, 0.6),
    lambda: logBetween(0.01, 50),
    pUp: between(0, 1),
    etaUp: logBetween(1.5, 100),
    etaDown: logBetween(0.5, 100),
  }),
  'two-point-jump': model('two-point-jump', {
    sigma,
    lambda: logBetween(0.01, 3),
    pUp: between(0, 1),
    up: between(0.01, 0.5),
    down: between(-0.6, -0.01),
  }),
  'single-jump': model('single-jump', { sigma, jump: between(-0.7, 0.7), horizon: logBetween(0.5, 80) }),
  'variance-gamma': model('variance-gamma', varianceGamma),
  cgmy: model('cgmy', {
    C: logBetween(0.01, 5),
    G: logBetween(1, 80),
    M: logBetween(1.5, 80),
    Y: between(-1, 1.8),
  }),
  vgssd: model('vgssd', {
    ...varianceGamma,
    sigma: logBetween(0.02, 0.2),
    nu: logBetween(1e-3, 0.5),
    theta: between(-0.3, 0),
    gamma: between(0.2, 0.55),
  }),
  'vg-cir': model('vg-cir', {
    ...varianceGamma,
    kappa: logBetween(0.1, 15),
    eta: logBetween(0.2, 3),
    lambda: between(0, 4),
    y0: logBetween(0.1, 3),
  }),
  'regime-switching': model('regime-switching', {
    sigma: pair(sigma),
    leaveRate: pair(logBetween(0.01, 20)),
    start: fc.constantFrom(1, 2),
    rate: fc.option(pair(between(-0.01, 0.1)), { nil: undefined, freq: 2 }),
  }),
  heston: model('heston', {
    v0: logBetween(0.001, 0.5),
    kappa: between(0, 8),
    theta: logBetween(0.001, 0.5),
    xi: between(0, 2),
    rho: between(-0.99, 0.9),
  }),
};

export const markets = fc.record({ rate: between(-0.01, 0.1), dividendYield: between(0, 0.04) });
export const terms = logBetween(1 / 365, 60);
export const STRIKES = [1, 10, 50, 80, 95, 99, 100.5, 103, 110, 130, 200, 1000];
