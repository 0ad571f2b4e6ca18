#include "berm/base/minimise.h"

#include <nlopt.h>

#include <exception>
#include <memory>

namespace berm {
namespace {

using Optimiser = std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)>;

// Carries a C++ callable through NLopt's C frames, which an exception must not cross.
template <class Function>
struct Bridge {
  const Function& function;
  nlopt_opt optimiser;
  std::exception_ptr error = nullptr;

  template <class Call>
  void Guard(const Call& call) {
    try {
      call();
    } catch (...) {
      error = std::current_exception();
      nlopt_force_stop(optimiser);
    }
  }
};

}  // namespace

std::optional<Vector> Minimise(const std::function<double(std::span<const double>)>& objective, Vector start,
                               double step, double tolerance) {
  const Optimiser optimiser(nlopt_create(NLOPT_LN_NELDERMEAD, start.size()), nlopt_destroy);
  Bridge<std::function<double(std::span<const double>)>> bridge{objective, optimiser.get()};
  nlopt_set_min_objective(
      optimiser.get(),
      [](unsigned size, const double* point, double* /*gradient*/, void* data) {
        auto& from = *static_cast<decltype(bridge)*>(data);
        double value = kInfinity;
        from.Guard([&] { value = from.function({point, size}); });
        return std::isnan(value) ? kInfinity : value;
      },
      &bridge);
  nlopt_set_xtol_abs1(optimiser.get(), tolerance);
  nlopt_set_maxeval(optimiser.get(), 5000);
  double previous = kInfinity;
  for (int restart = 0; restart < 6; ++restart) {
    nlopt_set_initial_step1(optimiser.get(), restart == 0 ? step : 0.1 * step);
    double value = kInfinity;
    const nlopt_result status = nlopt_optimize(optimiser.get(), start.data(), &value);
    if (bridge.error) std::rethrow_exception(bridge.error);
    if (!std::isfinite(value)) return std::nullopt;
    if (status != NLOPT_MAXEVAL_REACHED && previous - value <= tolerance * (1 + std::abs(value))) return start;
    previous = value;
  }
  return std::nullopt;
}

Vector SeekNearestFeasible(const Constraints& constraints, size_t count, Vector start) {
  const Optimiser optimiser(nlopt_create(NLOPT_LD_SLSQP, start.size()), nlopt_destroy);
  Bridge<Constraints> bridge{constraints, optimiser.get()};
  nlopt_set_min_objective(
      optimiser.get(),
      [](unsigned size, const double* point, double* gradient, void* /*data*/) {
        if (gradient != nullptr) std::copy_n(point, size, gradient);
        return 0.5 * Dot({point, size}, {point, size});
      },
      nullptr);
  const Vector tolerances(count, 1e-9);
  nlopt_add_inequality_mconstraint(
      optimiser.get(), count,
      [](unsigned rows, double* values, unsigned size, const double* point, double* gradients, void* data) {
        auto& from = *static_cast<decltype(bridge)*>(data);
        const size_t entries = gradients == nullptr ? 0 : size_t{rows} * size;
        from.Guard([&] { from.function({point, size}, {values, rows}, {gradients, entries}); });
      },
      &bridge, tolerances.data());
  nlopt_set_xtol_abs1(optimiser.get(), 1e-11);
  nlopt_set_maxeval(optimiser.get(), 200);
  double value = 0;
  nlopt_optimize(optimiser.get(), start.data(), &value);
  if (bridge.error) std::rethrow_exception(bridge.error);
  return start;
}

}  // namespace berm
