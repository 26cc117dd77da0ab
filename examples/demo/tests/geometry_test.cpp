#include "expect.h"
#include "rectangle.h"

int main() {
  EXPECT(area({3, 4}) == 12);
  EXPECT(perimeter({3, 4}) == 14);
}
