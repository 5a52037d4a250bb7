cmake_minimum_required(VERSION 3.25)
project(embed_rtcheck LANGUAGES C CXX)

if(NOT TARGET rtcheck::rtcheck)
  find_package(rtcheck REQUIRED)
endif()

add_executable(decide decide.cpp)
target_link_libraries(decide PRIVATE rtcheck::rtcheck)

add_executable(pay pay.c)
target_link_libraries(pay PRIVATE rtcheck::rtcheck)
