add_library(report report.cpp report.h)
target_include_directories(report PUBLIC .)
target_link_libraries(report PUBLIC geometry)
