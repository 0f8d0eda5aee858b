// Times `project` on a book. With COMPOUNDS a fund's growth is since the start, and otherwise in the month.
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
                (COMPOUNDS && j ? strip[j - 1].growth[f][s] : 1) * factors[(f * months + j) * scenarios + first + s];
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
