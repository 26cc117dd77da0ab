#include "rectangle.h"

double area(const Rectangle& rectangle) {
  return rectangle.width * rectangle.height;
}

double perimeter(const Rectangle& rectangle) {
  return 2 * (rectangle.width + rectangle.height);
}
