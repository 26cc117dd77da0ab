add_executable(geometry_test geometry_test.cpp expect.h)
target_link_libraries(geometry_test PRIVATE geometry)
add_test(NAME geometry COMMAND geometry_test)

add_executable(report_test report_test.cpp expect.h)
target_link_libraries(report_test PRIVATE report)
add_test(NAME report COMMAND report_test)
