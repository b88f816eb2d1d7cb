#include <algorithm>
#include <array>
#include <cctype>

#include "capture/source.hpp"

namespace scan39 {
namespace {

constexpr std::string_view kMask = "***";
constexpr std::size_t kNowhere = std::string::npos;

/// The endings of names under which cameras and GStreamer's elements take a password.
constexpr std::array<std::string_view, 8> kSecretKeys = {
    "password=", "passwd=", "passphrase=", "pass=", "pwd=", "-pw=", "loginpas=", "token="};

/// People leave "@", "/" and spaces in a password unescaped, so it is taken to run to the URL's last "@".
void mask_user_information(std::string& text) {
  for (std::size_t scheme = text.find("://"); scheme != kNowhere; scheme = text.find("://", scheme + 1)) {
    const std::size_t colon = text.find_first_of(":/[", scheme + 3);
    if (colon == kNowhere || text[colon] != ':') continue;
    const std::size_t at = text.rfind('@', text.find(" ! ", colon));
    if (at != kNowhere && at > colon) text.replace(colon + 1, at - colon - 1, kMask);
  }
}

void mask_parameters(std::string& text) {
  const auto same = [](unsigned char given, char wanted) { return std::tolower(given) == wanted; };
  for (const std::string_view key : kSecretKeys) {
    for (std::size_t from = 0;;) {
      const auto found = std::search(text.begin() + static_cast<std::ptrdiff_t>(from), text.end(),
                                     key.begin(), key.end(), same);
      if (found == text.end()) break;
      from = found - text.begin() + key.size();
      const bool quoted = text[from] == '"' || text[from] == '\'';
      const std::size_t end = quoted ? text.find(text[from], from + 1) : text.find_first_of("& ", from);
      if (quoted) ++from;
      text.replace(from, end - from, kMask);
    }
  }
}

std::string percent_encoded(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string encoded;
  for (const unsigned char byte : text) {
    if (byte < 0x80 && std::isalnum(byte) != 0) {
      encoded += static_cast<char>(byte);
    } else {
      encoded += {'%', kDigits[byte / 16], kDigits[byte % 16]};
    }
  }
  return encoded;
}

}  // namespace

std::string mask_password(std::string_view source) {
  std::string text(source);
  if (text.find("://") == kNowhere && text.find('!') == kNowhere) return text;
  mask_user_information(text);
  mask_parameters(text);
  return text;
}

std::string detail::with_password(const std::string& url, const std::string& password) {
  const std::size_t scheme = url.find("://");
  if (password.empty() || scheme == kNowhere) return url;
  const std::size_t user = scheme + 3;
  const std::size_t at = url.rfind('@', url.find_first_of("/?#", user));
  if (at == kNowhere || at < user || url.find(':', user) < at) return url;
  return url.substr(0, at) + ":" + percent_encoded(password) + url.substr(at);
}

}  // namespace scan39
