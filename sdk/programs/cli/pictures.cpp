#include "cli/pictures.hpp"

#include <filesystem>
#include <new>
#include <utility>

#include "cli/folders.hpp"
#include "common/output.hpp"
#include "scan39/error.hpp"
#include "scan39/picture.hpp"
#include "scan39/view.hpp"

namespace scan39::program {
namespace {

struct Outcome {
  std::vector<Finding> findings;
  std::vector<Finding> unread;
  /// The first one; empty when all went well.
  std::string error;
};

/// Runs `work`, and notes in `outcome` why it failed if it does.
void attempt(Outcome& outcome, const std::string& place, const std::function<void()>& work) {
  std::string cause;
  try {
    work();
    return;
  } catch (const Error& error) {
    cause = error.what();
  } catch (const std::bad_alloc&) {
    cause = "out of memory";
  }
  if (outcome.error.empty()) outcome.error = place + cause;
}

void examine_page(Picture& picture, int page, const std::string& place, const Examination& examination,
                  Outcome& outcome) {
  const auto examine = [&] { return examination.examine(view(picture.decode(page, examination.channel))); };
  const auto locate = [&](Json& json) {
    if (picture.page_count() > 1) json.add("page", page + 1);
    if (const double dpi = picture.dpi(page); dpi != 0 && dpi != Picture::kUsualDpi)
      json.add("dpi", static_cast<int>(dpi));
  };
  std::vector<Finding> findings = examine();
  if (findings.empty() && examination.may_refine && picture.refine(page)) findings = examine();
  for (Finding& finding : findings) {
    locate(finding.json);
    outcome.findings.push_back(std::move(finding));
  }
  if (!examination.unread) return;
  for (Finding& label : examination.unread()) {
    locate(label.json);
    outcome.unread.push_back({place + label.text, std::move(label.json)});
  }
}

Outcome examine_file(const std::string& path, const Examination& examination) {
  Outcome outcome;
  attempt(outcome, "", [&] {
    Picture picture(path == "-" ? "/dev/stdin" : path);
    for (int page = 0; page < picture.page_count(); ++page) {
      const std::string place = picture.page_count() > 1 ? "page " + std::to_string(page + 1) + ": " : "";
      attempt(outcome, place, [&] { examine_page(picture, page, place, examination, outcome); });
    }
  });
  return outcome;
}

Json array_of(const std::vector<Finding>& findings) {
  std::vector<Json> items;
  items.reserve(findings.size());
  for (const Finding& finding : findings) items.push_back(finding.json);
  return Json::array(items);
}

void print_json(const std::string& path, const Outcome& outcome, bool with_unread) {
  Json line = Json::object().add("source", path).add("symbols", array_of(outcome.findings));
  if (with_unread) line.add("unread", array_of(outcome.unread));
  if (!outcome.error.empty()) line.add("error", outcome.error);
  print_line(line.text());
}

}  // namespace

Status examine_pictures(const std::vector<std::string>& paths, bool json, const Examination& examination) {
  bool found = false;
  bool failed = false;
  const auto print = [&](const std::string& path, const Outcome& outcome, bool named) {
    found = found || !outcome.findings.empty();
    if (json) {
      print_json(path, outcome, examination.unread != nullptr);
    } else {
      for (const Finding& finding : outcome.findings) print_result(named ? path : "", finding.text);
      for (const Finding& label : outcome.unread) report(path + ": " + label.text);
    }
    if (!outcome.error.empty()) {
      report(path + ": " + outcome.error);
      failed = true;
    }
  };
  for (const std::string& path : paths) {
    if (std::error_code ignored; path == "-" || !std::filesystem::is_directory(path, ignored)) {
      print(path, examine_file(path, examination), paths.size() > 1);
      continue;
    }
    const std::vector<std::string> files = pictures_under(path);
    if (files.empty()) print(path, {{}, {}, "the directory holds no picture"}, true);
    for (const std::string& file : files) print(file, examine_file(file, examination), true);
  }
  if (failed) return Status::error;
  return found ? Status::found : Status::nothing_found;
}

}  // namespace scan39::program
