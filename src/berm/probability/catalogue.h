#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "berm/probability/distribution.h"

namespace berm {

std::vector<std::string> DistributionNames();

// Every parameter that the named distribution takes, in any of its forms. Empty for an unknown name.
std::vector<std::string> ParameterNames(std::string_view distribution);

// A distribution from one of its sets of parameters, as a case file gives them. Throws InputError.
Distribution MakeDistribution(std::string_view distribution, std::vector<NamedValue> parameters);

Distribution Normal(Moments moments);
Distribution Lognormal(Moments moments);
Distribution Frechet(double scale, double exponent);

}  // namespace berm
