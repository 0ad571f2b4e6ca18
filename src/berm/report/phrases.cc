#include "berm/report/writer.h"

namespace berm {

std::string_view Writer::Translated(std::string_view english) const { return english; }

}  // namespace berm
