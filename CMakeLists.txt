cmake_minimum_required(VERSION 3.20)
project(parmce LANGUAGES CXX)

option(PARMCE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
find_package(Threads REQUIRED)

# The tbb-devel wheel installs beside the site-packages folder that holds pybind11.
cmake_path(SET environment NORMALIZE "${pybind11_DIR}/../../../../../../..")
find_package(TBB 2021.6 CONFIG QUIET COMPONENTS tbb HINTS "${environment}")
if(NOT TBB_FOUND)
  message(FATAL_ERROR "oneTBB was not found. Install it with your package manager "
                      "(apt install libtbb-dev, dnf install tbb-devel, brew install tbb).")
endif()

# Exceptions pass through oneTBB, and one that goes from libc++ to libstdc++ corrupts the heap.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version PARMCE_USES_LIBCXX)
if(PARMCE_USES_LIBCXX)
  get_target_property(tbb_library TBB::tbb LOCATION)
  file(STRINGS "${tbb_library}" needs_libstdcxx REGEX "^libstdc\\+\\+\\.so")
  if(needs_libstdcxx)
    message(FATAL_ERROR "The compiler uses libc++, but ${tbb_library} uses libstdc++. Set "
                        "CXXFLAGS=-stdlib=libstdc++, or see docs/install.md.")
  endif()
endif()

# No fused multiply-add: the plan of a sharded job must come out the same on every CPU.
add_compile_options(-ffp-contract=off)
# GCC's false alarms: on inlined vector arguments, on std::string, and on files joined for a unity build.
add_compile_options(-Wall -Wextra -Wno-psabi
                    "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-subobject-linkage>")
if(PARMCE_SANITIZE)
  add_compile_options(-O0 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

# A layer is a folder of cpp/. It gets an include path with a link to that folder alone, so a file
# cannot include a layer that its own does not use.
function(add_layer name)
  set(include_path "${PROJECT_BINARY_DIR}/layers/${name}/cpp")
  file(MAKE_DIRECTORY "${include_path}")
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/cpp/${name}" "${include_path}/${name}" SYMBOLIC)
  if(name STREQUAL "bindings")
    set(target _core)
  else()
    set(target ${name})
    add_library(${name} STATIC)
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/${name}/*.cpp)
  target_sources(${target} PRIVATE ${sources})
  target_include_directories(${target} PUBLIC "${include_path}")
  target_link_libraries(${target} PUBLIC ${ARGN})
  # Users compile on install, and a layer at a time takes half as long.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

pybind11_add_module(_core MODULE NO_EXTRAS)

#         layer     uses
add_layer(base      TBB::tbb Threads::Threads)
add_layer(graph     base)
add_layer(io        graph)
add_layer(search    graph)
add_layer(plan      search)
add_layer(best      search)
add_layer(questions plan best io)
add_layer(dynamic   questions)
add_layer(stream    dynamic)
add_layer(bindings  stream)

# Each CPU variant of the kernel includes the same files, and so is compiled on its own.
file(GLOB cpu_variants CONFIGURE_DEPENDS cpp/search/kernel/cpu/*.cpp)
set_source_files_properties(${cpu_variants} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(APPLE)
  target_compile_definitions(base PRIVATE _XOPEN_SOURCE=700 _DARWIN_C_SOURCE) # For <ucontext.h>.
endif()

target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O2>) # Glue: it builds faster so.
set_target_properties(_core PROPERTIES UNITY_BUILD_BATCH_SIZE 5)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # The tbb wheel puts its library in the environment's lib/. RPATH, unlike RUNPATH, is searched
  # before LD_LIBRARY_PATH, where an older oneTBB may lie.
  set_target_properties(_core PROPERTIES INSTALL_RPATH "$ORIGIN/../../..")
  target_link_options(_core PRIVATE LINKER:--disable-new-dtags)
  if(PARMCE_USES_LIBCXX)
    # glibc and other extensions unwind with GCC's library, and crash if LLVM's is found before it.
    target_link_libraries(_core PRIVATE gcc_s)
  endif()
endif()
install(TARGETS _core LIBRARY DESTINATION parmce)
