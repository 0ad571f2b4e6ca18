#include "berm/formula/block_program.h"

#include <algorithm>

namespace berm {
namespace {

using Instruction = BlockProgram::Instruction;
using PassForm = BlockProgram::Form;

size_t SourceCount(const Instruction& instruction) {
  switch (instruction.form) {
    case PassForm::kPlain: return OperandCount(instruction.op);
    case PassForm::kFill: return 0;
    case PassForm::kAffine: return 1;
    case PassForm::kLinear: return 2;
    case PassForm::kProductSum: break;
  }
  return 3;
}

// Chooses the instruction for each step. Sources are still step numbers.
class InstructionChooser {
 public:
  explicit InstructionChooser(const Tape& tape) : tape_(tape), steps_(tape.steps()), uses_(steps_.size()) {
    for (const uint32_t output : tape.outputs()) ++uses_[output];
    for (const Tape::Step& step : steps_) {
      for (size_t k = 0; k < OperandCount(step.op); ++k) ++uses_[step.operands[k]];
    }
  }

  Instruction Choose(const Tape::Step& step) const {
    switch (step.op) {
      case Op::kConstant: return {.form = PassForm::kFill, .k = step.constant};
      case Op::kCall: return {.op = Op::kCall, .function = tape_.functions()[step.operands[0]].get()};
      case Op::kAdd: return Sum(step, 1);
      case Op::kSubtract: return Sum(step, -1);
      default: break;
    }
    if (const std::optional<Term> term = AsMultiple(step)) return Affine(*term, -0.0);
    return {.op = step.op, .sources = step.operands};
  }

 private:
  struct Term {
    uint32_t source;
    double factor;
  };

  static Instruction Affine(Term term, double offset) {
    return {.form = PassForm::kAffine, .sources = {term.source}, .k = term.factor, .m = offset};
  }

  bool IsConstant(uint32_t index) const { return steps_[index].op == Op::kConstant; }

  std::optional<Term> AsMultiple(const Tape::Step& step) const {
    if (step.op == Op::kNegate) return Term{step.operands[0], -1};
    for (size_t k = 0; k < 2 && step.op == Op::kMultiply; ++k) {
      if (IsConstant(step.operands[k])) return Term{step.operands[1 - k], steps_[step.operands[k]].constant};
    }
    return std::nullopt;
  }

  Term TermOf(uint32_t index, double sign) const {
    const Term term = (uses_[index] == 1 ? AsMultiple(steps_[index]) : std::nullopt).value_or(Term{index, 1});
    return {term.source, sign * term.factor};
  }

  Instruction Sum(const Tape::Step& step, double sign) const {
    const std::array<double, 2> signs = {1, sign};
    const std::array<Term, 2> terms = {TermOf(step.operands[0], 1), TermOf(step.operands[1], sign)};
    for (size_t k = 0; k < 2; ++k) {
      if (IsConstant(step.operands[k])) return Affine(terms[1 - k], signs[k] * steps_[step.operands[k]].constant);
    }
    for (const size_t k : {1, 0}) {
      const Tape::Step& product = steps_[terms[k].source];
      if (product.op == Op::kMultiply && uses_[terms[k].source] == 1 && !AsMultiple(product)) {
        return {.form = PassForm::kProductSum,
                .sources = {product.operands[0], product.operands[1], terms[1 - k].source},
                .k = terms[k].factor,
                .m = terms[1 - k].factor};
      }
    }
    return {.form = PassForm::kLinear,
            .sources = {terms[0].source, terms[1].source},
            .k = terms[0].factor,
            .m = terms[1].factor};
  }

  const Tape& tape_;
  const std::vector<Tape::Step>& steps_;
  std::vector<uint32_t> uses_;
};

}  // namespace

BlockProgram::BlockProgram(const Tape& tape)
    : input_count_(tape.input_count()), row_count_(input_count_), functions_(tape.functions()) {
  const size_t size = tape.steps().size();
  const InstructionChooser chooser(tape);
  std::vector<Instruction> chosen(size);
  std::vector<uint32_t> reads_left(size);
  for (const uint32_t output : tape.outputs()) ++reads_left[output];
  for (size_t i = size; i-- > input_count_;) {
    if (reads_left[i] == 0) continue;
    chosen[i] = chooser.Choose(tape.steps()[i]);
    for (size_t k = 0; k < SourceCount(chosen[i]); ++k) ++reads_left[chosen[i].sources[k]];
  }

  std::vector<uint32_t> row_of(size);
  std::vector<uint32_t> free_rows;
  for (size_t i = 0; i < size; ++i) {
    row_of[i] = i;
    if (i < input_count_ || reads_left[i] == 0) continue;
    Instruction instruction = chosen[i];
    for (size_t k = 0; k < SourceCount(instruction); ++k) {
      const uint32_t source = instruction.sources[k];
      instruction.sources[k] = row_of[source];
      if (--reads_left[source] == 0 && source >= input_count_) free_rows.push_back(row_of[source]);
    }
    if (free_rows.empty()) free_rows.push_back(row_count_++);
    instruction.target = row_of[i] = free_rows.back();
    free_rows.pop_back();
    instructions_.push_back(instruction);
  }
  for (const uint32_t output : tape.outputs()) output_rows_.push_back(row_of[output]);
}

void BlockProgram::Run(Block& rows, size_t count) const {
  if (functions_.empty()) return ExecuteInstructions(instructions_, rows.data());
  Matrix points(count, input_count_);
  for (size_t lane = 0; lane < count; ++lane) GetLane(rows, lane, points.row(lane));
  for (const Instruction& instruction : instructions_) {
    if (instruction.function == nullptr) {
      ExecuteInstructions({&instruction, 1}, rows.data());
    } else {
      const Vector values = CallExternal(*instruction.function, points);
      std::copy(values.begin(), values.end(), rows[instruction.target].data());
    }
  }
}

}  // namespace berm
