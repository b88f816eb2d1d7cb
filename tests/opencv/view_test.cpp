#include <gmock/gmock.h>

#include <opencv2/imgproc.hpp>

#include "scan39/opencv.hpp"
#include "scan39/scan39.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

cv::Mat label_mat() {
  scenes::Image image =
      scenes::render({320, 120, {}, {{.text = "MAT", .pose = {.centre = {160, 60}, .narrow = 3}}}});
  return cv::Mat(image.height, image.width, CV_8UC1, image.pixels.data()).clone();
}

cv::Mat converted(const cv::Mat& mat, cv::ColorConversionCodes code) {
  cv::Mat result;
  cv::cvtColor(mat, result, code);
  return result;
}

TEST(View, ReadsEachUsualTypeInPlace) {
  const cv::Mat grey = label_mat();
  cv::Mat deep;
  grey.convertTo(deep, CV_16U, 257);
  for (const cv::Mat& mat :
       {grey, deep, converted(grey, cv::COLOR_GRAY2BGR), converted(grey, cv::COLOR_GRAY2BGRA)}) {
    EXPECT_EQ(view(mat).data(), mat.data);
    EXPECT_EQ(texts_of(Reader().read(view(mat))), Texts{"MAT"}) << mat.type();
  }
}

TEST(View, ASubMatrixHasItsOwnCoordinates) {
  const cv::Mat colour = converted(label_mat(), cv::COLOR_GRAY2BGR);
  cv::Mat large(300, 501, CV_8UC3, cv::Scalar::all(90));
  const cv::Mat part = large(cv::Rect({33, 71}, colour.size()));
  colour.copyTo(part);
  const std::vector<Symbol> symbols = Reader().read(view(part));
  EXPECT_EQ(texts_of(symbols), Texts{"MAT"});
  EXPECT_EQ(symbols, Reader().read(view(colour)));
}

TEST(View, TakesANamedFormat) {
  const cv::Mat grey = label_mat();
  const cv::Mat planes = converted(converted(grey, cv::COLOR_GRAY2BGR), cv::COLOR_BGR2YUV_I420);
  EXPECT_EQ(view(planes, PixelFormat::i420).height(), grey.rows);
  cv::Mat uyvy;
  cv::merge(std::vector{cv::Mat(grey.size(), CV_8UC1, cv::Scalar(128)), grey}, uyvy);
  cv::Mat ten_bits;
  grey.convertTo(ten_bits, CV_16U, 4);
  for (const FrameView& frame : {view(planes, PixelFormat::i420), view(uyvy, PixelFormat::uyvy),
                                 view(ten_bits, PixelFormat::grey10)}) {
    EXPECT_EQ(texts_of(Reader().read(frame)), Texts{"MAT"}) << to_string(frame.format());
  }
}

TEST(View, NamesWhatItCannotTake) {
  EXPECT_THAT([] { view(cv::Mat()); }, ThrowsMessage<Error>(HasSubstr("empty")));
  EXPECT_THAT([] { view(cv::Mat(4, 4, CV_32FC1)); }, ThrowsMessage<Error>(HasSubstr("CV_32FC1")));
  EXPECT_THAT([] { view(cv::Mat(4, 4, CV_8UC2)); }, ThrowsMessage<Error>(HasSubstr("yuyv or uyvy")));
  EXPECT_THAT(
      [] {
        view(cv::Mat(std::vector{2, 2, 2}, CV_8UC1));
      },
      ThrowsMessage<Error>(HasSubstr("3 dimensions")));
  EXPECT_THAT([] { view(cv::Mat(4, 4, CV_8UC1), PixelFormat::rgb); },
              ThrowsMessage<Error>(HasSubstr("cannot hold rgb")));
  EXPECT_THAT([] { view(cv::Mat(4, 4, CV_8UC1), PixelFormat::nv12); },
              ThrowsMessage<Error>(HasSubstr("4 rows")));
}

TEST(Overlay, OutlinesALabelAndKeepsItsCaptionOnTheCanvas) {
  const cv::Vec3b red(0, 0, 255);
  cv::Mat canvas = cv::Mat::zeros(200, 300, CV_8UC3);
  draw_label(canvas, {{{100, 2}, {290, 2}, {290, 150}, {100, 150}}}, "\x1B[2J", cv::Scalar(red));
  EXPECT_EQ(canvas.at<cv::Vec3b>(149, 200), red);
  EXPECT_EQ(canvas.at<cv::Vec3b>(100, 200), cv::Vec3b());
  cv::Mat spelt_out = cv::Mat::zeros(200, 300, CV_8UC3);
  draw_label(spelt_out, {{{100, 2}, {290, 2}, {290, 150}, {100, 150}}}, "\\x1B[2J", cv::Scalar(red));
  EXPECT_EQ(cv::norm(canvas, spelt_out), 0);
  EXPECT_GT(cv::mean(canvas(cv::Rect(170, 6, 50, 14)))[2], 100);
}

TEST(Overlay, DrawsWhatAReaderFoundAndTraced) {
  const cv::Mat colour = converted(label_mat(), cv::COLOR_GRAY2BGR);
  Reader reader({.trace = true});
  cv::Mat with_symbols = colour.clone();
  draw_symbols(with_symbols, reader.read(view(colour)));
  cv::Mat with_trace = colour.clone();
  draw_trace(with_trace, reader.trace());
  EXPECT_GT(cv::norm(with_symbols, colour), 0);
  EXPECT_GT(cv::norm(with_trace, colour), 0);
  cv::Mat none;
  EXPECT_THROW(draw_trace(none, reader.trace()), Error);
}

}  // namespace
}  // namespace scan39::testing
