#pragma once

#include <string>

#include "rectangle.h"

std::string describe(const Rectangle& rectangle);
