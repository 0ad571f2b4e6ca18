#include "berm/study/templates.h"

#include <fmt/core.h>

#include "berm/base/diagnostics.h"
#include "berm/base/text.h"
#include "berm/structures/structure.h"

namespace berm {
namespace {

constexpr std::string_view kFormulaExample = R"toml(title = "Tetrapod armour"
reference_period = 50     # years
# target_beta = 3.0       # or target_pf

[parameters]              # fixed numbers: what --set, --table and --solve change
dn_m = 3.0

[variables]               # any number here may be a formula of parameters
Dn    = { distribution = "normal", mean = "dn_m", cov = 0.01, unit = "m" }
Delta = { distribution = "normal", mean = 1.233, cov = 0.038 }
KD    = { distribution = "lognormal", mean = 8, cov = 0.26 }

[variables.Hs]
distribution = "gumbel"
location = 3.515
scale = 0.763
annual = true             # the law of the annual maximum
characteristic = { return_period = 50 }
unit = "m"

[formulas]                # named steps, in any order
stability = "cbrt(KD * 2)"

[limit_states]            # failure is resistance <= load; or give one formula, which fails at or below 0
armour = { resistance = "Delta * Dn * stability", load = "Hs" }
)toml";

constexpr std::string_view kSeismicExample =
    R"toml(# Run it with `berm seismic`. Add a quay-wall [structure] to judge a wall by each definition.
title = "Seismic coefficient of a quay wall"

[seismic]
wall_height = 15
allowed_displacement = 0.10   # m
pga = { surface = 0.24, base = 0.12, average = 0.17 }   # in g

# Or find the accelerations from records:
# water_table_depth = 3
# records = [{ file = "record.AT2", scale_to_pga = 0.154 }]
# layers = [
#   { thickness = 4, unit_weight = 18, vs = 160 },
#   { thickness = 5, unit_weight = 20, vs = 200 },
#   { thickness = 6, unit_weight = 17, vs = 240, plasticity_index = 30 },
# ]
# bedrock = { unit_weight = 22, vs = 760, damping = 0.01 }
)toml";

const StructureType& TypeNamed(std::string_view name, const std::vector<std::string>& names) {
  const StructureType* type = FindNamed(StructureTypes(), name);
  if (type == nullptr) throw InputError(fmt::format("unknown template '{}'{}", Excerpt(name), Suggestion(name, names)));
  return *type;
}

// Gives each input of the example its unit and meaning as a comment.
std::string Annotated(const StructureType& type) {
  constexpr size_t kLongestAnnotated = 60;
  const InputSpecs* specs = nullptr;
  std::string text;
  for (const std::string_view line : Split(type.example.substr(0, type.example.size() - 1), '\n')) {
    if (line.starts_with("[structure"))
      specs =
          line == "[structure]" ? &type.inputs : &FindNamed(type.inputs, line.substr(11, line.size() - 12))->members;
    const InputSpec* spec = specs == nullptr ? nullptr : FindNamed(*specs, line.substr(0, line.find(' ')));
    const std::string note =
        spec == nullptr ? "" : fmt::format("# {}{}{}", spec->unit, spec->unit.empty() ? "" : "; ", spec->meaning);
    if (spec == nullptr) {
      text += fmt::format("{}\n", line);
    } else {
      text += line.size() > kLongestAnnotated ? fmt::format("{}\n{}\n", note, line)
                                              : fmt::format("{:<30} {}\n", line, note);
    }
  }
  return text;
}

void AddInputRows(const InputSpecs& specs, const std::string& path, std::string& table) {
  for (const InputSpec& spec : specs) {
    std::string fallback = spec.required ? "required" : (spec.fallback ? fmt::format("{}", *spec.fallback) : "");
    if (spec.kind == InputSpec::Kind::kFlag) fallback = spec.fallback == 0.0 ? "false" : "true";
    if (!spec.choices.empty()) fallback = spec.choices.front();
    const std::string name = path + std::string(spec.name) + (spec.kind == InputSpec::Kind::kList ? "[]" : "");
    table += fmt::format("| `{}` | {} | {} | {} | {} |\n", name, spec.unit, fallback,
                         spec.choices.empty() ? spec.range.ToString() : Join(spec.choices, ", "), spec.meaning);
    AddInputRows(spec.members, name + ".", table);
  }
}

}  // namespace

std::vector<std::string> TemplateNames() {
  std::vector<std::string> names = NamesOf(StructureTypes());
  names.insert(names.begin(), "formula");
  names.emplace_back("seismic");
  return names;
}

std::string Template(std::string_view name) {
  const std::string caution = "# The sizes and statistics are examples: replace them with your own.\n";
  if (name == "seismic") return caution + std::string(kSeismicExample);
  if (name == "formula")
    return caution + "# Templates, for `berm new NAME`: " + Join(TemplateNames(), ", ") + ".\n" +
           std::string(kFormulaExample);
  return fmt::format(
      "{}# Each input takes a number, a variable or a formula. `berm new {} --inputs` lists them all.\n{}", caution,
      name, Annotated(TypeNamed(name, TemplateNames())));
}

std::string InputTable(std::string_view structure) {
  std::string table = "| Input | Unit | Default | Range | Meaning |\n|---|---|---|---|---|\n";
  AddInputRows(TypeNamed(structure, NamesOf(StructureTypes())).inputs, "", table);
  return table;
}

}  // namespace berm
