// The working memory of a Reader against its bound of one byte a pixel and 8 MB.

#include <malloc.h>

#include <cstdio>

#include "common/families.hpp"
#include "scan39/reader.hpp"

namespace {

double allocated_megabytes() {
  const auto usage = mallinfo2();
  return static_cast<double>(usage.uordblks + usage.hblkhd) / 1e6;
}

}  // namespace

int main() {
  using namespace scan39;
  std::printf("%-12s %8s %8s %8s %14s\n", "frame", "read", "MB", "bound", "bytes a pixel");
  bool within = true;
  for (const auto& [width, height] :
       {std::pair(640, 480), {1920, 1080}, {4000, 3000}, {8660, 5774}, {12'000, 8400}}) {
    // A blurred label takes the frame through every stage.
    bench::Shot shot = bench::shot_of(bench::family_named("defocused"), 1);
    shot.label.text = "MEMORY";
    const scenes::Image image = scenes::render(bench::in_clutter(shot, width, height));
    const double before = allocated_megabytes();
    Reader reader({.threads = 1});
    const std::size_t read = reader.read(image.view()).size();
    // A reader keeps all its buffers until it is destroyed.
    const double used = allocated_megabytes() - before;
    const double megapixels = 1e-6 * width * height;
    std::printf("%5d x %-4d %8zu %8.1f %8.1f %14.2f\n", width, height, read, used, megapixels + 8,
                used / megapixels);
    within &= used < megapixels + 8;
  }
  return within ? 0 : 1;
}
