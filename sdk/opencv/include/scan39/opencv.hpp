#pragma once

// The whole API of scan39::opencv.

#include "scan39/cameras.hpp"
#include "scan39/capture.hpp"
#include "scan39/overlay.hpp"
#include "scan39/picture.hpp"
#include "scan39/view.hpp"
