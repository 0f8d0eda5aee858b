// The product language taken literally: a walk over the formulas, with a balance for each fund and Math's functions. It
// shares nothing with the compiler but the parser, so each checks the other.
import { accountValue, termOf } from '#policy';

const sum = (values) => values.reduce((total, value) => total + value, 0);

function lookUp({ axes, values, interpolates }, keys) {
  let cell = 0;
  let beyond = 0;
  axes.forEach((axis, i) => {
    const own = [...axis.keys];
    const at =
      typeof keys[i] === 'string'
        ? own.map(String).indexOf(keys[i])
        : Math.max(
            0,
            own.findLastIndex((key) => key <= keys[i]),
          );
    cell = cell * own.length + at;
    beyond = keys[i] > own[at] && at < own.length - 1 ? (keys[i] - own[at]) / (own[at + 1] - own[at]) : 0;
  });
  return interpolates && beyond > 0 ? values[cell] * (1 - beyond) + values[cell + 1] * beyond : values[cell];
}

const OPERATORS = {
  '+': (a, b) => +a + +b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  negate: (a) => -a,
  not: (a) => !a,
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  in: (a, ...choices) => choices.flat().includes(a),
};

/** The present values of one policy in one scenario. Shocks move each fund by its factor, but not the opening states. */
export function projectNaively(policy, basis, set, scenario, indexFactors = undefined) {
  const { product, elections: shocks } = basis.contractFor(policy);
  const sums = { totals: {}, flows: {} };
  const never = projectCohort(policy, basis, set, scenario, indexFactors, {});
  /** Values every way in which the remaining elections can be made, each from the start. */
  function branch([name, ...others], choices, weight) {
    if (weight === 0) return;
    if (!name) {
      const own =
        Object.keys(choices).length > 0
          ? projectCohort(policy, basis, set, scenario, indexFactors, choices)
          : never;
      for (const part of ['totals', 'flows']) {
        for (const [key, value] of Object.entries(own[part]))
          sums[part][key] = (sums[part][key] ?? 0) + weight * value;
      }
      return;
    }
    for (const [month, given] of never.electionRates[name]) {
      const rate = Math.min(1, Math.min(1, Math.max(0, given)) * (shocks?.get(name)?.factor ?? 1));
      branch(others, { ...choices, [name]: month }, weight * rate);
      weight *= 1 - rate;
    }
    branch(others, choices, weight);
  }
  branch([...product.elections.keys()], {}, 1);
  return sums;
}

function projectCohort(given, basis, set, scenario, indexFactors, choices) {
  const opening = accountValue(given);
  const policy = {
    ...given,
    holdings: given.holdings.map((held) => ({
      allocation: opening > 0 ? held.value / opening : 1 / given.holdings.length,
      ...held,
    })),
  };
  const { product, parameters = {} } = basis.contractFor(policy);
  const { market } = basis;
  const { mortality, lapse, expenses } = basis.assumptionsFor(policy);
  const term = policy.termMonths;
  const second = policy.terms?.second_sex && {
    ...policy,
    sex: policy.terms.second_sex,
    ageMonths: 12 * policy.terms.second_age,
  };
  const rates = {
    mortality: mortality.monthlyRates(policy, term),
    second_mortality: second ? mortality.monthlyRates(second, term) : new Float64Array(term),
    lapse: lapse.monthlyRates(policy, term),
    expense: expenses.monthlyAmounts(term),
  };
  const offset = scenario * (set.months + 1);
  const mixOf = (fund, each) => sum(market.fund(fund).weights.map((weight, i) => weight * each(i)));
  const stepOf = (fund, j) => mixOf(fund, (i) => set.levels[i][offset + j] / set.levels[i][offset + j - 1]);
  const shockOf = (fund) => mixOf(fund, (i) => indexFactors?.[i] ?? 1);
  const holdingIn = (fund) =>
    policy.holdings.findIndex((held) => market.fund(held.fund) === market.fund(fund));
  for (const fund of product.ownFunds)
    if (holdingIn(fund) < 0) policy.holdings.push({ fund, value: 0, allocation: 0 });
  const shares = policy.holdings.map(({ allocation }) => allocation);

  let balances = policy.holdings.map(({ value }) => value);
  let [month, hasGrown, inForce, earned] = [1, false, policy.count, 0];
  let values = new Map();
  const account = () => sum(balances);
  const now = () => (hasGrown ? month : month - 1);
  const grown = (amounts) =>
    amounts.map((amount, i) => {
      const { fund, fee = market.fund(fund).fee } = policy.holdings[i];
      return amount * stepOf(fund, month) * Math.exp(-fee / 12);
    });
  const growth = () => (account() > 0 ? sum(grown(balances)) / account() : sum(grown(shares))) - 1;
  function setAccount(total) {
    const before = account();
    balances =
      before > 0
        ? balances.map((balance) => (balance * total) / before)
        : shares.map((share) => share * total);
  }
  function bond(years) {
    const forward = market.curve.logDiscount(now() / 12 + years) - market.curve.logDiscount(now() / 12);
    const { shift, loading } = set.rates?.bond(now(), years) ?? { shift: 0, loading: 0 };
    return Math.exp(forward + shift - loading * (set.rates?.state[offset + now()] ?? 0));
  }
  const annuity = (price) =>
    sum([...mortality.yearlySurvival(policy, now())].map((chance, year) => chance * price(year)));

  const names = {
    sex: () => policy.sex,
    term_months: () => term,
    duration_months: () => policy.durationMonths,
    account,
    age: () => (policy.ageMonths + month - 1) / 12,
    policy_year: () => Math.floor((policy.durationMonths + month - 1) / 12) + 1,
    month: () => month,
    last_month: () => month === term,
    anniversary: () => (policy.durationMonths + month) % 12 === 0,
    growth: () => (hasGrown ? earned : growth()),
    market_annuity: () => annuity(bond),
    surrender_value: () => (product.surrenderValue ? value(product.surrenderValue) : account()),
  };
  const functions = {
    ...Object.fromEntries(
      ['min', 'max', 'abs', 'exp', 'log', 'sqrt', 'floor'].map((name) => [name, Math[name]]),
    ),
    mod: (a, b) => a - b * Math.floor(a / b),
    if: (condition, a, b) => (condition ? a : b),
    level: (fund) =>
      Array.from({ length: now() }, (_, j) => stepOf(fund, j + 1)).reduce((a, b) => a * b, shockOf(fund)),
    zero_rate: (years) => bond(years) ** (-1 / years) - 1,
    life_annuity: (rate) => annuity((year) => (1 + rate) ** -year),
    dynamic_lapse(guarantee) {
      if (!lapse.dynamic) return 1;
      const { slope, trigger, min, max } = lapse.dynamic;
      return account() > 0
        ? Math.min(max, Math.max(min, 1 - slope * (guarantee / account() - trigger)))
        : min;
    },
  };

  function named(name) {
    if (values.has(name)) return values.get(name);
    if (product.elections.has(name)) return already.has(name) || month > choices[name];
    const column = product.columns.get(name);
    if (column) return termOf(policy, name) ?? column.default ?? [];
    if (product.parameters.has(name)) return parameters[name] ?? product.parameters.get(name).value;
    return rates[name]?.[month - 1] ?? names[name]();
  }
  function value(formula) {
    if (formula.kind === 'name') return named(formula.name);
    if (!formula.args) return formula.value ?? formula.word;
    const args = formula.args.map(value);
    if (formula.kind === 'operation') return OPERATORS[formula.operator](...args);
    return product.tables.has(formula.name)
      ? lookUp(product.tables.get(formula.name), args)
      : functions[formula.name](...args);
  }

  const totals = { claims: 0, riderFees: 0, baseFees: 0, expenses: 0 };
  const flows = Object.fromEntries(product.flows.map(({ name }) => [name, 0]));
  function flow({ verb, name, amount, rate }) {
    const before = account();
    const paid = verb === 'charge' ? Math.min(value(amount), before) : +value(amount);
    const share = verb === 'exit' ? Math.min(1, Math.max(0, value(rate))) : 1;
    const weight = inForce * share * set.deflators[offset + now()];
    flows[name] += weight * paid;
    values.set(name, paid);
    if (verb === 'receive') balances = balances.map((balance, i) => balance + paid * shares[i]);
    if (verb === 'charge')
      totals[product.flows.find((each) => each.name === name).mark ? 'riderFees' : 'baseFees'] +=
        weight * paid;
    if (verb === 'spend') totals.expenses += weight * paid;
    if (verb === 'credit') totals.claims += weight * paid;
    if (verb === 'withdraw' || verb === 'exit') totals.claims += weight * Math.max(paid - before, 0);
    if (verb === 'exit') totals.baseFees += weight * Math.max(before - paid, 0);
    if (verb === 'exit') inForce *= 1 - share;
    if (verb === 'credit') setAccount(before + paid);
    if (verb === 'charge' || verb === 'withdraw') setAccount(Math.max(before - paid, 0));
  }
  function rebalance(share, [first, second]) {
    const total = account();
    balances = balances.map((_, i) => (i === first ? share * total : i === second ? (1 - share) * total : 0));
  }
  function run(steps) {
    for (const step of steps) {
      if (step.kind === 'grow') [earned, balances, hasGrown] = [growth(), grown(balances), true];
      else if (step.kind === 'set') values.set(step.name, value(step.value));
      else if (step.kind === 'if') run(value(step.condition) ? step.whenTrue : step.whenFalse);
      else if (step.kind === 'rebalance')
        rebalance(Math.min(1, Math.max(0, value(step.value))), step.funds.map(holdingIn));
      else flow(step);
    }
  }

  const already = new Set(
    [...product.elections].filter(([, each]) => each.already && value(each.already)).map(([name]) => name),
  );
  const electionRates = Object.fromEntries([...product.elections.keys()].map((name) => [name, []]));
  for (const [name, formula] of product.state) values.set(name, value(formula));
  balances = balances.map((balance, i) => balance * shockOf(policy.holdings[i].fund));
  for (; month <= term; month++) {
    hasGrown = false;
    run(product.month);
    values = new Map([...values].filter(([name]) => product.state.has(name)));
    for (const [name, { rate }] of product.elections) {
      if (names.anniversary() && !already.has(name)) electionRates[name].push([month, value(rate)]);
    }
  }
  return { totals, flows, electionRates };
}
