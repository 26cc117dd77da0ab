#include "expect.h"
#include "report.h"

int main() {
  EXPECT(describe({3, 4}) == "area 12, perimeter 14");
}
