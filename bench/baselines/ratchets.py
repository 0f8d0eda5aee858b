"""The three-fund ratchet projection in NumPy, on blocks that stay in cache. three-funds.ts lays out the input."""

import json
import sys
import time

import numpy as np

BLOCK = 16384  # policy-scenarios
REPEATS = 2

data = np.frombuffer(sys.stdin.buffer.read())
policies, scenarios, months = data[:3].astype(int)
slope, trigger, low, high = data[3:7]
sizes = [3 * months * scenarios, months * scenarios, 9 * policies] + 2 * [policies * months]
factors, deflators, book, *rates = np.split(data[7:], np.cumsum(sizes))
factors = factors.reshape(3, months, scenarios)
deflators = deflators.reshape(months, scenarios)
book = book.reshape(policies, 9)
deaths, lapses, expenses = (table.reshape(policies, months) for table in rates)


def project(rows, growth):
    """Policies with one anniversary. Arrays are policy x scenario, and the loop over months allocates none."""
    terms = book[rows]
    base, count, anniversary, kept, rider_share, base_share = terms[:, 3:].T[:, :, None]
    holdings = terms[:, :3] * kept ** np.arange(1, months + 1)[:, None, None]
    q, lapse, expense = (table[rows].T[:, :, None] for table in (deaths, lapses, expenses))
    # Of 1 in force, staying + pull * (base / account, within its bounds) is left a month later.
    intercept = 1 + slope * trigger
    staying, pull = (1 - q) * (1 - lapse * intercept), (1 - q) * lapse * slope
    least, most = (intercept - high) / slope, (intercept - low) / slope
    base, in_force = base.repeat(scenarios, 1), count.repeat(scenarios, 1)
    account, weight, work, claims, exposure, spent = np.zeros((6, len(rows), scenarios))
    first_ratchet = int(anniversary[0, 0])
    for j in range(months):
        np.einsum("pf,fs->ps", holdings[j], growth[j], out=account)
        np.multiply(in_force, deflators[j], out=weight)
        exposure += np.multiply(weight, account, out=work)
        spent += np.multiply(weight, expense[j], out=work)
        np.maximum(base, account, out=work)
        if j % 12 == first_ratchet:
            base[:] = work
        work -= account
        work *= weight
        work *= q[j]
        claims += work
        np.divide(base, account, out=work)
        np.maximum(work, least, out=work)
        np.minimum(work, most, out=work)
        work *= pull[j]
        work += staying[j]
        in_force *= work
    return np.stack([claims, exposure * rider_share, exposure * base_share, spent]).sum(axis=1)


def value():
    growth = np.ascontiguousarray(factors.cumprod(axis=1).transpose(1, 0, 2))
    step = max(1, BLOCK // scenarios)
    totals = np.zeros((4, scenarios))
    for anniversary in range(12):
        rows = np.flatnonzero(book[:, 5] == anniversary)
        for first in range(0, len(rows), step):
            totals += project(rows[first : first + step], growth)
    return totals


seconds = []
for _ in range(REPEATS):
    start = time.process_time()
    result = value()
    seconds.append(time.process_time() - start)
print(json.dumps([min(seconds), *result.ravel()]))
