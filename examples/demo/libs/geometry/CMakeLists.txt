add_library(geometry rectangle.cpp rectangle.h)
target_include_directories(geometry PUBLIC .)
