# A user's project, built against the installed library.
cmake_minimum_required(VERSION 3.10)
project(example C)

foreach(later 1.999 99)
  find_package(noisetile ${later} QUIET)
  if(noisetile_FOUND)
    message(FATAL_ERROR "noisetile ${noisetile_VERSION} was taken for ${later}")
  endif()
endforeach()
find_package(noisetile REQUIRED)
find_package(noisetile 1.1 REQUIRED)

add_executable(shared example.c)
target_link_libraries(shared noisetile::noisetile)
add_executable(static example.c)
target_link_libraries(static noisetile::static)
