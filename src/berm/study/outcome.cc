#include "berm/study/outcome.h"

namespace berm {

std::string Version() { return BERM_VERSION; }

}  // namespace berm
