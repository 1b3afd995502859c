cmake_minimum_required(VERSION 3.18...3.31)
project(agdecode LANGUAGES CXX)

option(AGDECODE_WERROR "Treat compiler warnings as errors" OFF)
option(AGDECODE_EMULATE_GFNI "Take GFNI from SIMDe, to test that set on a processor with only AVX-512" OFF)
option(AGDECODE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# No -march flag: vector code carries target attributes and is chosen at run time.
nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS bindings.cpp matrix_bindings.cpp algorithm_bindings.cpp
  fields.cpp threads.cpp vector/avx2.cpp vector/avx512.cpp vector/gfni.cpp vector/neon.cpp)
target_link_libraries(_native PRIVATE Threads::Threads)
target_compile_features(_native PRIVATE cxx_std_17)
target_compile_definitions(_native PRIVATE $<$<BOOL:${AGDECODE_EMULATE_GFNI}>:AGDECODE_EMULATE_GFNI>)
target_compile_options(_native PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${AGDECODE_WERROR}>:-Werror>)
if(AGDECODE_SANITIZE)
  target_compile_options(_native PRIVATE -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_link_options(_native PRIVATE -fsanitize=address,undefined)
endif()

install(TARGETS _native LIBRARY DESTINATION agdecode/_kernels)
if(NOT SKBUILD_STATE STREQUAL "editable")
  install(DIRECTORY ../../configs/ DESTINATION agdecode/_configs FILES_MATCHING PATTERN "*.yaml")
endif()
