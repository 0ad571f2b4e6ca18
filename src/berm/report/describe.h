#pragma once

#include "berm/report/writer.h"

namespace berm {

// Each writes the sections of one command's result.
void Describe(const Study& study, Writer& say);

// Parts of those.
void DescribeRows(const Study& study, Writer& say);
void DescribeReliability(const Analysis& analysis, Writer& say);
std::string PeriodText(std::optional<double> period, const Writer& say);
std::string ColumnsText(const Columns& columns, const Writer& say);
Cell FormBeta(const LimitStateResult& state);
Cell FormPf(const LimitStateResult& state);

}  // namespace berm
