#pragma once

#include <string>

#include "berm/mechanics/soil.h"
#include "berm/structures/structure.h"

namespace berm {

struct Resultant {
  Expr vertical;
  Expr horizontal;
  Expr resisting;  // Moments.
  Expr overturning;

  Resultant With(const LoadEntry& load) const;
};

// The loads of one load case on a wall. It names each load, its arm and the totals, all with one prefix.
class FreeBody {
 public:
  FreeBody(Structure& structure, std::string prefix, std::string label);

  void Add(const std::string& name, const LoadEntry& load);
  void AddWeight(const std::string& name, const std::string& label, const Force& force) {
    Add(name, {label, true, true, force});
  }
  void AddThrust(const std::string& name, const std::string& label, const Force& force) {
    Add(name, {label, false, false, force});
  }
  Expr Name(const std::string& name, const std::string& unit, const std::string& text, const Expr& value) {
    return structure_.Name(prefix_ + name, unit, text, value);
  }

  // The totals, without the optional loads or with them; the second set of names starts with "loaded_".
  Resultant Totals(bool loaded);
  BaseContact Contact(const Resultant& totals, const Expr& width, bool loaded);

 private:
  Structure& structure_;
  std::string prefix_;
  size_t index_;
};

// "layer2_wet", for the names of a slice's quantities.
std::string SliceName(const SoilSlice& slice);

// Layers with a `bottom` level, from the top down; checks their order and that they sink in water.
std::vector<SoilLayer> ReadLayers(const Inputs& in, Structure& out, const Expr& datum, const Expr& top, bool wet);

// Reports that no wedge of soil is in equilibrium where this is negative.
void WatchWedge(Structure& out, const Expr& equilibrium);

}  // namespace berm
