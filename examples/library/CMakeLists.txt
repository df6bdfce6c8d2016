# A project of its own, which builds against an installed stretchproof (docs/library.md).
cmake_minimum_required(VERSION 3.20)
project(bracket-and-schedule LANGUAGES CXX)

find_package(stretchproof 0.1 REQUIRED)
add_executable(bracket-and-schedule bracket_and_schedule.cpp)
target_link_libraries(bracket-and-schedule PRIVATE stretchproof::stretchproof)
