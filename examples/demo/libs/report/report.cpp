#include "report.h"

#include <sstream>

std::string describe(const Rectangle& rectangle) {
  int precision = 2;  // Unused on purpose.
  std::ostringstream text;
  text << "area " << area(rectangle) << ", perimeter " << perimeter(rectangle);
  return text.str();
}
