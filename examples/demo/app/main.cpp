// Things to try, on this throw-away copy of the project:
//
//   :CMakeBuild          builds, and finds one warning. :cfirst goes to it.
//   :CMakeRun measure    runs this program in a floating terminal.
//   :CMakeTest           runs the tests.
//   g?                   in the tree, lists its keys.

#include <iostream>
#include <sstream>
#include <string>

#include "report.h"

int main() {
  std::cout << "Width and height: " << std::flush;
  std::string line;
  std::getline(std::cin, line);

  Rectangle rectangle{};
  if (!(std::istringstream(line) >> rectangle.width >> rectangle.height)) {
    std::cerr << "Expected two numbers, such as: 3 4\n";
    return 1;
  }
  std::cout << describe(rectangle) << '\n';
}
