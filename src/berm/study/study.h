#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "berm/input/case.h"
#include "berm/study/options.h"
#include "berm/study/outcome.h"

namespace berm {

struct Model;

// Vectors over variables follow Analysis::variables. A number that is not known is NaN in a vector, else empty.

struct PointResult {
  double beta = 0;
  Vector x;
  Vector alpha;
  std::optional<SormProbabilities> sorm;
};

// A limit state at one set of values.
struct Balance {
  std::optional<double> margin;
  std::optional<double> resistance;
  std::optional<double> load;
};

struct LimitStateResult {
  std::string name;
  Balance characteristic;
  std::optional<double> safety_factor;
  std::optional<double> required_safety_factor;
  std::optional<Estimate> estimate;  // Empty without random variables.
  std::vector<Estimate> comparisons;
  std::vector<PointResult> design_points;
};

struct SystemResult {
  std::optional<Estimate> estimate;
  std::vector<Estimate> comparisons;
  std::optional<double> first_order_pf;
  std::vector<Vector> correlation;
  std::optional<Interval> unimodal_bounds;
  std::optional<Interval> ditlevsen_bounds;
};

// One case with one set of parameters.
struct Analysis {
  Status status = Status::kDone;
  std::vector<Warning> warnings;
  std::vector<std::string> errors;
  std::optional<double> reference_period;
  std::optional<double> target_beta;
  std::optional<bool> target_met;
  std::vector<std::string> variables;
  std::vector<LimitStateResult> limit_states;
  std::optional<SystemResult> system;
  std::vector<NamedValue> quantities;

  // That of the system, or else of the only limit state.
  const Estimate* overall() const;
  // The limit state with the lowest beta or, without any, the lowest safety factor over the required one.
  const LimitStateResult* governing() const;
};

struct Row {
  size_t number = 0;  // From 1.
  std::vector<std::string> labels;
  Vector parameters;
  std::optional<Analysis> analysis;  // Empty for a bad row.
  std::string error;
};

// The columns of a table or sweep, by what they do.
struct Columns {
  std::vector<std::string> parameters;
  std::vector<std::string> labels;
};

struct Study : Outcome {
  enum class Command { kRun, kFactors, kCheck, kSize };

  Command command = Command::kRun;
  bool tabular = false;  // Without a table or a sweep there is one row.
  bool swept = false;    // The swept parameter is then the last.
  Columns columns;
  size_t row_count = 0;  // Also those outside Options::rows.
  std::vector<Row> rows;
  std::shared_ptr<const Model> model;  // For the report.

  const Analysis& analysis() const { return rows.front().analysis.value(); }
};

// These throw InputError for a bad case, option or table, and Cancelled.

// The safety factor, beta and failure probability of each limit state and of the system.
Study Run(const Case& source, const Options& options = {});

}  // namespace berm
