#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// The picture files that make and grade write.
namespace scan39::program {

enum class DrawingType { png, svg };

/// From "png" or "svg", in either case. Throws Error.
DrawingType parse_drawing_type(std::string name);

/// From the end of a file's name. Throws Error.
DrawingType drawing_type_of(const std::string& path);

/// "a.png" as "a-07.png", with as many digits as `largest` has.
std::string numbered(const std::string& path, std::size_t number, std::size_t largest);

inline std::string as_text(const std::vector<std::uint8_t>& bytes) { return {bytes.begin(), bytes.end()}; }

/// Throws Error when it fails, and then leaves a file of that name as it was.
void save(const std::string& path, std::string_view bytes);

}  // namespace scan39::program
