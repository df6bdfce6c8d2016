# The example is a project of its own, which the `install` test builds. This target lets editors and the linter see it.
add_executable(stretchproof-example EXCLUDE_FROM_ALL examples/library/bracket_and_schedule.cpp)
target_link_libraries(stretchproof-example PRIVATE stretchproof::stretchproof)
