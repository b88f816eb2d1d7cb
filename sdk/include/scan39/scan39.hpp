#pragma once

// The whole API of scan39::core.

#include "scan39/error.hpp"
#include "scan39/events.hpp"
#include "scan39/frame.hpp"
#include "scan39/grade.hpp"
#include "scan39/hibc.hpp"
#include "scan39/limits.hpp"
#include "scan39/names.hpp"
#include "scan39/options.hpp"
#include "scan39/pipeline.hpp"
#include "scan39/reader.hpp"
#include "scan39/stream.hpp"
#include "scan39/symbol.hpp"
#include "scan39/system.hpp"
#include "scan39/writer.hpp"
