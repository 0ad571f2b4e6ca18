#include "berm/structures/structure.h"

namespace berm {

// Each is defined in the file of its name.
StructureType QuayWallType(), RetainingWallType(), RubbleMoundType(), CaissonBreakwaterType(), PileType(),
    PileGroupType();

const std::vector<StructureType>& StructureTypes() {
  static const std::vector<StructureType> kTypes = {QuayWallType(),          RetainingWallType(), RubbleMoundType(),
                                                    CaissonBreakwaterType(), PileType(),          PileGroupType()};
  return kTypes;
}

}  // namespace berm
