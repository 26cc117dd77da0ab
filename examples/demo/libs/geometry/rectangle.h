#pragma once

struct Rectangle {
  double width;
  double height;
};

double area(const Rectangle& rectangle);
double perimeter(const Rectangle& rectangle);
