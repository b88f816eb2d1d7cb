#pragma once

// The whole C API. Names, units, defaults and thread rules are those of the C++ headers beside this one,
// which say more about each member.

#include "scan39/c/common.h"
#include "scan39/c/frame.h"
#include "scan39/c/grade.h"
#include "scan39/c/pipeline.h"
#include "scan39/c/reader.h"
#include "scan39/c/settings.h"
#include "scan39/c/stream.h"
#include "scan39/c/writer.h"
