// The three-fund ratchet projection in C, for the compiler to vectorise. ratchets.ts lays out the input.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { STRIP = 16, FUNDS = 3, FLOWS = 4, REPEATS = 3 };

typedef struct { double policies, scenarios, months, slope, trigger, min, max; } Header;
typedef struct { double value[FUNDS], base, count, anniversary, kept, riderShare, baseShare; } Policy;
// One month of a strip of scenarios: each fund's growth since the start, and the deflator.
typedef struct { double growth[FUNDS][STRIP], deflator[STRIP]; } Month;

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

static void *take(size_t bytes) {
  void *data = malloc(bytes);
  if (data && fread(data, 1, bytes, stdin) == bytes) return data;
  fputs("the input ends early\n", stderr);
  exit(1);
}

int main(void) {
  const Header *h = take(sizeof *h);
  const size_t policies = h->policies, scenarios = h->scenarios, months = h->months;
  if (scenarios % STRIP) return fprintf(stderr, "scenarios must come in strips of %d\n", STRIP), 1;
  const double *factors = take(8 * FUNDS * months * scenarios), *deflators = take(8 * months * scenarios);
  const Policy *book = take(policies * sizeof *book);
  const double *deaths = take(8 * policies * months), *lapses = take(8 * policies * months);
  const double *expenses = take(8 * policies * months);
  double *totals = malloc(8 * FLOWS * scenarios), least = 1e300;
  Month *strip = aligned_alloc(64, months * sizeof *strip);

  for (int run = 0; run < REPEATS; run++) {
    const clock_t start = clock();
    memset(totals, 0, 8 * FLOWS * scenarios);
    for (size_t first = 0; first < scenarios; first += STRIP) {
      for (size_t j = 0; j < months; j++)
        for (int s = 0; s < STRIP; s++) {
          strip[j].deflator[s] = deflators[j * scenarios + first + s];
          for (int f = 0; f < FUNDS; f++)
            strip[j].growth[f][s] =
                (j ? strip[j - 1].growth[f][s] : 1) * factors[(f * months + j) * scenarios + first + s];
        }
      for (size_t i = 0, at = 0; i < policies; i++, at += months)
        project(h, book + i, strip, deaths + at, lapses + at, expenses + at, totals + first);
    }
    least = fmin(least, (double)(clock() - start) / CLOCKS_PER_SEC);
  }
  printf("[%.9g", least);
  for (size_t i = 0; i < FLOWS * scenarios; i++) printf(",%.17g", totals[i]);
  puts("]");
}
