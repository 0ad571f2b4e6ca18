#pragma once

#include <array>

#include "berm/design/lrfd_values.h"
#include "berm/study/options.h"
#include "berm/study/outcome.h"

namespace berm {

struct LrfdOptions {
  bool partial_log = false;
  bool true_lognormal = false;
  std::string loads;                 // A preset; empty for the method's default.
  std::vector<NamedValue> values;    // By the names of kLrfdInputs; they replace the preset's.
  std::optional<TableSource> table;  // One calibration a row; a column named like an input sets it.
  std::optional<TableSource> tests;  // Load tests, which give the resistance's bias and CoV.
  std::string measured = "measured";
  std::string predicted = "predicted";
  std::string stopped;  // A column that marks tests stopped before failure.
  std::string group;    // A column of design methods, each calibrated apart.
  Vector target_betas;
  Vector target_pfs;
  Vector dead_to_live;  // Nominal.
  Vector live_to_dead;  // Of the means; for the partial-log format.
  std::optional<int64_t> samples;
  uint64_t seed = 1;
  int threads = 0;
  FileOptions files;
  Monitor* monitor = nullptr;
};

struct LrfdInput {
  std::string_view name;
  std::string_view meaning;
  double LrfdStatistics::*member;  // Null for the safety factor.
};

inline constexpr std::array<LrfdInput, 9> kLrfdInputs = {{
    {"resistance_bias", "Mean over nominal resistance", &LrfdStatistics::resistance_bias},
    {"resistance_cov", "CoV of the resistance", &LrfdStatistics::resistance_cov},
    {"dead_bias", "Mean over nominal dead load", &LrfdStatistics::dead_bias},
    {"dead_cov", "CoV of the dead load", &LrfdStatistics::dead_cov},
    {"live_bias", "Mean over nominal live load", &LrfdStatistics::live_bias},
    {"live_cov", "CoV of the live load", &LrfdStatistics::live_cov},
    {"dead_factor", "The code's factor on dead load", &LrfdStatistics::dead_factor},
    {"live_factor", "The code's factor on live load", &LrfdStatistics::live_factor},
    {"safety_factor", "An existing nominal safety factor, whose beta is wanted (partial-log)", nullptr},
}};

struct PartialLogResult {
  double load_bias = 0;
  double load_cov = 0;
  std::optional<double> central_safety_factor;
  std::optional<double> beta;
  std::optional<double> beta_closed_form;
  std::optional<PartialLogFactors> exact;
  std::optional<PartialLogFactors> closed_form;
};

// One load ratio and one target.
struct LrfdLine {
  double load_ratio = 0;
  std::optional<double> target_beta;
  std::optional<ResistanceFactors> phi;
  std::optional<PartialLogResult> partial_log;
};

struct LrfdCase {
  std::string name;
  LrfdStatistics statistics;
  std::optional<double> safety_factor;
  std::optional<BiasStatistics> tests;
  size_t stopped_tests = 0;
  std::vector<LrfdLine> lines;

  double Efficiency(double phi) const { return phi / statistics.resistance_bias; }
  double EquivalentSafetyFactor(double phi, double dead_to_live) const {
    return (statistics.dead_factor * dead_to_live + statistics.live_factor) / (phi * (dead_to_live + 1));
  }
};

struct LrfdStudy : Outcome {
  bool partial_log = false;
  std::string loads;
  std::vector<LrfdCase> cases;
};

// Resistance and load factors from bias statistics or load tests. Throws as Run does.
LrfdStudy Lrfd(const LrfdOptions& options);

}  // namespace berm
