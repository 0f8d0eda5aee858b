// European puts by QuantLib. Reads an engine's name and its setting, spot, rate, whole years, the model's parameters and
// the strikes. Prints the least processor time of pricing them all, then the prices. Setting up is not timed.
#include <ctime>
#include <iostream>
#include <ql/exercise.hpp>
#include <ql/experimental/variancegamma/analyticvariancegammaengine.hpp>
#include <ql/experimental/variancegamma/fftvariancegammaengine.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/pricingengines/vanilla/jumpdiffusionengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

using namespace QuantLib;

static double next() {
  double value;
  QL_REQUIRE(std::cin >> value, "the input ends early");
  return value;
}

static Handle<Quote> quote(double value) { return Handle<Quote>(ext::make_shared<SimpleQuote>(value)); }

int main() {
  std::string name;
  std::cin >> name;
  const double setting = next(), spot = next(), rate = next(), years = next();
  const Date today(1, January, 2025);
  Settings::instance().evaluationDate() = today;
  const auto flat = [&](double r) {
    return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, r, Actual365Fixed()));
  };

  ext::shared_ptr<PricingEngine> engine;
  ext::shared_ptr<FFTEngine> fft;
  if (name == "JumpDiffusionEngine") {
    const double sigma = next(), lambda = next(), jumpMean = next(), jumpSd = next();
    const Handle<BlackVolTermStructure> volatility(
        ext::make_shared<BlackConstantVol>(today, NullCalendar(), sigma, Actual365Fixed()));
    const auto process = ext::make_shared<Merton76Process>(quote(spot), flat(0), flat(rate), volatility,
                                                           quote(lambda), quote(jumpMean), quote(jumpSd));
    engine = ext::make_shared<JumpDiffusionEngine>(process, setting, 1000);
  } else {
    const double sigma = next(), nu = next(), theta = next();
    const auto process = ext::make_shared<VarianceGammaProcess>(quote(spot), flat(0), flat(rate), sigma, nu, theta);
    if (name == "VarianceGammaEngine") engine = ext::make_shared<VarianceGammaEngine>(process, setting);
    else engine = fft = ext::make_shared<FFTVarianceGammaEngine>(process, setting);
  }

  const auto exercise = ext::make_shared<EuropeanExercise>(today + Integer(365 * years));
  std::vector<ext::shared_ptr<Instrument>> puts;
  for (double strike; std::cin >> strike;) {
    puts.push_back(ext::make_shared<VanillaOption>(ext::make_shared<PlainVanillaPayoff>(Option::Put, strike), exercise));
    puts.back()->setPricingEngine(engine);
  }

  double least = QL_MAX_REAL;
  for (int run = 0; run < 3; run++) {
    const std::clock_t start = std::clock();
    int calls = 0;
    for (int more = 1; std::clock() - start < CLOCKS_PER_SEC / 20; calls += more, more *= 2)
      for (int i = 0; i < more; i++) {
        if (fft) fft->precalculate(puts);
        for (const auto &put : puts) put->recalculate();
      }
    least = std::min(least, double(std::clock() - start) / CLOCKS_PER_SEC / calls);
  }
  std::cout.precision(17);
  std::cout << '[' << least;
  for (const auto &put : puts) std::cout << ',' << put->NPV();
  std::cout << "]\n";
}
