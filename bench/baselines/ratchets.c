// The three-fund ratchet projection in C, for the compiler to vectorise.
#include "book.h"

typedef struct { double value[FUNDS], base, count, anniversary, kept, riderShare, baseShare; } Policy;

static void project(const Header *h, const Policy *p, const Month *restrict strip, const double *deaths,
                    const double *lapses, const double *expenses, double *restrict totals) {
  const int months = h->months, scenarios = h->scenarios;
  const double intercept = 1 + h->slope * h->trigger, slope = h->slope, low = h->min, high = h->max;
  double base[STRIP], inForce[STRIP], claims[STRIP] = {0}, exposure[STRIP] = {0}, spent[STRIP] = {0};
  double a = p->value[0], b = p->value[1], c = p->value[2];
  int anniversary = p->anniversary;
  for (int s = 0; s < STRIP; s++) base[s] = p->base, inForce[s] = p->count;
  for (int j = 0; j < months; j++) {
    const Month *m = strip + j;
    const double q = deaths[j], leaving = (1 - q) * lapses[j], expense = expenses[j];
    const int ratchets = j == anniversary;
    a *= p->kept, b *= p->kept, c *= p->kept;
    for (int s = 0; s < STRIP; s++) {
      const double account = a * m->growth[0][s] + b * m->growth[1][s] + c * m->growth[2][s];
      const double weight = inForce[s] * m->deflator[s], benefit = fmax(base[s], account);
      exposure[s] += weight * account;
      spent[s] += weight * expense;
      claims[s] += weight * q * (benefit - account);
      if (ratchets) base[s] = benefit;
      inForce[s] *= 1 - q - leaving * fmin(high, fmax(low, intercept - slope * base[s] / account));
    }
    if (ratchets) anniversary += 12;
  }
  for (int s = 0; s < STRIP; s++) {
    totals[s] += claims[s];
    totals[scenarios + s] += exposure[s] * p->riderShare;
    totals[2 * scenarios + s] += exposure[s] * p->baseShare;
    totals[3 * scenarios + s] += spent[s];
  }
}

#define COMPOUNDS 1
#include "main.h"
