add_executable(measure main.cpp)
target_link_libraries(measure PRIVATE report)
