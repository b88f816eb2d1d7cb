#include "scenes/scene.hpp"

#include <utility>

#include "canvas.hpp"

namespace scan39::scenes {
namespace {

Canvas bare(int width, int height, const Ground& ground) {
  Canvas canvas{width, height, {}};
  draw_ground(canvas, ground);
  return canvas;
}

Image photograph_with(Canvas canvas, const std::vector<Label>& labels, const Camera& camera) {
  for (const Label& label : labels) draw_label(canvas, label);
  return photograph(std::move(canvas), camera);
}

}  // namespace

Image render(const Scene& scene) {
  return photograph_with(bare(scene.width, scene.height, scene.ground), scene.labels, scene.camera);
}

Backdrop::Backdrop(int width, int height, const Ground& ground)
    : width_(width), height_(height), light_(bare(width, height, ground).light) {}

Image Backdrop::render(const std::vector<Label>& labels, const Camera& camera) const {
  return photograph_with({width_, height_, light_}, labels, camera);
}

}  // namespace scan39::scenes
