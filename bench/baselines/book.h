// What the projections in C share. three-funds.ts lays out their input.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { STRIP = 16, FUNDS = 3, FLOWS = 4, REPEATS = 3 };

typedef struct { double policies, scenarios, months, slope, trigger, min, max; } Header;
// One month of a strip of scenarios: each fund's growth, and the deflator.
typedef struct { double growth[FUNDS][STRIP], deflator[STRIP]; } Month;
