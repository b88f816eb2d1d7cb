// A frame lies against a page that cannot be read, so a load that strays by one byte ends the test.

#include <gtest/gtest.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

#include <cstring>

#include "scan39/scan39.hpp"
#include "scenes/pack.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {
namespace {

#ifdef _WIN32
std::size_t page() { return 4096; }
void* reserve(std::size_t size) {
  return VirtualAlloc(nullptr, size, MEM_RESERVE | MEM_COMMIT, PAGE_NOACCESS);
}
void release(void* pages, std::size_t /*size*/) { VirtualFree(pages, 0, MEM_RELEASE); }
bool allow(void* pages, std::size_t size, bool writing) {
  DWORD before = 0;
  return VirtualProtect(pages, size, writing ? PAGE_READWRITE : PAGE_READONLY, &before) != 0;
}
#else
std::size_t page() { return sysconf(_SC_PAGESIZE); }
void* reserve(std::size_t size) { return mmap(nullptr, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0); }
void release(void* pages, std::size_t size) { munmap(pages, size); }
bool allow(void* pages, std::size_t size, bool writing) {
  return mprotect(pages, size, writing ? PROT_READ | PROT_WRITE : PROT_READ) == 0;
}
#endif

class GuardedMemory {
 public:
  explicit GuardedMemory(std::size_t bytes)
      : usable_((bytes + page() - 1) / page() * page()),
        mapping_(static_cast<std::uint8_t*>(reserve(usable_ + 2 * page()))) {}
  GuardedMemory(const GuardedMemory&) = delete;
  GuardedMemory& operator=(const GuardedMemory&) = delete;
  ~GuardedMemory() { release(mapping_, usable_ + 2 * page()); }

  /// A read-only copy that ends at the guard after it, or begins at the guard before it.
  const std::uint8_t* hold(const std::vector<std::uint8_t>& bytes, bool at_end) {
    std::uint8_t* copy = mapping_ + page() + (at_end ? usable_ - bytes.size() : 0);
    EXPECT_TRUE(allow(mapping_ + page(), usable_, true));
    std::memcpy(copy, bytes.data(), bytes.size());
    EXPECT_TRUE(allow(mapping_ + page(), usable_, false));
    return copy;
  }

 private:
  std::size_t usable_;
  std::uint8_t* mapping_;
};

/// Reads `image` against both guards, in every format and on every target, and returns how often it found
/// something.
int read_at_guards(const scenes::Image& image, const scenes::Layout& layout = {},
                   const std::vector<PixelFormat>& formats = scenes::all_pixel_formats()) {
  Reader reader({.threads = 1});
  int found = 0;
  for (const PixelFormat format : formats) {
    const scenes::PackedFrame frame = scenes::pack(image, format, layout);
    GuardedMemory memory(frame.bytes.size());
    for_each_vector_target([&] {
      const std::vector<Symbol> before = reader.read(frame.view_of(memory.hold(frame.bytes, false)));
      const std::vector<Symbol> after = reader.read(frame.view_of(memory.hold(frame.bytes, true)));
      EXPECT_EQ(before, after) << image.width << " x " << image.height << " " << to_string(format) << " on "
                               << vector_target();
      found += after.empty() ? 0 : 1;
    });
  }
  return found;
}

/// Bars all over, so that lines run into every edge and corner.
scenes::Image filled_with_bars(int width, int height, float angle) {
  const scenes::Pose pose{.centre = {static_cast<float>(width) / 2, static_cast<float>(height) / 2},
                          .angle = angle};
  return scenes::render({width, height, {}, {{.text = "0123456789", .height = 200, .pose = pose}}});
}

TEST(GuardPageDeathTest, CatchesAStrayByteOnEitherSide) {
  const std::vector<std::uint8_t> bytes(100);
  GuardedMemory memory(bytes.size());
  const auto touch = [](const volatile std::uint8_t* byte) { return *byte; };
  EXPECT_DEATH(touch(memory.hold(bytes, true) + bytes.size()), "");
  EXPECT_DEATH(touch(memory.hold(bytes, false) - 1), "");
}

TEST(GuardPage, TinyFrames) {
  for (const int width : {1, 2, 3, 7, 15, 17, 31, 33, 63, 65}) {
    for (const int height : {1, 2, 3, 9, 17})
      EXPECT_EQ(read_at_guards(filled_with_bars(width, height, 20)), 0);
  }
}

TEST(GuardPage, BarsThatRunOffEveryEdge) {
  // Such frames cost the most, so one format stands for each way of reading a pixel.
  const std::vector formats{PixelFormat::grey8, PixelFormat::grey16, PixelFormat::uyvy,
                            PixelFormat::rgb,   PixelFormat::argb,   PixelFormat::bayer_rggb};
  EXPECT_EQ(read_at_guards(filled_with_bars(129, 35, 0), {}, formats), 0);
  EXPECT_EQ(read_at_guards(filled_with_bars(32, 128, 90), {}, formats), 0);
  EXPECT_EQ(read_at_guards(filled_with_bars(97, 67, 145), {}, formats), 0);
}

TEST(GuardPage, SymbolsThatFillTheFrame) {
  for (const float angle : {0.0F, 90.0F, 180.0F, 33.0F}) {
    const scenes::Label label{.text = "G1", .height = 12, .margin = 0, .pose = {.narrow = 3, .angle = angle}};
    EXPECT_GT(read_at_guards(scenes::render(scenes::scene_around(label, 0))), 0) << angle;
  }
}

TEST(GuardPage, BlurredSymbolsThatNeedMatching) {
  scenes::Scene scene = scenes::scene_around({.text = "G39", .height = 14, .margin = 0}, 0);
  scene.camera.defocus = 1.5F;
  EXPECT_GT(read_at_guards(scenes::render(scene)), 0);
}

TEST(GuardPage, PaddedAndReversedLayouts) {
  const scenes::Image image = scenes::render(
      scenes::scene_around({.text = "G1", .height = 12, .margin = 0, .pose = {.narrow = 3}}, 0));
  for (const scenes::Layout& layout :
       {scenes::Layout{.row_padding = 3}, scenes::Layout{.pixel_padding = 1},
        scenes::Layout{.bottom_up = true}, scenes::Layout{.right_to_left = true}}) {
    EXPECT_GT(read_at_guards(image, layout), 0);
  }
}

}  // namespace
}  // namespace scan39::testing
