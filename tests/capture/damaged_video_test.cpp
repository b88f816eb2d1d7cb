// An upright label takes another's place just as a part of the stream is lost, so that a decoder would show
// the head of one and the tail of the other.

#include <gmock/gmock.h>

#include <opencv2/imgcodecs.hpp>
#include <set>

#include "capture/frames.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using ::testing::ElementsAre;

const std::string kStartCode("\0\0\1", 3);

class DamagedVideo : public Workspace {
 protected:
  /// Ten frames of each label, with a little noise. `rest` ends in the file's name.
  void encode(const Texts& labels, const std::string& rest) const {
    for (std::size_t index = 0; index < labels.size(); ++index)
      cv::imwrite(path("f" + std::to_string(index) + ".pgm"), picture(labels[index]).t());
    prepare("ffmpeg -y -r 1 -i f%d.pgm -vf fps=10,pad=128:320:color=white,format=yuv420p,noise=c0s=3:c0f=t " +
            rest);
  }

  [[nodiscard]] Texts split(const std::string& name, const std::string& start) const {
    const std::string bytes = contents(name);
    Texts parts;
    for (std::size_t from = 0; from < bytes.size();) {
      const std::size_t to = std::min(bytes.find(start, from + 1), bytes.size());
      parts.push_back(bytes.substr(from, to - from));
      from = to;
    }
    return parts;
  }

  /// The text in each frame that is given.
  [[nodiscard]] Texts read_parts(const std::string& name, const Texts& parts, bool colour = false) const {
    std::string bytes;
    for (const std::string& part : parts) bytes += part;
    save(name, bytes);
    Texts texts;
    for (const CapturedFrame& frame : read_all(path(name), {.colour = colour}))
      texts.push_back(text_in(frame));
    return texts;
  }

  /// Where the first frame of the second label starts in the file, and its bytes.
  [[nodiscard]] std::pair<std::size_t, std::size_t> place_of_the_change(const std::string& name) const {
    std::pair<std::size_t, std::size_t> place;
    std::istringstream(
        run("ffprobe -v error -show_entries packet=size,pos -of csv=p=0 " + name + " | sed -n 11p | tr , ' '")
            .out) >>
        place.second >> place.first;
    return place;
  }

  static std::set<std::string> values_among(const Texts& texts) {
    std::set<std::string> values(texts.begin(), texts.end());
    values.erase("");
    return values;
  }

  static bool is_slice(const std::string& name, const std::string& unit) {
    const int header = unit.size() > 3 ? static_cast<unsigned char>(unit[3]) : 0xFF;
    if (name.ends_with("h264")) return (header & 0x1F) == 1 || (header & 0x1F) == 5;
    return name.ends_with("hevc") ? header >> 1 < 32 : header >= 1 && header <= 0xAF;
  }
};

TEST_F(DamagedVideo, GivesNoValueOfTwoLabelsWhicheverSliceIsLost) {
  for (const auto& [name, codec] : std::vector<std::pair<std::string, std::string>>{
           {"a.h264", "libx264 -x264-params slices=2:keyint=15:scenecut=0:bframes=0"},
           {"b.h264", "libx264 -x264-params slices=2:keyint=15:scenecut=0:bframes=2"},
           {"a.hevc", "libx265 -x265-params slices=2:ctu=32:keyint=15:scenecut=0:bframes=0:open-gop=0"},
           {"b.hevc", "libx265 -x265-params slices=2:ctu=32:keyint=15:scenecut=0:bframes=2"}}) {
    encode({"AAA111", "BBB222", "BBB222", "BBB222"},
           std::string("-c:v ").append(codec).append(" ").append(name));
    const Texts units = split(name, kStartCode);
    EXPECT_EQ(std::ranges::count(read_parts(name, units), ""), 0) << name;
    for (int index = 0, slice = 0; index < std::ssize(units); ++index) {
      if (!is_slice(name, units[index])) continue;
      ++slice;
      if (slice < 2 * 8 || slice > 2 * 16) continue;
      Texts rest = units;
      rest.erase(rest.begin() + index);
      EXPECT_THAT(values_among(read_parts(name, rest, slice % 3 == 0)), ElementsAre("AAA111", "BBB222"))
          << name << " without slice " << slice;
    }
  }
}

TEST_F(DamagedVideo, GivesNoValueOfTwoLabelsWhenRowsOfMpeg2AreLost) {
  encode({"AAA111", "BBB222", "BBB222"}, "-c:v mpeg2video -q 3 -g 20 -sc_threshold 1000000000 -r 10 a.m2v");
  Texts units = split("a.m2v", kStartCode);
  constexpr int kRows = 320 / 16;
  int slice = -1;
  std::erase_if(units, [&](const std::string& unit) {
    if (!is_slice("a.m2v", unit)) return false;
    ++slice;
    return slice / kRows == 10 && slice % kRows >= kRows / 2;
  });
  EXPECT_THAT(values_among(read_parts("a.m2v", units)), ElementsAre("AAA111", "BBB222"));
}

TEST_F(DamagedVideo, GivesNoOldLabelAfterAKeyFrameThatCannotBeDecoded) {
  encode({"AAA111", "BBB222", "BBB222"}, "-c:v mpeg4 -q 3 -g 10 -sc_threshold 1000000000 a.mkv");
  const auto [start, size] = place_of_the_change("a.mkv");
  std::string bytes = contents("a.mkv");
  const std::size_t picture = bytes.find(kStartCode + '\xB6', start);
  ASSERT_LT(picture, start + size);
  bytes[picture + 3] = '\xC5';
  const Texts texts = read_parts("a.mkv", {bytes});
  EXPECT_EQ(std::ranges::count(texts, "AAA111"), 10);
  EXPECT_EQ(std::ranges::count(texts, "BBB222"), 10);
}

TEST_F(DamagedVideo, GivesNoValueOfTwoLabelsWhereverAJpegIsCut) {
  encode({"AAA111", "BBB222"}, "-c:v mjpeg -q 3 -strict -1 -f mjpeg a.mjpeg");
  const Texts jpegs = split("a.mjpeg", "\xFF\xD8");
  ASSERT_EQ(jpegs.size(), 20U);
  for (std::size_t percent = 35; percent <= 65; percent += 3) {
    Texts cut = jpegs;
    cut[10].resize(cut[10].size() * percent / 100);
    const Texts texts = read_parts("a.mjpeg", cut);
    EXPECT_THAT(values_among(texts), ElementsAre("AAA111", "BBB222")) << percent;
    EXPECT_EQ(texts.size(), 19U) << percent;
  }
}

TEST_F(DamagedVideo, GivesNoFrameThatRestsOnBytesWhichBecameZeros) {
  encode({"AAA111", "BBB222", "BBB222"},
         "-c:v libx265 -x265-params keyint=20:scenecut=0:bframes=0:wpp=0 a.mkv");
  const auto [start, size] = place_of_the_change("a.mkv");
  const std::string whole = contents("a.mkv");
  for (std::size_t tenth = 3; tenth < 8; ++tenth) {
    const Texts texts =
        read_parts("a.mkv", {std::string(whole).replace(start + size * tenth / 10, 20, 20, '\0')});
    EXPECT_THAT(values_among(texts), ElementsAre("AAA111", "BBB222"));
    EXPECT_EQ(texts.size(), 20U);
  }
}

TEST_F(DamagedVideo, WaitsForATrueKeyFrameWhereTheIndexIsLost) {
  encode({"AAA111", "BBB222", "BBB222"}, "-c:v msmpeg4 -q 3 -g 20 -sc_threshold 1000000000 a.avi");
  const auto [start, size] = place_of_the_change("a.avi");
  std::string bytes = contents("a.avi");
  bytes[start] = '\xC0';  // No such kind of frame.
  bytes.resize(bytes.rfind("idx1"));
  const Texts texts = read_parts("a.avi", {bytes});
  EXPECT_THAT(values_among(texts), ElementsAre("AAA111", "BBB222"));
  EXPECT_EQ(texts.size(), 20U);
}

TEST_F(DamagedVideo, GivesNoFrameOfFfv1ThatRestsOnASliceWithAWrongChecksum) {
  encode({"AAA111", "BBB222", "BBB222"}, "-c:v ffv1 -level 3 -slices 4 -g 20 a.mkv");
  const auto [start, size] = place_of_the_change("a.mkv");
  const std::string whole = contents("a.mkv");
  for (std::size_t eighth = 1; eighth < 8; eighth += 2) {
    std::string bytes = whole;
    bytes[start + size * eighth / 8] ^= 1;
    const Texts texts = read_parts("a.mkv", {bytes});
    EXPECT_THAT(values_among(texts), ElementsAre("AAA111", "BBB222"));
    EXPECT_EQ(texts.size(), 20U);
  }
}

TEST_F(DamagedVideo, GivesEveryFrameOfFfv1WithoutChecksums) {
  encode({"AAA111"}, "-c:v ffv1 -level 3 -slicecrc 0 a.mkv");
  EXPECT_EQ(read_parts("a.mkv", {contents("a.mkv")}), Texts(10, "AAA111"));
}

TEST_F(DamagedVideo, ReadsBesideALossInEveryFrame) {
  cv::Mat frame(240, 320, CV_8UC1, cv::Scalar(128));
  picture("STEADY").copyTo(frame.rowRange(0, 120));
  cv::imwrite(path("a.pgm"), frame);
  prepare("ffmpeg -loop 1 -i a.pgm -frames 30 -pix_fmt yuv420p -c:v libx264 -x264-params slices=4 a.h264");
  Texts units = split("a.h264", kStartCode);
  int slice = 0;
  std::erase_if(units, [&](const std::string& unit) { return is_slice("a.h264", unit) && ++slice % 4 == 0; });
  EXPECT_EQ(std::ranges::count(read_parts("a.h264", units), "STEADY"), 30);
}

TEST_F(DamagedVideo, GivesEveryFrameOnceOnTheWayToDamageAndBack) {
  encode(Texts(40, "A"), "-c:v libx264 -x264-params slices=2:keyint=20 a.h264");
  Texts units = split("a.h264", kStartCode);
  int slice = 0;
  std::erase_if(units,
                [&](const std::string& unit) { return is_slice("a.h264", unit) && ++slice == 2 * 12; });
  const Texts texts = read_parts("a.h264", units);
  ASSERT_EQ(texts.size(), 400U);
  EXPECT_EQ(std::count(texts.begin() + 20, texts.end(), "A"), 380);
}

TEST_F(DamagedVideo, WithLostPacketsReadsEachLabelAndTheSameInEveryRun) {
  constexpr std::size_t kPacketBytes = 188;
  const Texts labels = {"AAA111", "BBB222", "CCC333", "DDD444", "EEE555", "FFF666"};
  for (const std::string codec : {"libx264 -crf 15 -sc_threshold 0", "mpeg4 -q 4 -sc_threshold 1000000000"}) {
    encode(labels, "-g 4 -c:v " + codec + " a.ts");
    const std::string bytes = contents("a.ts");
    Texts packets;
    for (std::size_t index = 0; index < bytes.size() / kPacketBytes; ++index) {
      if (index % 100 != 9) packets.push_back(bytes.substr(index * kPacketBytes, kPacketBytes));
    }
    const Texts texts = read_parts("a.ts", packets);
    EXPECT_THAT(values_among(texts), ::testing::ElementsAreArray(labels)) << codec;
    for (int again = 0; again < 10; ++again) EXPECT_EQ(read_parts("a.ts", packets), texts) << codec;
  }
}

}  // namespace
}  // namespace scan39::testing
