cmake_minimum_required(VERSION 3.18)
project(dsgefast_native C)

add_library(dsgefast_native SHARED lapack.c pool.c solve.c qz.c lyapunov.c kalman.c)
set_target_properties(dsgefast_native PROPERTIES
  C_STANDARD 11
  C_VISIBILITY_PRESET hidden
  # The generator expression keeps multi-configuration generators from adding a subfolder.
  LIBRARY_OUTPUT_DIRECTORY "$<1:${CMAKE_BINARY_DIR}>"
  RUNTIME_OUTPUT_DIRECTORY "$<1:${CMAKE_BINARY_DIR}>")

if(MSVC)
  target_compile_options(dsgefast_native PRIVATE /W4 /WX)
  target_compile_definitions(dsgefast_native PRIVATE _CRT_SECURE_NO_WARNINGS)
else()
  find_package(Threads REQUIRED)
  target_compile_options(dsgefast_native PRIVATE -Wall -Wextra -Werror)
  target_link_libraries(dsgefast_native PRIVATE m Threads::Threads ${CMAKE_DL_LIBS})
endif()
