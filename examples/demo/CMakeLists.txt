cmake_minimum_required(VERSION 3.21)
project(shapes LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
add_compile_options($<IF:$<CXX_COMPILER_ID:MSVC>,/W4,-Wall>)

enable_testing()

add_subdirectory(libs/geometry)
add_subdirectory(libs/report)
add_subdirectory(app)
add_subdirectory(tests)
