// The regular-premium endowment of examples/endowment on three funds, in C for the compiler to vectorise.
#include "book.h"

typedef struct { double value[FUNDS], premium, base, count, duration; } Policy;

static const double ALLOCATION = 0.97, ESCALATION = 1.05, MANAGEMENT_FEE = 0.012 / 12, GUARANTEE_FEE = 0.004 / 12;

static void project(const Header *h, const Policy *p, const Month *restrict strip, const double *deaths,
                    const double *lapses, const double *expenses, double *restrict totals) {
  const int months = h->months, scenarios = h->scenarios, duration = p->duration;
  const double intercept = 1 + h->slope * h->trigger, low = h->min, high = h->max, rollup = pow(1.02, 1.0 / 12);
  const double opening = p->value[0] + p->value[1] + p->value[2];
  double a[STRIP], b[STRIP], c[STRIP], inForce[STRIP], before[STRIP];
  double claims[STRIP] = {0}, riderFees[STRIP] = {0}, baseFees[STRIP] = {0}, spent[STRIP] = {0};
  double due = p->premium, base = p->base;
  for (int s = 0; s < STRIP; s++) {
    a[s] = p->value[0], b[s] = p->value[1], c[s] = p->value[2];
    inForce[s] = p->count, before[s] = 1;
  }
  for (int j = 0; j < months; j++) {
    const Month *m = strip + j;
    const int year = (duration + j) / 12 + 1, last = j == months - 1;
    const double penalty = year < 2 ? 0.06 : year < 3 ? 0.04 : year < 6 ? 0.02 : 0;
    const double q = deaths[j], lapse = last ? 0 : lapses[j], maturing = last ? 1 - q : 0, expense = expenses[j];
    const double bought = due / opening, load = due * (1 - ALLOCATION), commission = 0.03 * due;
    const double toA = bought * p->value[0], toB = bought * p->value[1], toC = bought * p->value[2];
    base = (base + due) * rollup;
    const double fee = base * GUARANTEE_FEE, pull = h->slope * base;
    for (int s = 0; s < STRIP; s++) {
      const double early = inForce[s] * before[s], weight = inForce[s] * m->deflator[s];
      // The load is a charge, and so comes out of every fund pro rata.
      const double left = 1 - load / (a[s] + b[s] + c[s] + due);
      const double x = (a[s] + toA) * left * m->growth[0][s], y = (b[s] + toB) * left * m->growth[1][s];
      const double z = (c[s] + toC) * left * m->growth[2][s];
      const double grown = x + y + z, taken = fmin(fee, grown * (1 - MANAGEMENT_FEE));
      const double account = grown * (1 - MANAGEMENT_FEE) - taken, kept = account / grown;
      const double leaving = (1 - q) * lapse * fmin(high, fmax(low, intercept - pull / account));
      a[s] = x * kept, b[s] = y * kept, c[s] = z * kept;
      claims[s] += weight * (q * fmax(0.01 * account, base - account) + maturing * fmax(base - account, 0));
      riderFees[s] += weight * taken;
      baseFees[s] += early * load + weight * (grown * MANAGEMENT_FEE + leaving * penalty * account);
      spent[s] += early * commission + weight * expense;
      inForce[s] *= 1 - q - leaving;
      before[s] = m->deflator[s];
    }
    if ((duration + j + 1) % 12 == 0) due *= ESCALATION;
  }
  for (int s = 0; s < STRIP; s++) {
    totals[s] += claims[s];
    totals[scenarios + s] += riderFees[s];
    totals[2 * scenarios + s] += baseFees[s];
    totals[3 * scenarios + s] += spent[s];
  }
}

#define COMPOUNDS 0
#include "main.h"
