#include <pybind11/stl.h>

#include "base/errors.hpp"
#include "base/machine.hpp"
#include "base/threads/arena.hpp"
#include "bindings/bindings.hpp"
#include "plan/plan.hpp"

namespace parmce {
namespace {

void translate_errors(std::exception_ptr thrown) {
  const auto raise = [](const char* type, const std::exception& error) {
    // A message may quote bytes of a broken file.
    const auto message = py::bytes(error.what()).attr("decode")("utf-8", "backslashreplace");
    py::set_error(py::module_::import("parmce._errors").attr(type), message);
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const Error& error) {
    raise("Error", error);
  }
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator(translate_errors);
  module.def("usable_cpus", usable_cpus);
  module.def("available_threads", available_threads);
  module.def("memory_limit", memory_limit);
  module.def("free_address_space", free_address_space);
  module.def("tbb_version", tbb_version);
  module.attr("PLAN_VERSION") = kPlanVersion;
  bind_signals(module);
  bind_graph(module.def_submodule("graph"));
  bind_reading(module.def_submodule("reading"));
  bind_search(module.def_submodule("search"));
  bind_table(module.def_submodule("table"));
  bind_questions(module.def_submodule("questions"));
  bind_estimate(module.def_submodule("estimate"));
  bind_communities(module.def_submodule("communities"));
  bind_listing(module.def_submodule("listing"));
  bind_stream(module.def_submodule("stream"));
  bind_objects(module.def_submodule("objects"));
}

}  // namespace parmce
