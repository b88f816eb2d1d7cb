#pragma once

#include "canvas.hpp"
#include "scenes/film.hpp"

namespace scan39::scenes {

Canvas draw_texture(int width, int height, Texture texture, Random& random);

}  // namespace scan39::scenes
