#pragma once

// The public C++ interface. docs/cpp.md lists the names that stay stable.
#include "berm/report/output.h"
#include "berm/study/templates.h"
