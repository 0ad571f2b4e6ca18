#include "berm/structures/pile_checks.h"

#include <fmt/core.h>

#include "berm/base/diagnostics.h"

namespace berm {
namespace {

// The nominal safety factors that Lee et al. found in use.
constexpr double kPileSafetyFactor = 3;
constexpr double kLateralSafetyFactor = 2;

SoilColumn GroundOf(const Inputs& in, Structure& out) {
  SoilColumn ground{.top = 0,
                    .bottom = -in["length"],
                    .water_level = -in.Or("water_depth", kInfinity),
                    .water_unit_weight = in["water_unit_weight"]};
  const std::vector<Inputs>& items = in.List("layers");
  Expr bottom = 0;
  for (const Inputs& item : items) {
    const size_t number = ground.layers.size() + 1;
    if (number < items.size() && !item.Has("thickness"))
      throw InputError(fmt::format("layer {} has no 'thickness'; only the last layer may leave it out", number));
    bottom -= item.Or("thickness", 0);
    const SoilLayer& layer = ground.layers.emplace_back(
        SoilLayer{bottom, item["unit_weight"], item.Or("saturated_unit_weight", item["unit_weight"])});
    if (in.Has("water_depth"))
      out.Refuse(layer.saturated_unit_weight <= ground.water_unit_weight,
                 fmt::format("layer {} would float; give its saturated, not its buoyant, unit weight", number));
  }
  if (items.back().Has("thickness"))
    out.Refuse(ground.bottom < bottom - 1e-9,
               "the pile is longer than the layers; add one, or leave out the last thickness");
  return ground;
}

}  // namespace

InputSpecs PileInputs(const InputSpecs& more) {
  InputSpecs inputs = {
      Required("diameter", "m", kAboveZero, "outside; the tip is taken as closed"),
      Required("length", "m", kAboveZero, "in the ground"),
      Defaulted("free_length", 0, "m", kZeroOrMore, "above the ground"),
      Optional("water_depth", "m", kAnyValue, "of the water table; dry by default"),
      Defaulted("water_unit_weight", 9.81, "kN/m3", kAboveZero, "of the water"),
      Defaulted("cohesion_shape", 1.3, "", kAboveZero, "shape factor on Nc (unchecked)"),
      Defaulted("weight_shape", 0.6, "", kZeroOrMore, "shape factor on Ngamma (unchecked)"),
      Defaulted("model_factor", 1, "", kAboveZero, "on the axial capacity"),
      Optional("subgrade_modulus", "kN/m3", kAboveZero, "k, horizontal"),
      Defaulted("allowed_displacement", 0.015, "m", kAboveZero, "at ground level"),
  };
  inputs.insert(inputs.end(), more.begin(), more.end());
  inputs.push_back(ListInput(
      "layers", "from the ground down; the one at the tip gives the end bearing",
      {Optional("thickness", "m", kAboveZero, "the last layer needs none"),
       Required("unit_weight", "kN/m3", kAboveZero, "moist"),
       Optional("saturated_unit_weight", "kN/m3", kAboveZero, "by default the same"),
       Defaulted("lateral_coefficient", 1, "", kZeroOrMore, "K on the shaft"),
       Defaulted("shaft_friction", 0, "deg", kSoilAngle, "delta, in sand"),
       Defaulted("adhesion", 0, "kPa", kZeroOrMore, "on the shaft, in clay"),
       Optional("block_shear", "kPa", kZeroOrMore, "on the sides of a group; by default as on the shaft"),
       Defaulted("cohesion", 0, "kPa", kZeroOrMore, "under the tip"),
       Defaulted("nc", 0, "", kZeroOrMore, "bearing factor"), Defaulted("nq", 0, "", kZeroOrMore, "bearing factor"),
       Defaulted("ngamma", 0, "", kZeroOrMore, "bearing factor")}));
  inputs.push_back(
      TableInput("section", false, "a hollow circle; adds the checks of compression and bending",
                 {ChoiceInput("material", {"steel", "rc", "pc"}, "steel pipe, reinforced or prestressed concrete"),
                  Required("thickness", "m", kAboveZero, "of the wall"),
                  Optional("elastic_modulus", "kPa", {1e6}, "for lateral loads"),
                  Optional("yield_strength", "kPa", {1e4}, "of the pipe or the bars; of the tendons at failure"),
                  FlagInput("plastic", false, "steel: the plastic moment in place of first yield"),
                  Optional("concrete_strength", "kPa", {1e3}, "rc and pc"),
                  Optional("steel_area", "m2", kAboveZero, "of the bars or tendons"),
                  Optional("prestress", "kPa", kAboveZero, "effective, in the tendons")}));
  return inputs;
}

PileChecks::PileChecks(const Inputs& in, Structure& out)
    : in_(in), out_(out), ground_(GroundOf(in, out)), slices_(SliceSoil(ground_)) {
  const Expr& diameter = in["diameter"];
  const Expr pressure = out.Name("tip_pressure", "kPa", "sc c Nc + sg gamma D Ngamma / 2 + effective stress x Nq",
                                 TipPressure(diameter, in["weight_shape"]));
  const Expr tip = out.Name("tip_capacity", "kN", "tip pressure x pi D^2 / 4", pressure * (kPi / 4) * Square(diameter));
  shaft_ = out.Name("shaft_capacity", "kN", "pi D x sum of length x (K stress tan(delta) + adhesion)",
                    kPi * diameter * SideShear(false));
  capacity_ = out.Name("axial_capacity", "kN", "(tip + shaft) x model factor", in["model_factor"] * (tip + shaft_));
  out.not_checked = {"settlement", "negative skin friction", "buckling", "corrosion", "the pile's own weight"};
  if (!in.Has("section")) {
    out.not_checked.emplace_back("structural design");
    return;
  }
  const std::string& material = Section().Text("material");
  if (material == "steel") Section().Forbid({"concrete_strength", "steel_area", "prestress"}, "in a steel pipe");
  if (material != "steel") Section().Forbid({"plastic"}, "in concrete");
  if (material == "rc") Section().Forbid({"prestress"}, "in reinforced concrete");
  out.Refuse(Section()["thickness"] > 0.5 * diameter, "the wall is thicker than half the diameter; correct it");
  if (material != "steel")
    out.Refuse(Section()["steel_area"] >= SectionRing().Area(),
               "the steel is as large as the section; give its area in m2");
  if (material == "pc")
    out.Refuse(Section()["prestress"] > Section()["yield_strength"],
               "the prestress exceeds the tendons' strength; correct one");
  out.Name("section_area", "m2", "2 pi r t", SectionRing().Area());
  out.Name("compression_capacity", "kN", "of the section", CompressionCapacity());
}

Expr PileChecks::TipPressure(const Expr& width, const Expr& weight_shape) const {
  const std::vector<Inputs>& items = in_.List("layers");
  const Expr overburden = slices_.empty() ? 0 : slices_.back().EffectiveStressAtBottom();
  Expr pressure;
  for (size_t i = items.size(); i-- > 0;) {
    const SoilLayer& layer = ground_.layers[i];
    const Expr weight = in_.Has("water_depth")
                            ? Select(ground_.water_level >= ground_.bottom,
                                     layer.saturated_unit_weight - ground_.water_unit_weight, layer.unit_weight)
                            : layer.unit_weight;
    const Expr own =
        BearingPressure({items[i]["cohesion"], overburden, weight}, width,
                        {items[i]["nc"], items[i]["nq"], items[i]["ngamma"]}, {in_["cohesion_shape"], 1, weight_shape});
    pressure = i + 1 == items.size() ? own : Select(ground_.bottom >= layer.bottom, own, pressure);
  }
  return pressure;
}

Expr PileChecks::SideShear(bool block) const {
  Expr shear;
  for (const SoilSlice& slice : slices_) {
    const Inputs& layer = in_.List("layers")[slice.layer];
    Expr unit = layer["adhesion"];
    if (layer.Has("shaft_friction"))
      unit += layer["lateral_coefficient"] * Tan(layer.Angle("shaft_friction")) * slice.MeanEffectiveStress();
    shear += slice.thickness * (block ? layer.Or("block_shear", unit) : unit);
  }
  return shear;
}

Ring PileChecks::SectionRing() const {
  return {0.5 * (in_["diameter"] - Section()["thickness"]), Section()["thickness"]};
}

Expr PileChecks::CompressionCapacity() const {
  const Inputs& section = Section();
  const Expr area = SectionRing().Area();
  if (section.Text("material") == "steel") return section["yield_strength"] * area;
  if (section.Text("material") == "rc")
    return ReinforcedSection{section["concrete_strength"], section["steel_area"], section["yield_strength"]}
        .Compression(area);
  return PrestressedCompression(section["concrete_strength"], section["steel_area"] * section["prestress"] / area,
                                area);
}

ChangPile PileChecks::Lateral() {
  const Expr inertia = out_.Name("second_moment", "m4", "of the section", SectionRing().SecondMoment());
  ChangPile pile(in_["diameter"], Section()["elastic_modulus"] * inertia, in_["subgrade_modulus"], in_["free_length"]);
  out_.Name("chang_beta", "1/m", "b = (k D / 4EI)^(1/4)", pile.characteristic());
  out_.ValidFor("b x length", pile.characteristic() * in_["length"], {3}, "Chang's long pile");
  return pile;
}

void PileChecks::CheckAxial(const Expr& most) {
  out_.Mode(ModeOf("axial", "kN", "axial capacity - axial load", capacity_, most, kPileSafetyFactor));
  if (in_.Has("section"))
    out_.Mode(ModeOf("compression", "kN", "compression capacity - axial load", CompressionCapacity(), most,
                     kPileSafetyFactor));
}

void PileChecks::CheckLateral(const ChangPile& pile, const Expr& shear, const Expr& moment) {
  const Expr capacity = out_.Name("lateral_capacity", "kN", "4 EI b^3 x allowed displacement / (1 + b h)",
                                  pile.Capacity(in_["allowed_displacement"]));
  const Expr load = Abs(pile.EquivalentShear(shear, moment));
  out_.Name("ground_displacement", "m", "of the pile at ground level", load / capacity * in_["allowed_displacement"]);
  out_.Mode(ModeOf("lateral", "kN", "lateral capacity - the shear that displaces a fixed head as much", capacity, load,
                   kLateralSafetyFactor));
}

void PileChecks::CheckBending(const Expr& moment, const Expr& axial, bool name_steps) {
  const Inputs& section = Section();
  const Ring ring = SectionRing();
  const auto step = [&](const char* name, const char* unit, const char* text, const Expr& value) {
    return name_steps ? out_.Name(name, unit, text, value) : value;
  };
  const Expr used = Abs(axial) / CompressionCapacity();
  Expr capacity;
  if (section.Text("material") == "steel") {
    const Expr elastic =
        step("yield_moment", "kNm", "with no axial load", section["yield_strength"] * ring.ElasticModulus());
    const Expr plastic =
        step("plastic_moment", "kNm", "with no axial load", section["yield_strength"] * ring.PlasticModulus());
    capacity = section.Flag("plastic") ? plastic * Cos(kPi / 2 * Min(used, 1)) : elastic * (1 - used);
  } else if (section.Text("material") == "rc") {
    const BendingCapacity bending =
        ReinforcedSection{section["concrete_strength"], section["steel_area"], section["yield_strength"]}.Bending(
            ring, axial);
    out_.Caution(ValidRange{0, kPi}.Excludes(step("neutral_angle", "rad", "half the compressed arc", bending.angle)),
                 "the axial load alone exhausts the section");
    capacity = bending.moment;
  } else {
    const BendingCapacity bending = PrestressedSection{section["concrete_strength"], section["steel_area"],
                                                       section["prestress"], section["yield_strength"]}
                                        .Bending(ring);
    step("neutral_angle", "rad", "half the compressed arc", bending.angle);
    out_.Caution(Or(axial<0, used> 0.5),
                 "the bending formula for prestressed piles leaves out the axial load, which is unsafe at {} kN",
                 axial);
    capacity = bending.moment;
  }
  out_.Mode(ModeOf("bending", "kNm", "bending capacity - largest moment",
                   step("bending_capacity", "kNm", "under the axial load", capacity), moment, kPileSafetyFactor));
}

Expr PileChecks::Draw(const std::vector<Expr>& positions) {
  using Kind = SketchKind;
  const Expr half = positions.back() + 0.6 * in_["length"];
  const Expr floor = 1.15 * ground_.bottom;
  Expr top = 0;
  for (const SoilLayer& layer : ground_.layers) {
    const Expr bottom = &layer == &ground_.layers.back() ? floor : Max(layer.bottom, floor);

    out_.Draw(Kind::kSoil, {{-half, bottom}, {half, bottom}, {half, top}, {-half, top}}, "unit weight",
              layer.unit_weight, "kN/m3");
    top = bottom;
  }
  for (const Expr& x : positions)
    out_.DrawBox(Kind::kConcrete, {x - 0.5 * in_["diameter"], ground_.bottom},
                 {x + 0.5 * in_["diameter"], in_["free_length"]});
  if (in_.Has("water_depth"))
    out_.Draw(Kind::kWaterLevel, {{half, ground_.water_level}, {-half, ground_.water_level}}, "water",
              ground_.water_level, "m");
  const Expr beside = positions.front() - in_["diameter"] - 0.03 * in_["length"];
  out_.Draw(Kind::kDimension, {{beside, 0}, {beside, ground_.bottom}}, "L", in_["length"], "m");
  return in_["free_length"];
}

}  // namespace berm
